package dev.cordwood.engine.labels;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/// CatBoost's hash of a category label: the low half of CityHash64 in its first version, which
/// differs from later ones.
public final class LabelHash {
  private static final long K0 = 0xc3a5c85c97cb3127L;
  private static final long K1 = 0xb492b66fbe98f273L;
  private static final long K2 = 0x9ae16a3b2f90404fL;
  private static final long K3 = 0xc949d7c7509e6557L;
  private static final long FOLD = 0x9ddfea08eb382d69L;

  private record Pair(long first, long second) {}

  private final ByteBuffer bytes;
  private final int length;

  private LabelHash(byte[] label) {
    this.bytes = ByteBuffer.wrap(label).order(ByteOrder.LITTLE_ENDIAN);
    this.length = label.length;
  }

  public static int of(String label) {
    LabelHash hash = new LabelHash(label.getBytes(UTF_8));
    if (hash.length <= 32) {
      return (int) (hash.length <= 16 ? hash.upTo16() : hash.upTo32());
    }
    return (int) (hash.length <= 64 ? hash.upTo64() : hash.beyond64());
  }

  private long upTo16() {
    if (length > 8) {
      long tail = word(length - 8);
      return fold(word(0), Long.rotateRight(tail + length, length)) ^ tail;
    }
    if (length >= 4) {
      return fold(length + (halfWord(0) << 3), halfWord(length - 4));
    }
    if (length == 0) {
      return K2;
    }
    long front = octet(0) + (octet(length / 2) << 8);
    long back = length + (octet(length - 1) << 2);
    return mix((front * K2) ^ (back * K3)) * K2;
  }

  private long upTo32() {
    long head = word(0) * K1;
    long tail = word(length - 8) * K2;
    return fold(
        Long.rotateRight(head - word(8), 43) + Long.rotateRight(tail, 30) + word(length - 16) * K0,
        head + Long.rotateRight(word(8) ^ K3, 20) - tail + length);
  }

  private long upTo64() {
    Pair front = half(word(0) + (length + word(length - 16)) * K0, 8, word(24));
    Pair back = half(word(16) + word(length - 32), length - 24, word(length - 8));
    long joined = mix((front.first + back.second) * K2 + (back.first + front.second) * K0);
    return mix(joined * K0 + front.second) * K2;
  }

  private Pair half(long seed, int at, long last) {
    long once = seed + word(at);
    long twice = once + word(at + 8);
    long turns =
        Long.rotateRight(seed + last, 52)
            + Long.rotateRight(seed, 37)
            + Long.rotateRight(once, 7)
            + Long.rotateRight(twice, 31);
    return new Pair(twice + last, turns);
  }

  private long beyond64() {
    long y = word(length - 16) ^ K1;
    Pair v = block(length - 64, length, y);
    Pair w = block(length - 32, length * K1, K0);
    long z = (word(length - 56) ^ K0) + mix(v.second) * K1;
    long x = Long.rotateRight(z + word(0), 39) * K1;
    y = Long.rotateRight(y, 33) * K1;
    for (int at = 0; at + 64 < length; at += 64) {
      long nextZ = (Long.rotateRight(x + y + v.first + word(at + 16), 37) * K1) ^ w.second;
      y = (Long.rotateRight(y + v.second + word(at + 48), 42) * K1) ^ v.first;
      x = Long.rotateRight(z ^ w.first, 33);
      z = nextZ;
      v = block(at, v.second * K1, z + w.first);
      w = block(at + 32, x + w.second, y);
    }
    return fold(fold(v.first, w.first) + mix(y) * K1 + z, fold(v.second, w.second) + x);
  }

  private Pair block(int at, long firstSeed, long secondSeed) {
    long start = firstSeed + word(at);
    long sum = start + word(at + 8) + word(at + 16);
    long turned = Long.rotateRight(secondSeed + start + word(at + 24), 21);
    return new Pair(sum + word(at + 24), turned + Long.rotateRight(sum, 44) + start);
  }

  private static long fold(long low, long high) {
    return mix((high ^ mix((low ^ high) * FOLD)) * FOLD) * FOLD;
  }

  private static long mix(long value) {
    return value ^ (value >>> 47);
  }

  private long word(int at) {
    return bytes.getLong(at);
  }

  private long halfWord(int at) {
    return Integer.toUnsignedLong(bytes.getInt(at));
  }

  private long octet(int at) {
    return bytes.get(at) & 0xFF;
  }
}
