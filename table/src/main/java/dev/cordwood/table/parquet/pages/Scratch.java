package dev.cordwood.table.parquet.pages;

/// The arrays that a thread needs only while it decodes, and so shares between all columns.
public final class Scratch {
  /// About what one holds for pages of the usual size.
  public static final int USUAL_BYTES = 1 << 20;

  /// A larger array is not kept.
  private static final int MAX_KEPT_BYTES = 2 << 20;

  public final LeafCells cells = new LeafCells();
  private byte[] stored = {};
  private int[] ids = {};
  private double[] numbers = {};

  public double[] numbers(int count) {
    numbers = count <= numbers.length ? numbers : new double[count];
    return numbers;
  }

  /// The dictionary ids that were read last.
  public int[] ids() {
    return ids;
  }

  int[] ids(int count) {
    ids = count <= ids.length ? ids : new int[count];
    return ids;
  }

  byte[] stored(int length) {
    if (length > MAX_KEPT_BYTES) {
      return new byte[length];
    }
    stored = length <= stored.length ? stored : new byte[length + length / 8];
    return stored;
  }
}
