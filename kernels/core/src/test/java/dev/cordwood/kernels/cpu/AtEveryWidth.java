package dev.cordwood.kernels.cpu;

import dev.cordwood.testkit.VectorWidth;
import org.junit.jupiter.api.BeforeEach;

/// Tests that the build runs with 512, 256 and 128-bit vectors, and without vectors. Each run has
/// the width that it claims, or is skipped where the processor lacks that.
public abstract class AtEveryWidth {
  protected static final boolean VECTORS = VectorWidth.BITS > 0;

  @BeforeEach
  final void requireTheWidthOfThisRun() {
    VectorWidth.require(VectorSupport.bits());
  }
}
