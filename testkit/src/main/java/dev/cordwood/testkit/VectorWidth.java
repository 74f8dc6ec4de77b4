package dev.cordwood.testkit;

import static org.assertj.core.api.Assertions.assertThat;

/// A JVM has one vector width, so the build runs the kernels' tests once for each. This holds a run
/// to the width that it is meant to test.
public final class VectorWidth {
  /// The width that this run is for, or 0 for the run without vectors.
  public static final int BITS = Integer.getInteger("test.maxVectorBits", 512);

  private VectorWidth() {}

  /// Skips the test if the processor has no vectors of this run's width, and fails it if the code
  /// under test uses any other.
  public static void require(int bitsInUse) {
    if (BITS > 0) {
      int widest = widest();
      Hardware.assume(
          widest >= BITS, "it has no " + BITS + "-bit vectors, only " + widest + "-bit ones");
    }
    assertThat(bitsInUse).as("the vector width in use").isEqualTo(BITS);
  }

  /// Asks the JVM rather than the kernels, so that kernels which wrongly stay narrow do not skip
  /// their own test.
  private static int widest() {
    try {
      Class<?> shape = Class.forName("jdk.incubator.vector.VectorShape");
      return (int)
          shape.getMethod("vectorBitSize").invoke(shape.getMethod("preferredShape").invoke(null));
    } catch (ReflectiveOperationException absent) {
      throw new LinkageError("this run needs --add-modules jdk.incubator.vector", absent);
    }
  }
}
