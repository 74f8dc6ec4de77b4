package dev.cordwood.data.stream;

import dev.cordwood.data.InputException;
import dev.cordwood.data.TableSource;
import dev.cordwood.data.columns.FileOrStream;
import dev.cordwood.engine.io.IoFailures;
import dev.cordwood.table.Table;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.OptionalInt;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// A table that may never end. Its start can be read several times: from a pipe, the bytes that
/// those reads have taken are kept, and played again for the next.
public final class StreamInput {
  /// The rows that settle what the columns hold. With a header, that is no more than opening a text
  /// table waits for anyway.
  static final int HEAD_ROWS = 199;

  public final String name;

  private final double absent;
  private final @Nullable InputStream pipe;
  private final ByteArrayOutputStream taken = new ByteArrayOutputStream();
  private TableSource source;

  /// `absent` stands for an entry that LibSVM leaves out.
  public StreamInput(TableSource given, double absent) {
    this.absent = absent;
    this.name = given.name();
    this.source = given.with(options -> options.sparse(1, absent));
    try {
      this.pipe = given.file().isPresent() ? null : FileOrStream.bytesOf(given);
    } catch (IOException failure) {
      throw IoFailures.cannot("read", name, failure);
    }
  }

  /// Gives a LibSVM table the width of a saved run, or else finds it.
  public void settleSparseWidth(OptionalInt known) {
    if (!lookAtStart(Table::isSparse)) {
      return;
    }
    if (known.isEmpty() && pipe != null) {
      throw new InputException(
          name + " is LibSVM, whose width shows only at its end; save it as a file first");
    }
    int width = known.orElseGet(() -> Math.max(1, lookAtStart(Table::findSparseFeatureCount)));
    source = source.with(options -> options.sparse(width, absent));
  }

  public <T> T lookAtStart(Function<Table, T> question) {
    try (Table table = pipe == null ? source.open() : replayed(new Recording(pipe))) {
      return question.apply(table);
    }
  }

  /// The last read.
  public Table open() {
    return pipe == null ? source.open() : replayed(pipe);
  }

  private Table replayed(InputStream rest) {
    return Table.open(
        new SequenceInputStream(new ByteArrayInputStream(taken.toByteArray()), rest),
        name,
        source.options());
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
