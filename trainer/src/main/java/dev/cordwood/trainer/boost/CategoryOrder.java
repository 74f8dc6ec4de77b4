package dev.cordwood.trainer.boost;

/// The first few categories in the order of their values. A split takes no more than these from
/// either end, so thousands of categories need no sort.
final class CategoryOrder {
  private final long[] keys;
  private final int[] bins;
  private int size;

  CategoryOrder(int limit) {
    keys = new long[limit];
    bins = new int[limit];
  }

  /// A key that orders values as [Double#compare] does. Its complement reverses the order.
  static long keyOf(double value) {
    long bits = Double.doubleToLongBits(value);
    return bits ^ ((bits >> 63) >>> 1);
  }

  /// Among equal keys, the bin that was offered first comes first.
  void offer(long key, int bin) {
    if (size == keys.length && key >= keys[size - 1]) {
      return;
    }
    int at = size < keys.length ? size++ : size - 1;
    for (; at > 0 && keys[at - 1] > key; at--) {
      keys[at] = keys[at - 1];
      bins[at] = bins[at - 1];
    }
    keys[at] = key;
    bins[at] = bin;
  }

  int size() {
    return size;
  }

  int bin(int place) {
    return bins[place];
  }
}
