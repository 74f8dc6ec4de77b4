package dev.cordwood.kernels.train.cpu;

import static jdk.incubator.vector.LongVector.SPECIES_128;

import dev.cordwood.kernels.cpu.VectorSupport;
import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/// The [HistogramKernel] with a pair as one 128-bit vector, so that a byte costs one store.
///
/// Where each byte's sums lie is worked out beforehand, for whole vectors of bytes. The class is
/// loaded only when the JVM has the Vector API.
final class VectorHistogramKernel implements HistogramKernel {
  private static final VectorSpecies<Short> SHORTS =
      VectorSpecies.of(short.class, VectorShape.forBitSize(VectorSupport.bits()));

  /// As many lanes as [#SHORTS].
  private static final VectorSpecies<Byte> HALF_BYTES = bytes(SHORTS.length());

  /// A strip, or half of one.
  private static final VectorSpecies<Byte> STRIP_PART =
      bytes(Math.min(Strip.BYTES, SHORTS.vectorByteSize()));

  // The scoring kernels use wider vectors of these types, and share the Vector API's type profiles
  // with this class. Unless it is told a vector's exact class, the JIT may therefore box it.
  private static final Class<? extends FloatVector> FLOAT_PAIR =
      FloatVector.SPECIES_64.vectorType().asSubclass(FloatVector.class);
  private static final Class<? extends LongVector> LONG_PAIR =
      SPECIES_128.vectorType().asSubclass(LongVector.class);
  private static final Class<? extends ByteVector> EXACT_HALF_BYTES =
      HALF_BYTES.vectorType().asSubclass(ByteVector.class);
  private static final Class<? extends ByteVector> EXACT_STRIP_PART =
      STRIP_PART.vectorType().asSubclass(ByteVector.class);

  /// Where the histogram of each byte of a strip starts.
  private static final short[] STARTS = new short[Strip.BYTES];

  static {
    for (int k = 0; k < Strip.BYTES; k++) {
      STARTS[k] = (short) (k * BYTE_SUMS);
    }
  }

  private final char[] places = new char[GatheredRows.MAX_ROWS * Strip.BYTES];
  private final byte[] strips = new byte[places.length];

  private VectorHistogramKernel() {}

  /// Its result's type keeps the verifier from loading this class along with a caller.
  static HistogramKernel create() {
    return new VectorHistogramKernel();
  }

  @Override
  public void copyPairs(float[] pairs, int[] order, int first, int count, float[] into) {
    for (int i = 0; i < count; i++) {
      FLOAT_PAIR
          .cast(FloatVector.fromArray(FloatVector.SPECIES_64, pairs, 2 * order[first + i]))
          .intoArray(into, 2 * i);
    }
  }

  @Override
  public void add(GatheredRows rows, Strip strip, long[] sums) {
    if (rows.hasWholeStrips(strip.start())) {
      copyStrips(rows.bytes, rows.offsets, strip.start(), rows.count, strips);
    } else {
      rows.copyShortStrips(strip.start(), strips);
    }
    findPlaces(strips, rows.count * Strip.BYTES, places);
    for (int first : strip.runs()) {
      addRun(places, first, rows.pairs, rows.count, sums);
    }
    int[] others = strip.others();
    for (int k = 0; k < others.length; k += 2) {
      addTwo(places, others[k], others[k + 1], rows.pairs, rows.count, sums);
    }
  }

  private static void copyStrips(
      MemorySegment bytes, long[] offsets, int start, int count, byte[] into) {
    for (int i = 0; i < count; i++) {
      long at = offsets[i] + start;
      EXACT_STRIP_PART
          .cast(ByteVector.fromMemorySegment(STRIP_PART, bytes, at, ByteOrder.nativeOrder()))
          .intoArray(into, i * Strip.BYTES);
      // As an inner loop, this would keep the compiler from unrolling the outer one.
      if (STRIP_PART.length() < Strip.BYTES) {
        EXACT_STRIP_PART
            .cast(
                ByteVector.fromMemorySegment(
                    STRIP_PART, bytes, at + STRIP_PART.length(), ByteOrder.nativeOrder()))
            .intoArray(into, i * Strip.BYTES + STRIP_PART.length());
      }
    }
  }

  private static VectorSpecies<Byte> bytes(int lanes) {
    return VectorSpecies.of(byte.class, VectorShape.forBitSize(lanes * Byte.SIZE));
  }

  /// It masks the sign off, since on ARM Java 21 cannot compile `ZERO_EXTEND_B2S`.
  private static void findPlaces(byte[] strips, int length, char[] places) {
    for (int i = 0; i < length; i += SHORTS.length()) {
      EXACT_HALF_BYTES
          .cast(ByteVector.fromArray(HALF_BYTES, strips, i))
          .convertShape(VectorOperators.B2S, SHORTS, 0)
          .reinterpretAsShorts()
          .and((short) 0xFF)
          .lanewise(VectorOperators.LSHL, 1)
          .add(ShortVector.fromArray(SHORTS, STARTS, i & (Strip.BYTES - 1)))
          .intoCharArray(places, i);
    }
  }

  /// The inner loop's length must be a constant, for it to be unrolled.
  private static void addRun(char[] places, int first, long[] pairs, int count, long[] sums) {
    for (int i = 0; i < count; i++) {
      LongVector pair = LONG_PAIR.cast(LongVector.fromArray(SPECIES_128, pairs, 2 * i));
      for (int k = 0; k < Strip.RUN; k++) {
        int at = places[i * Strip.BYTES + first + k];
        LONG_PAIR.cast(LongVector.fromArray(SPECIES_128, sums, at)).add(pair).intoArray(sums, at);
      }
    }
  }

  private static void addTwo(
      char[] places, int one, int other, long[] pairs, int count, long[] sums) {
    for (int i = 0; i < count; i++) {
      LongVector pair = LONG_PAIR.cast(LongVector.fromArray(SPECIES_128, pairs, 2 * i));
      int first = places[i * Strip.BYTES + one];
      int second = places[i * Strip.BYTES + other];
      LONG_PAIR
          .cast(LongVector.fromArray(SPECIES_128, sums, first))
          .add(pair)
          .intoArray(sums, first);
      LONG_PAIR
          .cast(LongVector.fromArray(SPECIES_128, sums, second))
          .add(pair)
          .intoArray(sums, second);
    }
  }
}
