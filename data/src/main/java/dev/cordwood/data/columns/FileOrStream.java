package dev.cordwood.data.columns;

import static java.util.Objects.requireNonNull;

import dev.cordwood.data.TableSource;
import dev.cordwood.table.Table;
import dev.cordwood.table.TableOptions;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/// A [TableSource], which has either a path or a stream.
public record FileOrStream(
    String name, @Nullable Path path, @Nullable InputStream stream, TableOptions options)
    implements TableSource {
  public FileOrStream {
    options = EngineFormat.addedTo(options);
  }

  /// Opens a table's bytes, for the caller to close.
  public static InputStream bytesOf(TableSource source) throws IOException {
    FileOrStream given = (FileOrStream) source;
    return given.stream == null ? Files.newInputStream(requireNonNull(given.path)) : given.stream;
  }

  @Override
  public TableSource with(UnaryOperator<TableOptions> change) {
    return new FileOrStream(name, path, stream, change.apply(options));
  }

  @Override
  public Optional<Path> file() {
    return Optional.ofNullable(path)
        .filter(
            file -> !Files.exists(file) || Files.isRegularFile(file) || Files.isDirectory(file));
  }

  @Override
  public Table open() {
    return stream == null
        ? Table.open(requireNonNull(path), options)
        : Table.open(stream, name, options);
  }
}
