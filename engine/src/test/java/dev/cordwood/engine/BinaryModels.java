package dev.cordwood.engine;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.IntStream;

/// Small binary models, built from the published layouts. Each has one tree that splits feature 1
/// of two at 1.5, with leaves 1 and 2 and a base of 0.5.
final class BinaryModels {
  private BinaryModels() {}

  static byte[] irithyll() {
    ByteBuffer out = irithyllHeader("IRIT").putInt(3).putInt(0);
    out.putFloat(1.5f).putInt(1 | 2 << 16).putInt(1);
    out.putFloat(1).putInt(0).putInt(0x8000);
    out.putFloat(2).putInt(0).putInt(0x8000);
    return bytes(out);
  }

  /// Feature 1 is quantised to tenths.
  static byte[] quantisedIrithyll(int level) {
    ByteBuffer out =
        irithyllHeader("IR16").putFloat(100).putFloat(1).putFloat(10).putInt(3).putInt(0);
    out.putShort((short) level).putShort((short) 1).putInt(1 | 2 << 16);
    out.putShort((short) 100).putShort((short) 0x8000).putInt(0);
    out.putShort((short) 200).putShort((short) 0x8000).putInt(0);
    return bytes(out);
  }

  /// A logistic dart model whose tree has weight 0.5, with missing values going right.
  static byte[] xgboost(int major) {
    ByteBuffer out = buffer().put("binf".getBytes(US_ASCII));
    out.putFloat(0.5f).putInt(2).putInt(0).putInt(1).putInt(0).putInt(major).put(new byte[112]);
    text(text(out, "binary:logistic"), "dart");
    out.putInt(1).put(new byte[156]);
    out.putInt(1).putInt(3).put(new byte[140]);
    out.putInt(-1).putInt(1).putInt(2).putInt(1).putFloat(1.5f);
    out.putInt(0).putInt(-1).putInt(-1).putInt(0).putFloat(1);
    out.putInt(0).putInt(-1).putInt(-1).putInt(0).putFloat(2);
    IntStream.of(4, 1, 3).forEach(cover -> out.putFloat(7).putFloat(cover).putLong(0));
    out.putInt(0).putLong(1).putFloat(0.5f).putLong(1);
    return bytes(text(text(out, "best_iteration"), "0"));
  }

  private static ByteBuffer irithyllHeader(String magic) {
    return buffer()
        .put(magic.getBytes(US_ASCII))
        .putShort((short) 1)
        .putShort((short) 1)
        .putInt(2)
        .putFloat(0.5f);
  }

  private static ByteBuffer text(ByteBuffer out, String text) {
    return out.putLong(text.length()).put(text.getBytes(US_ASCII));
  }

  private static ByteBuffer buffer() {
    return ByteBuffer.allocate(1024).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static byte[] bytes(ByteBuffer out) {
    return Arrays.copyOf(out.array(), out.arrayOffset() + out.position());
  }
}
