package dev.cordwood.table.parquet;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.cordwood.table.parquet.format.ParquetFault;
import dev.cordwood.table.parquet.format.ValueType;
import dev.cordwood.table.parquet.pages.DecodeBuffers;
import dev.cordwood.table.parquet.pages.LeafReader;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.List;

/// A temporary file for the numbers of a row group. A row needs a page and a dictionary of every
/// column at once, and with thousands of columns those can outgrow the heap. Such columns are
/// decoded whole, one after another, and batches are cut from here.
final class SpillFile implements Closeable {
  private static final int STEP_ROWS = 8192;

  private final FileChannel channel;
  private final long rowCount;
  private long size;

  SpillFile(long rowCount) {
    this.rowCount = rowCount;
    try {
      this.channel =
          FileChannel.open(
              Files.createTempFile("cordwood", ".spill"), READ, WRITE, DELETE_ON_CLOSE);
    } catch (IOException failure) {
      throw unusable(failure);
    }
  }

  /// A feed of the same numbers that holds no page between batches.
  ColumnFeed around(NumberFeed source) {
    Spilled spilled = new Spilled(source, size);
    size += rowCount * spilled.width;
    return spilled;
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }

  private static ParquetFault unusable(IOException failure) {
    return new ParquetFault(
        "a row group is too wide for the heap, and a temporary file failed (%s); raise -Xmx, or set java.io.tmpdir"
            .formatted(failure.getMessage()),
        failure);
  }

  private final class Spilled implements ColumnFeed {
    private final NumberFeed source;
    private final int width;
    private long position;
    private boolean isWritten;

    Spilled(NumberFeed source, long start) {
      this.source = source;
      this.position = start;
      boolean isFloat = source.leaf.type().meaning() == ValueType.Meaning.FLOAT;
      this.width = isFloat ? Float.BYTES : Double.BYTES;
    }

    @Override
    public void fill(PendingBatch batch, DecodeBuffers scratch) {
      try {
        if (!isWritten) {
          writeAll(scratch);
          source.reader.discard();
          isWritten = true;
        }
        read(batch.rowCount, batch.numbers(), batch.startOf(source.target));
      } catch (IOException failure) {
        throw unusable(failure);
      }
    }

    @Override
    public List<LeafReader> readers() {
      return source.readers();
    }

    private void writeAll(DecodeBuffers scratch) throws IOException {
      for (long done = 0; done < rowCount; done += STEP_ROWS) {
        int count = (int) Math.min(STEP_ROWS, rowCount - done);
        double[] numbers = scratch.numbers(count);
        source.reader.readNumbers(count, numbers, 0, scratch);
        ByteBuffer bytes = buffer(count);
        for (int row = 0; row < count; row++) {
          if (width == Float.BYTES) {
            bytes.putFloat(row * width, (float) numbers[row]);
          } else {
            bytes.putDouble(row * width, numbers[row]);
          }
        }
        while (bytes.hasRemaining()) {
          channel.write(bytes, position + done * width + bytes.position());
        }
      }
    }

    private void read(int count, double[] into, int at) throws IOException {
      ByteBuffer bytes = buffer(count);
      while (bytes.hasRemaining()) {
        if (channel.read(bytes, position + bytes.position()) < 0) {
          throw new EOFException("it is cut short");
        }
      }
      position += bytes.limit();
      for (int row = 0; row < count; row++) {
        into[at + row] =
            width == Float.BYTES ? bytes.getFloat(row * width) : bytes.getDouble(row * width);
      }
    }

    private ByteBuffer buffer(int count) {
      return ByteBuffer.allocate(count * width).order(ByteOrder.nativeOrder());
    }
  }
}
