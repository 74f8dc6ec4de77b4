package dev.cordwood.cli.stream;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.engine.io.IoFailures;
import dev.cordwood.table.Table;
import dev.cordwood.table.TableOptions;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalInt;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// A table that may never end. Its start can be read several times: from a pipe, the bytes that
/// those reads have taken are kept, and played again for the next.
final class StreamInput {
  /// The rows that settle what the columns hold. With a header, that is no more than opening a text
  /// table waits for anyway.
  static final int HEAD_ROWS = 199;

  final String name;

  private final Path file;
  private final double absent;
  private final @Nullable InputStream pipe;
  private final ByteArrayOutputStream taken = new ByteArrayOutputStream();
  private TableOptions options;

  /// `absent` stands for an entry that LibSVM leaves out.
  StreamInput(Path data, TableOptions options, double absent, Streams streams) {
    this.absent = absent;
    this.name = TableInput.nameOf(data);
    this.file = data;
    this.options = options.sparse(1, absent);
    try {
      this.pipe =
          Streams.isStandard(data)
              ? streams.in()
              : Streams.isPipe(data) ? Files.newInputStream(data) : null;
    } catch (IOException failure) {
      throw IoFailures.cannot("read", name, failure);
    }
  }

  /// Gives a LibSVM table the width of a saved run, or else finds it.
  void settleSparseWidth(OptionalInt known) {
    if (!lookAtStart(Table::isSparse)) {
      return;
    }
    if (known.isEmpty() && pipe != null) {
      throw Failure.badInput(
          name + " is LibSVM, whose width shows only at its end; save it as a file first");
    }
    options =
        options.sparse(
            known.orElseGet(() -> Math.max(1, lookAtStart(Table::findSparseFeatureCount))), absent);
  }

  <T> T lookAtStart(Function<Table, T> question) {
    try (Table table = pipe == null ? Table.open(file, options) : replayed(new Recording(pipe))) {
      return question.apply(table);
    }
  }

  /// The last read.
  Table open() {
    return pipe == null ? Table.open(file, options) : replayed(pipe);
  }

  private Table replayed(InputStream rest) {
    return Table.open(
        new SequenceInputStream(new ByteArrayInputStream(taken.toByteArray()), rest),
        name,
        options);
  }

  /// Keeps what is read, and leaves the pipe open.
  private final class Recording extends InputStream {
    private final InputStream in;

    Recording(InputStream in) {
      this.in = in;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int count = in.read(into, offset, length);
      taken.write(into, offset, Math.max(0, count));
      return count;
    }
  }
}
