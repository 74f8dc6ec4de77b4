package dev.cordwood.trainer.boost.grow;

import static dev.cordwood.kernels.train.CategoryGuards.CATEGORY_L2;
import static dev.cordwood.kernels.train.CategoryGuards.MAX_LEFT_CATEGORIES;
import static dev.cordwood.kernels.train.CategoryGuards.MIN_CATEGORY_ROWS;

import dev.cordwood.kernels.train.FeatureCuts;
import dev.cordwood.kernels.train.Histograms;
import java.util.List;

/// The first few categories in the order of their values. A split takes no more than these from
/// either end, so thousands of categories need no sort.
final class CategoryOrder {
  private static final int MAX_GROUP_ROWS = 100;

  private final long[] keys;
  private final int[] bins;
  private int size;

  private CategoryOrder(int limit) {
    keys = new long[limit];
    bins = new int[limit];
  }

  /// The fewest rows between two cuts of ordered categories, in a tree of this many rows. Small
  /// data could never split a category if groups were always of the full size.
  static int groupRows(long treeRows) {
    return Math.clamp(treeRows / MAX_GROUP_ROWS, 1, MAX_GROUP_ROWS);
  }

  /// The lowest and the highest of the categories that have enough rows. Their `sums` begin at
  /// `start`, and `all` is their total.
  static List<CategoryOrder> ends(
      long[] sums, int start, int binCount, GradientSums all, NewtonStep newton, int groupRows) {
    int minRows = Math.min(groupRows, MIN_CATEGORY_ROWS);
    // Among very many categories, most have few rows. As in LightGBM, a row then counts by its
    // hessian, so that a small category takes part once the model is sure of the other rows.
    boolean byHessian = binCount > FeatureCuts.MAX_BINS;
    double meanHessian = (double) all.hessian() / all.count();
    long least = byHessian ? Math.max(1, (long) ((minRows - 0.5) * meanHessian)) : minRows;
    int sizes = start + (byHessian ? Histograms.HESSIAN : Histograms.COUNT);
    int[] bins = new int[(int) Math.min(binCount, all.count() / Math.max(1, minRows - 1) + 1)];
    int count = 0;
    for (int bin = 0; bin < binCount && count < bins.length; bin++) {
      bins[count] = bin;
      count += sums[sizes + bin * Histograms.SUMS] >= least ? 1 : 0;
    }
    long[] keys = new long[count];
    for (int i = 0; i < count; i++) {
      keys[i] = keyOf(freeValue(newton, sums, start + bins[i] * Histograms.SUMS));
    }
    int limit = Math.min(MAX_LEFT_CATEGORIES, (count + 1) / 2);
    CategoryOrder lowest = new CategoryOrder(limit);
    CategoryOrder highest = new CategoryOrder(limit);
    for (int i = 0; i < count; i++) {
      lowest.offer(keys[i], bins[i]);
      highest.offer(~keys[count - 1 - i], bins[count - 1 - i]);
    }
    return List.of(lowest, highest);
  }

  private static double freeValue(NewtonStep newton, long[] sums, int at) {
    return newton.value(
        sums[at + Histograms.GRADIENT],
        sums[at + Histograms.HESSIAN],
        CATEGORY_L2,
        -Double.MAX_VALUE,
        Double.MAX_VALUE);
  }

  /// A key that orders values as [Double#compare] does. Its complement reverses the order.
  private static long keyOf(double value) {
    long bits = Double.doubleToLongBits(value);
    return bits ^ ((bits >> 63) >>> 1);
  }

  /// Among equal keys, the bin that was offered first comes first.
  private void offer(long key, int bin) {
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
