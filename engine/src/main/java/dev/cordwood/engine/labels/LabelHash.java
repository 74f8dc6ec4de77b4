package dev.cordwood.engine.labels;

import static java.lang.Long.rotateRight;

/// CatBoost's hash of a category label: the low half of CityHash64 in its first version, which
/// differs from later ones.
public final class LabelHash {
  private static final long K0 = 0xc3a5c85c97cb3127L;
  private static final long K1 = 0xb492b66fbe98f273L;
  private static final long K2 = 0x9ae16a3b2f90404fL;
  private static final long K3 = 0xc949d7c7509e6557L;
  private static final long FOLD = 0x9ddfea08eb382d69L;

  private LabelHash() {}

  public static int of(String label) {
    return of(new LabelBytes().set(label));
  }

  static int of(LabelBytes label) {
    int length = label.length();
    if (length <= 32) {
      return (int) (length <= 16 ? upTo16(label, length) : upTo32(label, length));
    }
    return (int) (length <= 64 ? upTo64(label, length) : beyond64(label, length));
  }

  private static long upTo16(LabelBytes in, int length) {
    if (length > 8) {
      long tail = in.word(length - 8);
      return fold(in.word(0), rotateRight(tail + length, length)) ^ tail;
    }
    if (length >= 4) {
      return fold(length + (in.halfWord(0) << 3), in.halfWord(length - 4));
    }
    if (length == 0) {
      return K2;
    }
    long front = in.octet(0) + (in.octet(length / 2) << 8);
    long back = length + (in.octet(length - 1) << 2);
    return mix((front * K2) ^ (back * K3)) * K2;
  }

  private static long upTo32(LabelBytes in, int length) {
    long head = in.word(0) * K1;
    long tail = in.word(length - 8) * K2;
    return fold(
        rotateRight(head - in.word(8), 43) + rotateRight(tail, 30) + in.word(length - 16) * K0,
        head + rotateRight(in.word(8) ^ K3, 20) - tail + length);
  }

  private static long upTo64(LabelBytes in, int length) {
    long frontSeed = in.word(0) + (length + in.word(length - 16)) * K0;
    long backSeed = in.word(16) + in.word(length - 32);
    long frontTurns = halfTurns(in, frontSeed, 8);
    long backTurns = halfTurns(in, backSeed, length - 24);
    long joined =
        mix(
            (sum(in, frontSeed, 8) + backTurns) * K2
                + (sum(in, backSeed, length - 24) + frontTurns) * K0);
    return mix(joined * K0 + frontTurns) * K2;
  }

  private static long halfTurns(LabelBytes in, long seed, int at) {
    long once = seed + in.word(at);
    return rotateRight(seed + in.word(at + 16), 52)
        + rotateRight(seed, 37)
        + rotateRight(once, 7)
        + rotateRight(once + in.word(at + 8), 31);
  }

  /// `v` and `w` each digest 32 bytes into a sum and its turns.
  private static long beyond64(LabelBytes in, int length) {
    long y = in.word(length - 16) ^ K1;
    long vSum = blockSum(in, length - 64, length);
    long vTurns = blockTurns(in, length - 64, length, y);
    long wSum = blockSum(in, length - 32, length * K1);
    long wTurns = blockTurns(in, length - 32, length * K1, K0);
    long z = (in.word(length - 56) ^ K0) + mix(vTurns) * K1;
    long x = rotateRight(z + in.word(0), 39) * K1;
    y = rotateRight(y, 33) * K1;
    for (int at = 0; at + 64 < length; at += 64) {
      long nextZ = (rotateRight(x + y + vSum + in.word(at + 16), 37) * K1) ^ wTurns;
      y = (rotateRight(y + vTurns + in.word(at + 48), 42) * K1) ^ vSum;
      x = rotateRight(z ^ wSum, 33);
      z = nextZ;
      vSum = blockSum(in, at, vTurns * K1);
      vTurns = blockTurns(in, at, vTurns * K1, z + wSum);
      wSum = blockSum(in, at + 32, x + wTurns);
      wTurns = blockTurns(in, at + 32, x + wTurns, y);
    }
    return fold(fold(vSum, wSum) + mix(y) * K1 + z, fold(vTurns, wTurns) + x);
  }

  private static long blockSum(LabelBytes in, int at, long seed) {
    return sum(in, seed + in.word(at), at + 8);
  }

  private static long blockTurns(LabelBytes in, int at, long firstSeed, long secondSeed) {
    long start = firstSeed + in.word(at);
    return rotateRight(secondSeed + start + in.word(at + 24), 21)
        + rotateRight(start + in.word(at + 8) + in.word(at + 16), 44)
        + start;
  }

  private static long sum(LabelBytes in, long seed, int at) {
    return seed + in.word(at) + in.word(at + 8) + in.word(at + 16);
  }

  private static long fold(long low, long high) {
    return mix((high ^ mix((low ^ high) * FOLD)) * FOLD) * FOLD;
  }

  private static long mix(long value) {
    return value ^ (value >>> 47);
  }
}
