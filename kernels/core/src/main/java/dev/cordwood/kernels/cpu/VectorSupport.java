package dev.cordwood.kernels.cpu;

import java.lang.invoke.MethodHandles;
import java.util.Optional;

/// Decides once whether this JVM runs the vector kernels. Classes that name the Vector API are
/// loaded only when it does.
public final class VectorSupport {
  private static final Optional<String> OBSTACLE = findObstacle();

  /// The vector width in bytes, or 0 when the kernels are scalar.
  public static final int BYTES = OBSTACLE.isPresent() ? 0 : VectorWidth.BITS / Byte.SIZE;

  public static final boolean ENABLED = BYTES > 0;

  /// The vectors of bytes that one column of a block takes.
  static final int BLOCK_VECTORS = 8;

  /// The rows that are ranked and scored together.
  public static final int BLOCK_ROWS = ENABLED ? BLOCK_VECTORS * BYTES : 256;

  /// Entries that an array needs past its last, so that whole vectors can be read and written.
  public static final int PADDING = 128;

  private VectorSupport() {}

  /// The vector width in bits, or 0 when the kernels are scalar.
  public static int bits() {
    return BYTES * Byte.SIZE;
  }

  /// What the user must change to get vector kernels; empty when they run.
  public static Optional<String> obstacle() {
    return OBSTACLE;
  }

  private static Optional<String> findObstacle() {
    try {
      // This also checks that our module may read the Vector API.
      MethodHandles.lookup().findClass("jdk.incubator.vector.VectorShape");
    } catch (ClassNotFoundException | IllegalAccessException absent) {
      return Optional.of("start the JVM with --add-modules jdk.incubator.vector");
    }
    // Without the optimising compiler each vector is an object, far slower than scalar code.
    String mode = System.getProperty("java.vm.info", "");
    if (mode.contains("emulated-client") || mode.contains("interpreted mode")) {
      return Optional.of("start the JVM without -XX:TieredStopAtLevel and -Xint");
    }
    if (VectorWidth.BITS < 128) {
      return Optional.of("use a processor with vectors of 128 bits or more");
    }
    return Optional.empty();
  }
}
