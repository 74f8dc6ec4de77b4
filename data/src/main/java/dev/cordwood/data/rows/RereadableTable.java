package dev.cordwood.data.rows;

import dev.cordwood.data.TableSource;
import dev.cordwood.data.columns.FileOrStream;
import dev.cordwood.engine.io.IoFailures;
import dev.cordwood.table.Table;
import dev.cordwood.table.TableOptions;
import dev.cordwood.table.parts.PartFiles;
import dev.cordwood.table.read.ReadSettings;
import dev.cordwood.table.read.TableAccess;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;

/// A table that a job reads more than once. Streams and pipes are first copied to a temporary file.
/// Such a job learns from the rows or measures by them, so it leaves out a last line of totals.
public final class RereadableTable implements AutoCloseable {
  public final String name;

  private final Path file;
  private final boolean temporary;
  private TableOptions options;

  public RereadableTable(TableSource source) {
    this.name = source.name();
    this.options = ReadSettings.changed(source.options(), copy -> copy.skipsTotals = true);
    this.temporary = source.file().isEmpty();
    this.file = source.file().orElseGet(() -> copy(source));
  }

  public void setSparseShape(int width, double absentValue) {
    options = options.sparse(width, absentValue);
  }

  /// Reads a last line of totals as a row, as version 0.1.0 did.
  void keepTotals() {
    options = ReadSettings.changed(options, copy -> copy.skipsTotals = false);
  }

  /// The size of its file or files.
  long byteSize() {
    return PartFiles.bytesOf(file);
  }

  public Table open() {
    return TableAccess.get().open(file, name, options);
  }

  public <T> T look(Function<Table, T> question) {
    try (Table table = open()) {
      return question.apply(table);
    }
  }

  @Override
  public void close() {
    if (temporary) {
      file.toFile().delete();
    }
  }

  private static Path copy(TableSource source) {
    try (InputStream in = FileOrStream.bytesOf(source)) {
      Path copy = Files.createTempFile("cordwood-", ".table");
      copy.toFile().deleteOnExit();
      try (OutputStream out = Files.newOutputStream(copy)) {
        in.transferTo(out);
      }
      return copy;
    } catch (IOException failure) {
      throw IoFailures.cannot("make a temporary copy of", source.name(), failure);
    }
  }
}
