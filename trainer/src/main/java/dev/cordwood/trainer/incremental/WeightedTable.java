package dev.cordwood.trainer.incremental;

import dev.cordwood.engine.model.Link;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/// The weighted rows that reach one node of a growing tree, with their class frequencies.
///
/// Each feature's rows are sorted once, missing values last. A table is a range of those orders,
/// and a split rearranges the range in place, so no node sorts or copies rows again.
final class WeightedTable {
  /// A nominal feature's codes, ascending, and the weight of each class under each.
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Histogram(double[] codes, double[][] classWeights) {}

  final RowList rows;
  final double[] classWeights;

  private final int[][] orders;
  private final int from;
  private final int to;

  /// Work space of all tables over the same rows.
  private final int[] branchOfRow;

  private final int[] moved;

  /// A table of some of the rows.
  WeightedTable(RowList rows, int[] members, int classCount) {
    this(
        rows,
        IntStream.range(0, rows.width)
            .mapToObj(feature -> sorted(rows, members, feature))
            .toArray(int[][]::new),
        0,
        members.length,
        classCount,
        new int[rows.size()],
        new int[members.length]);
  }

  private WeightedTable(
      RowList rows,
      int[][] orders,
      int from,
      int to,
      int classCount,
      int[] branchOfRow,
      int[] moved) {
    this.rows = rows;
    this.orders = orders;
    this.from = from;
    this.to = to;
    this.branchOfRow = branchOfRow;
    this.moved = moved;
    this.classWeights = new double[classCount];
    addWeights(0, 0, size(), classWeights);
  }

  int size() {
    return to - from;
  }

  /// The row at a place in a feature's order.
  int row(int feature, int place) {
    return orders[feature][from + place];
  }

  double value(int feature, int place) {
    return rows.value(row(feature, place), feature);
  }

  /// The number of rows that have a value, which come first.
  int knownCount(int feature) {
    int known = size();
    while (known > 0 && Double.isNaN(value(feature, known - 1))) {
      known--;
    }
    return known;
  }

  double missingWeight(int feature) {
    double weight = 0;
    for (int place = knownCount(feature); place < size(); place++) {
      weight += rows.weight(row(feature, place));
    }
    return weight;
  }

  /// The place after the last row that has the value at `start`.
  int endOfValue(int feature, int start) {
    double value = value(feature, start);
    int end = start + 1;
    while (end < size() && value(feature, end) == value) {
      end++;
    }
    return end;
  }

  /// Adds the weights of the rows at some places to their classes.
  void addWeights(int feature, int start, int end, double[] byClass) {
    for (int place = start; place < end; place++) {
      int row = row(feature, place);
      byClass[rows.label(row)] += rows.weight(row);
    }
  }

  Histogram histogram(int feature) {
    DoubleStream.Builder codes = DoubleStream.builder();
    List<double[]> weights = new ArrayList<>();
    int known = knownCount(feature);
    int start = 0;
    while (start < known) {
      int end = endOfValue(feature, start);
      codes.add(value(feature, start));
      weights.add(new double[classWeights.length]);
      addWeights(feature, start, end, weights.getLast());
      start = end;
    }
    return new Histogram(codes.build().toArray(), weights.toArray(double[][]::new));
  }

  /// Of equally heavy classes, the first.
  int majorityClass() {
    return Link.argmax(classWeights);
  }

  /// The weight of all other classes.
  double errorWeight() {
    int majority = majorityClass();
    double errors = 0;
    for (int label = 0; label < classWeights.length; label++) {
      errors += label == majority ? 0 : classWeights[label];
    }
    return errors;
  }

  /// Hands the rows to one table for each branch. This table keeps its rows but not their order.
  List<WeightedTable> partition(SplitNode split) {
    int[] starts = new int[(split.isNominal() ? split.codes.length : 2) + 1];
    for (int place = 0; place < size(); place++) {
      int row = row(split.feature, place);
      branchOfRow[row] = split.branchOf(rows.value(row, split.feature));
      starts[branchOfRow[row] + 1]++;
    }
    Arrays.parallelPrefix(starts, Integer::sum);
    for (int[] order : orders) {
      int[] next = starts.clone();
      for (int at = from; at < to; at++) {
        moved[next[branchOfRow[order[at]]]++] = order[at];
      }
      System.arraycopy(moved, 0, order, from, size());
    }
    return IntStream.range(1, starts.length)
        .mapToObj(
            end ->
                new WeightedTable(
                    rows,
                    orders,
                    from + starts[end - 1],
                    from + starts[end],
                    classWeights.length,
                    branchOfRow,
                    moved))
        .toList();
  }

  /// Sorts each row's number behind its value's rank, so that nothing is boxed.
  private static int[] sorted(RowList rows, int[] members, int feature) {
    double[] values = Arrays.stream(members).mapToDouble(row -> rows.value(row, feature)).toArray();
    Arrays.sort(values);
    long[] ranked = new long[members.length];
    for (int i = 0; i < members.length; i++) {
      long rank = Arrays.binarySearch(values, rows.value(members[i], feature));
      ranked[i] = (rank << Integer.SIZE) | members[i];
    }
    Arrays.sort(ranked);
    return Arrays.stream(ranked).mapToInt(each -> (int) each).toArray();
  }
}
