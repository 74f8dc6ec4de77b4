package dev.cordwood.kernels.cpu;

/// How the kernels with a tree in each lane store a [ByteTest].
///
/// A row's columns are cut into pages, and a lane picks its byte from a page by a permute. A test
/// is then a page, a place in it and a cut. A permute ignores the place's sign bit, so that holds
/// the bias.
final class LaneTests {
  /// Only 512-bit vectors permute two registers in one instruction.
  static final boolean PAGE_IS_PAIR = VectorSupport.BYTES == 64;

  static final int PAGE = PAGE_IS_PAIR ? 2 * VectorSupport.BYTES : VectorSupport.BYTES;

  /// Page numbers are bytes.
  static final int MAX_COLUMNS = 256 * PAGE;

  private LaneTests() {}

  static int pageCount(int columnCount) {
    return Math.ceilDiv(columnCount, PAGE);
  }

  static byte page(int test) {
    return (byte) (ByteTest.column(test) / PAGE);
  }

  static byte place(int test) {
    return (byte) (ByteTest.column(test) % PAGE | (ByteTest.bias(test) & Byte.MIN_VALUE));
  }
}
