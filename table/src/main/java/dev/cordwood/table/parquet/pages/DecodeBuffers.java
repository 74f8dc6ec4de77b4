package dev.cordwood.table.parquet.pages;

/// The arrays that a thread needs only while it decodes, and so shares between all columns.
public final class DecodeBuffers {
  /// About what one holds for pages of the usual size.
  public static final int USUAL_BYTES = 1 << 20;

  /// A larger array is not kept.
  private static final int MAX_KEPT_BYTES = 2 << 20;

  /// What was last read of a flat leaf.
  public final LeafValues values = new LeafValues();

  public final NullRows nulls = new NullRows();
  final LeafBuffers buffers;
  private byte[] dictionaryPage = {};
  private byte[] stored = {};
  private int[] ids = {};
  private double[] numbers = {};

  public DecodeBuffers(LeafBuffers buffers) {
    this.buffers = buffers;
  }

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
    byte[] array = atLeast(length, stored);
    stored = length <= MAX_KEPT_BYTES ? array : stored;
    return array;
  }

  byte[] dictionaryPage(int length) {
    byte[] array = atLeast(length, dictionaryPage);
    dictionaryPage = length <= MAX_KEPT_BYTES ? array : dictionaryPage;
    return array;
  }

  /// Leaves room for the next page to be a little longer.
  static byte[] atLeast(int length, byte[] array) {
    return length <= array.length ? array : new byte[length + Math.min(length / 16, 1 << 16)];
  }
}
