package dev.cordwood.engine.importer;

import java.io.IOException;
import java.io.InputStream;
import java.util.function.LongConsumer;

/// Counts the bytes that pass, and refuses a model once they exceed a limit. Closing it leaves its
/// source open.
final class MeteredStream extends InputStream {
  private final InputStream source;
  private final LongConsumer check;
  private long count;

  MeteredStream(InputStream source, LongConsumer check) {
    this.source = source;
    this.check = check;
  }

  long count() {
    return count;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return readNBytes(one, 0, 1) == 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    int read = source.read(into, offset, length);
    count += Math.max(0, read);
    check.accept(count);
    return read;
  }
}
