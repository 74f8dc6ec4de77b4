package dev.cordwood.table.parquet.format;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/// A file that threads read by position. It is not mapped, so resident memory stays flat.
public final class FileBytes implements Closeable {
  /// The JDK reads through a native buffer of the same size, which each thread then keeps.
  private static final int MAX_READ_BYTES = 1 << 18;

  private final FileChannel channel;
  private final long size;

  public FileBytes(Path path) throws IOException {
    this.channel = FileChannel.open(path);
    this.size = channel.size();
  }

  public long size() {
    return size;
  }

  public void read(long position, byte[] into, int length) {
    try {
      for (int done = 0; done < length; ) {
        ByteBuffer piece = ByteBuffer.wrap(into, done, Math.min(length - done, MAX_READ_BYTES));
        int count = channel.read(piece, position + done);
        if (count < 0) {
          throw new ParquetFault("it is cut short");
        }
        done += count;
      }
    } catch (IOException failure) {
      throw new ParquetFault(String.valueOf(failure), failure);
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
