package dev.cordwood.cli.tables;

import dev.cordwood.cli.common.Streams;
import dev.cordwood.engine.io.IoFailures;
import dev.cordwood.table.Table;
import dev.cordwood.table.TableOptions;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;

/// A table that a command reads more than once. Standard input and pipes are first copied to a
/// temporary file.
public final class RereadableTable implements AutoCloseable {
  public final String name;

  private final Path file;
  private final boolean temporary;
  private TableOptions options;

  public RereadableTable(Path data, TableOptions options, Streams streams) {
    this.name = TableInput.nameOf(data);
    this.options = options;
    this.temporary = Streams.isStandard(data) || Streams.isPipe(data);
    this.file = temporary ? copy(data, streams) : data;
  }

  public void setSparseShape(int width, double absentValue) {
    options = options.sparse(width, absentValue);
  }

  public Table open() {
    try {
      return temporary
          ? Table.open(Files.newInputStream(file), name, options)
          : Table.open(file, options);
    } catch (IOException failure) {
      throw IoFailures.cannot("read", name, failure);
    }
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

  private static Path copy(Path data, Streams streams) {
    try (InputStream in = Streams.isStandard(data) ? streams.in() : Files.newInputStream(data)) {
      Path copy = Files.createTempFile("cordwood-", ".table");
      copy.toFile().deleteOnExit();
      try (OutputStream out = Files.newOutputStream(copy)) {
        in.transferTo(out);
      }
      return copy;
    } catch (IOException failure) {
      throw IoFailures.cannot("make a temporary copy of", TableInput.nameOf(data), failure);
    }
  }
}
