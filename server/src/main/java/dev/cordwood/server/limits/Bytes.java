package dev.cordwood.server.limits;

import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/// The body of a request or a reply, which is charged to an account as it grows.
public final class Bytes extends OutputStream {
  private static final byte[] EMPTY = {};
  private static final int MAX_SIZE = Integer.MAX_VALUE - 8;

  private final MemoryBudget.Account account;
  private byte[] array = EMPTY;
  private int size;

  public Bytes(MemoryBudget.Account account) {
    this.account = account;
  }

  public int size() {
    return size;
  }

  /// Its first [#size] bytes are the content.
  public byte[] array() {
    return array;
  }

  public ByteBuffer asBuffer() {
    return ByteBuffer.wrap(array, 0, size);
  }

  /// Adds room for `count` bytes, to be filled in little-endian order before anything is added.
  public ByteBuffer append(long count) {
    int start = extend(count);
    return ByteBuffer.wrap(array, start, size - start).order(ByteOrder.LITTLE_ENDIAN);
  }

  public void write(ByteBuffer more) {
    int count = more.remaining();
    int start = extend(count);
    more.get(array, start, count);
  }

  @Override
  public void write(byte[] more, int offset, int count) {
    int start = extend(count);
    System.arraycopy(more, offset, array, start, count);
  }

  @Override
  public void write(int one) {
    int start = extend(1);
    array[start] = (byte) one;
  }

  private int extend(long count) {
    if (count > array.length - size) {
      if (count > MAX_SIZE - size) {
        throw new RequestFailure(ReplyStatus.TOO_LARGE, "the reply is too large; send fewer rows");
      }
      int capacity = Math.clamp(size * 3L / 2, (int) (size + count), MAX_SIZE);
      account.charge(capacity - array.length);
      array = Arrays.copyOf(array, capacity);
    }
    int start = size;
    size += (int) count;
    return start;
  }
}
