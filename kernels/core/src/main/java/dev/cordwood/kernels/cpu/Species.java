package dev.cordwood.kernels.cpu;

import java.nio.ByteOrder;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/// The vector shapes of this JVM. The compiler needs them to be constants.
public final class Species {
  private static final int BITS = VectorWidth.BITS;

  public static final VectorSpecies<Byte> BYTES = VectorSpecies.of(byte.class, shape(BITS));

  public static final VectorSpecies<Integer> INTS = BYTES.withLanes(int.class);
  public static final VectorSpecies<Float> FLOATS = BYTES.withLanes(float.class);

  public static final VectorSpecies<Long> LONGS = BYTES.withLanes(long.class);

  /// The class of the vectors of [#BYTES]. A cast to it spares the JIT a guess from a type profile.
  public static final Class<? extends ByteVector> EXACT_BYTES =
      BYTES.vectorType().asSubclass(ByteVector.class);

  /// As [#EXACT_BYTES], for [#INTS].
  public static final Class<? extends IntVector> EXACT_INTS =
      INTS.vectorType().asSubclass(IntVector.class);

  /// At least one byte for each lane of [#INTS].
  public static final VectorSpecies<Byte> QUARTER_BYTES = BYTES.withShape(shape(BITS / 4));

  public static final ByteOrder ORDER = ByteOrder.nativeOrder();

  private Species() {}

  private static VectorShape shape(int bits) {
    return VectorShape.forBitSize(Math.max(64, Integer.highestOneBit(bits)));
  }
}
