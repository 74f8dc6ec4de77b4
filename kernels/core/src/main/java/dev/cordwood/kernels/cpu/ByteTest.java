package dev.cordwood.kernels.cpu;

/// A split as the kernels see it, in one int: a row goes right when its byte in a column is above a
/// cut.
final class ByteTest {
  private ByteTest() {}

  static int of(int column, byte cut) {
    return (column << Byte.SIZE) | (cut & 0xFF);
  }

  static int column(int test) {
    return test >>> Byte.SIZE;
  }

  static byte cut(int test) {
    return (byte) test;
  }
}
