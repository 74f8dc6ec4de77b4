package dev.cordwood.kernels.opencl;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jocl.Pointer;
import org.jspecify.annotations.Nullable;

/// The answer of one of OpenCL's `clGet...Info` calls, whatever its size.
final class Property {
  @FunctionalInterface
  interface Query {
    int run(long size, @Nullable Pointer into, long @Nullable [] actualSize);
  }

  private final ByteBuffer bytes;

  Property(String call, Query query) {
    long[] size = new long[1];
    OpenClStatus.check(call, query.run(0, null, size));
    byte[] answer = new byte[Math.toIntExact(size[0])];
    if (answer.length > 0) {
      OpenClStatus.check(call, query.run(answer.length, Pointer.to(answer), null));
    }
    this.bytes = ByteBuffer.wrap(answer).order(ByteOrder.nativeOrder());
  }

  /// A number of 32 or 64 bits, or the first of a list of sizes.
  long number() {
    return bytes.limit() == Integer.BYTES
        ? Integer.toUnsignedLong(bytes.getInt(0))
        : bytes.getLong(0);
  }

  String text() {
    return UTF_8.decode(bytes.duplicate()).toString().trim();
  }
}
