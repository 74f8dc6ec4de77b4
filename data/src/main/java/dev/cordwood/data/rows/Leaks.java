package dev.cordwood.data.rows;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/// Tells whether one feature alone gives the target away. Such a column, like the reason for a
/// cancellation, is mostly filled in after the outcome (target leakage), which no holdout reveals.
final class Leaks {
  /// Fewer rows may agree by chance.
  private static final int MIN_ROWS = 200;

  /// The same for the rows outside the commonest class, and the mean rows of a label.
  private static final int MIN_GROUP_ROWS = 20;

  private static final double MIN_CORRELATION = 0.9999;

  private final FeatureRows rows;
  private final float[] targets;
  private final int classCount;
  private final boolean isTelling;

  /// `classCount` is 0 for a regression.
  Leaks(LabelledTable.Batch sample, int classCount) {
    this.rows = sample.features();
    this.targets = sample.targets();
    this.classCount = classCount;
    this.isTelling =
        !rows.isSparse()
            && rows.width() > 1
            && targets.length == rows.rowCount()
            && targets.length >= MIN_ROWS
            && (classCount == 0 || targets.length - commonestClassRows() >= MIN_GROUP_ROWS);
  }

  boolean givesTargetAway(int feature, boolean isCategorical) {
    if (!isTelling) {
      return false;
    }
    if (classCount == 0) {
      return !isCategorical && Math.abs(correlation(feature)) >= MIN_CORRELATION;
    }
    return isCategorical ? labelsFixClass(feature) : rangesFixClass(feature);
  }

  private int commonestClassRows() {
    int[] counts = new int[classCount];
    for (float target : targets) {
      counts[(int) target]++;
    }
    return IntStream.of(counts).max().orElse(0);
  }

  /// A missing value counts as a label.
  private boolean labelsFixClass(int feature) {
    Map<Double, Float> classOf = new HashMap<>();
    for (int row = 0; row < targets.length; row++) {
      Float earlier = classOf.putIfAbsent(value(row, feature), targets[row]);
      if (earlier != null && earlier != targets[row]) {
        return false;
      }
    }
    return classOf.size() * MIN_GROUP_ROWS <= targets.length;
  }

  /// Whether no two classes overlap in their values, or share the missing ones.
  private boolean rangesFixClass(int feature) {
    DoubleSummaryStatistics[] ranges = new DoubleSummaryStatistics[classCount];
    Arrays.setAll(ranges, unused -> new DoubleSummaryStatistics());
    float classOfMissing = -1;
    for (int row = 0; row < targets.length; row++) {
      double value = value(row, feature);
      if (!Double.isNaN(value)) {
        DoubleSummaryStatistics other = ranges[((int) targets[row] + 1) % classCount];
        // Nearly every feature fails here within a few rows.
        if (value >= other.getMin() && value <= other.getMax()) {
          return false;
        }
        ranges[(int) targets[row]].accept(value);
      } else if (classOfMissing >= 0 && classOfMissing != targets[row]) {
        return false;
      } else {
        classOfMissing = targets[row];
      }
    }
    List<DoubleSummaryStatistics> ascending =
        Arrays.stream(ranges)
            .filter(range -> range.getCount() > 0)
            .sorted(Comparator.comparingDouble(DoubleSummaryStatistics::getMin))
            .toList();
    return IntStream.range(1, ascending.size())
        .allMatch(i -> ascending.get(i - 1).getMax() < ascending.get(i).getMin());
  }

  /// Pearson's; NaN if a value is missing, or either side is constant.
  private double correlation(int feature) {
    double meanValue = 0;
    double meanTarget = 0;
    for (int row = 0; row < targets.length; row++) {
      meanValue += value(row, feature);
      meanTarget += targets[row];
    }
    meanValue /= targets.length;
    meanTarget /= targets.length;
    double products = 0;
    double valueSquares = 0;
    double targetSquares = 0;
    for (int row = 0; row < targets.length; row++) {
      double value = value(row, feature) - meanValue;
      double target = targets[row] - meanTarget;
      products += value * target;
      valueSquares += value * value;
      targetSquares += target * target;
    }
    return products / Math.sqrt(valueSquares * targetSquares);
  }

  private double value(int row, int feature) {
    return rows.values()[row * rows.width() + feature];
  }
}
