package dev.cordwood.data;

import static java.util.Objects.requireNonNull;

import dev.cordwood.data.columns.FileOrStream;
import dev.cordwood.table.Table;
import dev.cordwood.table.TableOptions;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.UnaryOperator;

/// Where a table comes from, and how it is written: a file, a folder or a stream of CSV, JSON,
/// LibSVM or Parquet. Immutable, but a stream or a pipe serves one job only.
public sealed interface TableSource permits FileOrStream {
  /// A file or a named pipe, whose format is found from its content; or a folder or a glob of
  /// parts.
  static TableSource of(Path file) {
    return new FileOrStream(file.toString(), file, null, TableOptions.detect());
  }

  /// A stream, which the job that reads it closes. `name` stands for it in messages.
  static TableSource of(InputStream in, String name) {
    return new FileOrStream(name, null, requireNonNull(in), TableOptions.detect());
  }

  /// A copy with changed options, as in `with(options -> options.delimiter(';'))`. A job sets the
  /// expected names and the shape of LibSVM rows itself.
  TableSource with(UnaryOperator<TableOptions> change);

  /// What messages call the table.
  String name();

  /// What has been said of its format.
  TableOptions options();

  /// The file, folder or glob, if the table can be read again; empty for a stream or a pipe.
  Optional<Path> file();

  /// Opens the table, for the caller to close.
  Table open();
}
