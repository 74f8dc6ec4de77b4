package dev.cordwood.kernels.cpu.rank;

/// A split as the kernels see it, in one int: a row goes right when its byte in a column, plus a
/// bias, is above a cut.
///
/// A missing value is the lowest byte, so it goes left under a bias of 0. A bias of -1 wraps it
/// round to the highest and sends it right. That saves a test for it, and a second column.
public final class ByteSplit {
  private static final int WRAP_BIT = 8;
  private static final int COLUMN_SHIFT = 9;

  public static final int ALWAYS_LEFT = of(0, Byte.MAX_VALUE, false);

  private ByteSplit() {}

  /// Sends a row right when its byte is above `highestLeft`.
  static int of(int column, byte highestLeft, boolean wrapsMissing) {
    int wrap = wrapsMissing ? 1 : 0;
    return (column << COLUMN_SHIFT) | (wrap << WRAP_BIT) | ((highestLeft - wrap) & 0xFF);
  }

  /// Sends every row right, in a column that has no missing values.
  public static int rightUnlessMissing(int column) {
    return of(column, Byte.MIN_VALUE, false);
  }

  public static int column(int test) {
    return test >>> COLUMN_SHIFT;
  }

  public static byte bias(int test) {
    return (byte) -((test >>> WRAP_BIT) & 1);
  }

  public static byte cut(int test) {
    return (byte) test;
  }

  /// 1 when a column's byte goes right, else 0.
  public static int side(int test, byte value) {
    return (cut(test) - (byte) (value - ((test >>> WRAP_BIT) & 1))) >>> 31;
  }

  /// A test for a lone row whose numeric columns are repeated from `wrappedStart` on with the bias
  /// of -1 added, which spares every test the addition.
  public static int forBiasedRow(int test, int wrappedStart) {
    return ((column(test) + (bias(test) == 0 ? 0 : wrappedStart)) << Byte.SIZE) | (test & 0xFF);
  }

  /// As [#side], for a test [#forBiasedRow].
  public static int sideInBiasedRow(int test, byte[] row) {
    return (cut(test) - row[test >>> Byte.SIZE]) >>> 31;
  }
}
