package dev.cordwood.trainer.stream.boosting;

import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.stream.hoeffding.FeatureStats;
import dev.cordwood.trainer.support.Float32Cuts;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// One feature's gradients in one leaf. The first different values that it meets become the edges
/// of its bins, so a deep leaf has fine bins just where its rows are, and no range is needed up
/// front.
final class GradientBins {
  /// A split, and the sums on its left.
  ///
  /// @param codes the categories that go left, or none for a threshold
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Cut(
      double gain,
      double threshold,
      double[] codes,
      boolean missingGoesLeft,
      double gradient,
      double hessian) {}

  // A bin is its edge, its gradient and its hessian. It holds the values up to the edge, or those
  // of one category. The two bins without an edge come first.
  private static final int FIELDS = 3;
  private static final int MISSING = 0;
  private static final int BEYOND = FIELDS;
  private static final int FIRST = 2 * FIELDS;

  private static final double[] NO_CODES = {};

  private double[] cells = new double[FIRST + 2 * FIELDS];
  private int edges;

  static long mostBytes(int bins) {
    return 2L * FeatureStats.OBJECT_BYTES + (bins + 1L) * FIELDS * Double.BYTES;
  }

  void add(double value, boolean isCategory, int bins, double gradient, double hessian) {
    int at = Double.isNaN(value) ? MISSING : binOf(value, isCategory, bins - 1);
    cells[at + 1] += gradient;
    cells[at + 2] += hessian;
  }

  /// The best cut whose sides each have `leastHessian`, or null. The sums are over all rows. Where
  /// no value was missing, one goes the way of an `absent` entry, or if that is NaN, of most
  /// weight.
  @Nullable Cut bestCut(
      boolean isCategory,
      double absent,
      double gradient,
      double hessian,
      double l2,
      double leastHessian) {
    int[] order = isCategory ? categoriesByValue(l2) : null;
    boolean hasMissing = cells[MISSING + 2] > 0;
    double whole = gradient * gradient / (hessian + l2);
    Cut best = null;
    // A number's missing values are tried on both sides. A category's go right with those beyond
    // the bins, which makes the two directions of the scan differ.
    for (int side = 0; side < (isCategory || hasMissing ? 2 : 1); side++) {
      boolean missingLeft = side == 1 && !isCategory;
      double leftGradient = missingLeft ? cells[MISSING + 1] : 0;
      double leftHessian = missingLeft ? cells[MISSING + 2] : 0;
      for (int i = 0; i < edges; i++) {
        int at = FIRST + FIELDS * (order == null ? i : order[side == 0 ? i : edges - 1 - i]);
        leftGradient += cells[at + 1];
        leftHessian += cells[at + 2];
        double rightGradient = gradient - leftGradient;
        double rightHessian = hessian - leftHessian;
        if (leftHessian < leastHessian || rightHessian < leastHessian) {
          continue;
        }
        double gain =
            leftGradient * leftGradient / (leftHessian + l2)
                + rightGradient * rightGradient / (rightHessian + l2)
                - whole;
        if (gain > (best == null ? 0 : best.gain)) {
          best =
              order == null
                  ? new Cut(
                      gain,
                      thresholdAfter(i),
                      NO_CODES,
                      hasMissing
                          ? missingLeft
                          : Double.isNaN(absent)
                              ? leftHessian >= rightHessian
                              : absent <= thresholdAfter(i),
                      leftGradient,
                      leftHessian)
                  : new Cut(
                      gain,
                      Double.NaN,
                      codes(order, side == 0 ? 0 : edges - 1 - i, i + 1),
                      false,
                      leftGradient,
                      leftHessian);
        }
      }
    }
    return best;
  }

  void write(StateWriter out) {
    out.writeDoubles(Arrays.copyOf(cells, FIRST + edges * FIELDS));
  }

  void read(StateReader in) {
    cells = in.readDoubles();
    edges = (cells.length - FIRST) / FIELDS;
    in.require(cells.length >= FIRST && cells.length % FIELDS == 0, "a histogram is cut short");
  }

  /// The last edge is taken to be as far from the next value as from the one before.
  private double thresholdAfter(int edge) {
    int at = FIRST + FIELDS * edge;
    double next =
        edge + 1 < edges
            ? cells[at + FIELDS]
            : edge > 0 ? 2 * cells[at] - cells[at - FIELDS] : Double.POSITIVE_INFINITY;
    return Float32Cuts.align(cells[at], cells[at], next);
  }

  private int binOf(double value, boolean isCategory, int maxEdges) {
    // The number of edges below the value, without a branch that the data decides.
    int below = 0;
    for (int span = edges; span > 0; ) {
      int half = span >>> 1;
      below += cells[FIRST + FIELDS * (below + half)] < value ? span - half : 0;
      span = half;
    }
    int at = FIRST + FIELDS * below;
    if (edges == maxEdges && !isCategory) {
      return below == edges ? BEYOND : at;
    }
    if (below < edges && cells[at] == value) {
      return at;
    }
    if (edges == maxEdges) {
      return BEYOND;
    }
    // Every earlier value is an edge itself, so no sum has to be divided.
    int end = FIRST + FIELDS * edges++;
    if (end == cells.length) {
      cells = Arrays.copyOf(cells, FIRST + FIELDS * Math.min(maxEdges, 4 * edges));
    }
    System.arraycopy(cells, at, cells, at + FIELDS, end - at);
    cells[at] = value + 0.0;
    cells[at + 1] = 0;
    cells[at + 2] = 0;
    return at;
  }

  /// The best set of categories is a run from one end of this order.
  private int[] categoriesByValue(double l2) {
    double[] values = new double[edges];
    int[] order = new int[edges];
    for (int i = 0; i < edges; i++) {
      values[i] = cells[FIRST + FIELDS * i + 1] / (cells[FIRST + FIELDS * i + 2] + l2);
      int at = i;
      for (; at > 0 && values[order[at - 1]] > values[i]; at--) {
        order[at] = order[at - 1];
      }
      order[at] = i;
    }
    return order;
  }

  private double[] codes(int[] order, int from, int count) {
    double[] codes = new double[count];
    Arrays.setAll(codes, i -> cells[FIRST + FIELDS * order[from + i]]);
    return codes;
  }
}
