package dev.cordwood.kernels.cpu;

import jdk.incubator.vector.VectorShape;

/// The width of this JVM's vectors. It is apart from [Species], whose classes take a tenth of a
/// second to initialise, and which a small job never needs.
final class VectorWidth {
  static final int BITS =
      Integer.highestOneBit(Math.min(512, VectorShape.preferredShape().vectorBitSize()));

  private VectorWidth() {}
}
