package dev.cordwood.trainer.data;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/// Sorts [RowUnits] by their targets, so that each holdout or fold can get its share of each.
final class Strata {
  private static final int NUMERIC_STRATA = 10;

  private Strata() {}

  /// The `units` of each stratum, in their given order, with the smallest stratum first. A unit
  /// belongs to the rarest stratum of its rows.
  static List<int[]> of(int[] units, int[] unitOfRow, Labels labels, boolean classes) {
    int[] ofRow =
        !classes ? tenths(labels) : labels.width() > 1 ? rarestLabels(labels) : classes(labels);
    int[] counts = new int[Arrays.stream(ofRow).max().orElseThrow() + 1];
    weighted(labels).forEach(row -> counts[ofRow[row]]++);
    int[] ofUnit = new int[Arrays.stream(unitOfRow).max().orElseThrow() + 1];
    Arrays.fill(ofUnit, -1);
    weighted(labels)
        .forEach(
            row -> {
              int unit = unitOfRow[row];
              if (ofUnit[unit] < 0 || counts[ofRow[row]] < counts[ofUnit[unit]]) {
                ofUnit[unit] = ofRow[row];
              }
            });
    Map<Integer, IntStream.Builder> members = new TreeMap<>();
    for (int unit : units) {
      members.computeIfAbsent(ofUnit[unit], unused -> IntStream.builder()).add(unit);
    }
    return members.values().stream()
        .map(stratum -> stratum.build().toArray())
        .sorted(Comparator.comparingInt(stratum -> stratum.length))
        .toList();
  }

  /// A probability counts as the nearer class.
  private static int[] classes(Labels labels) {
    return IntStream.range(0, labels.rowCount())
        .map(row -> Math.round(labels.targets()[row]))
        .toArray();
  }

  /// Rows without any label are one more stratum.
  private static int[] rarestLabels(Labels labels) {
    int width = labels.width();
    float[] targets = labels.targets();
    int[] counts = new int[width];
    for (int i = 0; i < targets.length; i++) {
      counts[i % width] += labels.weight(i / width) > 0 ? Math.round(targets[i]) : 0;
    }
    int[] rarest = new int[labels.rowCount()];
    Arrays.fill(rarest, width);
    for (int i = 0; i < targets.length; i++) {
      int row = i / width;
      if (Math.round(targets[i]) == 1
          && (rarest[row] == width || counts[i % width] < counts[rarest[row]])) {
        rarest[row] = i % width;
      }
    }
    return rarest;
  }

  /// By the first target.
  private static int[] tenths(Labels labels) {
    double[] sorted =
        weighted(labels)
            .mapToDouble(row -> labels.targets()[row * labels.width()])
            .sorted()
            .toArray();
    int[] tenths = new int[labels.rowCount()];
    for (int tenth = 1; tenth < NUMERIC_STRATA && sorted.length > 0; tenth++) {
      double edge = sorted[(int) ((sorted.length - 1L) * tenth / NUMERIC_STRATA)];
      for (int row = 0; row < tenths.length; row++) {
        tenths[row] += labels.targets()[row * labels.width()] > edge ? 1 : 0;
      }
    }
    return tenths;
  }

  private static IntStream weighted(Labels labels) {
    return IntStream.range(0, labels.rowCount()).filter(row -> labels.weight(row) > 0);
  }
}
