package dev.cordwood.data;

import static java.util.Objects.requireNonNull;

import dev.cordwood.data.columns.EngineFormat;
import dev.cordwood.table.Table;
import dev.cordwood.table.TableOptions;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/// Where a table comes from, and how it is written: a file, a folder or a stream of CSV, JSON,
/// LibSVM or Parquet. Immutable, but a stream or a pipe serves one job only.
public final class TableSource {
  private final String name;
  private final @Nullable Path path;
  private final @Nullable InputStream stream;
  private final TableOptions options;

  private TableSource(
      String name, @Nullable Path path, @Nullable InputStream stream, TableOptions options) {
    this.name = name;
    this.path = path;
    this.stream = stream;
    this.options = EngineFormat.addedTo(options);
  }

  /// A file or a named pipe, whose format is found from its content; or a folder or a glob of
  /// parts.
  public static TableSource of(Path file) {
    return new TableSource(file.toString(), file, null, TableOptions.detect());
  }

  /// A stream, which the job that reads it closes. `name` stands for it in messages.
  public static TableSource of(InputStream in, String name) {
    return new TableSource(name, null, requireNonNull(in), TableOptions.detect());
  }

  /// A copy with changed options, as in `with(options -> options.delimiter(';'))`. A job sets the
  /// expected names and the shape of LibSVM rows itself.
  public TableSource with(UnaryOperator<TableOptions> change) {
    return new TableSource(name, path, stream, change.apply(options));
  }

  /// What messages call the table.
  public String name() {
    return name;
  }

  /// What has been said of its format.
  public TableOptions options() {
    return options;
  }

  /// The file, folder or glob, if the table can be read again; empty for a stream or a pipe.
  public Optional<Path> file() {
    return Optional.ofNullable(path)
        .filter(
            file -> !Files.exists(file) || Files.isRegularFile(file) || Files.isDirectory(file));
  }

  /// Opens the table, for the caller to close.
  public Table open() {
    return stream == null
        ? Table.open(requireNonNull(path), options)
        : Table.open(stream, name, options);
  }

  /// Opens the table's bytes, for the caller to close.
  public InputStream openBytes() throws IOException {
    return stream == null ? Files.newInputStream(requireNonNull(path)) : stream;
  }
}
