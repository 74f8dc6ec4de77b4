package dev.cordwood.kernels.cpu;

/// All that the vector kernels know of the JDK and the processor. Nothing else may ask for either.
///
/// A kernel looks up each lane's index in a table that it holds in registers, by
/// `index.and(WRAP).selectFrom(table)`, or with [#PAIRS] by `index.selectFrom(low, high)`.
///
/// These are constants and not methods that do the lookup, since the JIT stops inlining ordinary
/// methods once a compilation has grown large, and a vector that crosses a call is boxed. Whether
/// that happens would depend on the application's code. Of a choice by a constant, the JIT compiles
/// one side only, and the JVM never links the other.
public final class VectorPlatform {
  /// From Java 24, `selectFrom` takes an index modulo the table's length. Before, it throws.
  private static final boolean WRAPS_INDEXES = Runtime.version().feature() >= 24;

  private static final boolean X86 = isX86(System.getProperty("os.arch", ""));

  /// Makes an index valid for one vector of ints. The JIT removes an AND with all ones.
  public static final int INT_WRAP = WRAPS_INDEXES ? -1 : VectorSupport.BYTES / Integer.BYTES - 1;

  /// As [#INT_WRAP], for one vector of bytes.
  public static final byte BYTE_WRAP = (byte) (WRAPS_INDEXES ? -1 : VectorSupport.BYTES - 1);

  /// Whether one instruction selects from two vectors, which takes AVX-512 and Java 24. Earlier
  /// releases lack the method, and on ARM it boxes its vectors (JDK-8348868).
  public static final boolean PAIRS = WRAPS_INDEXES && X86 && VectorSupport.BYTES == 64;

  /// Whether the JIT compiles masks of doubles. On x86 it does not for two lanes.
  public static final boolean MASKS_DOUBLES = !X86 || VectorSupport.BYTES > 16;

  private VectorPlatform() {}

  private static boolean isX86(String processor) {
    return processor.equals("amd64") || processor.equals("x86_64");
  }
}
