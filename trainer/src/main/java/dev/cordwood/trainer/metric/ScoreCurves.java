package dev.cordwood.trainer.metric;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.metric.AucState.Level;
import dev.cordwood.trainer.support.Checks;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/// The ROC, precision-recall and calibration curves of one class's scores, by the rows' weights.
/// Immutable. They are exact up to 100,000 distinct scores, as [Metrics#auc()] is.
public final class ScoreCurves {
  /// What comes of calling positive every row with at least some score. A share of no rows is NaN.
  ///
  /// @param score that score
  /// @param falsePositiveRate the share of the negative rows that are called positive
  /// @param recall the share of the positive rows that are, or the true positive rate
  /// @param precision the share of the rows called positive that are positive
  public record Point(double score, double falsePositiveRate, double recall, double precision) {}

  /// The rows whose probabilities lie in one range.
  ///
  /// @param meanPrediction the mean of their probabilities
  /// @param positiveShare the share of them that are positive
  /// @param weight their weight
  public record Bin(double meanPrediction, double positiveShare, double weight) {}

  /// From the lowest score up.
  private final List<Level> levels;

  private ScoreCurves(List<Level> levels) {
    this.levels = levels;
  }

  /// The curves of the rows that a state has seen so far.
  public static ScoreCurves of(AucState state) {
    return new ScoreCurves(state.levels());
  }

  /// A point for each distinct score, from the highest down.
  public List<Point> points() {
    double allNegatives = 0;
    double allPositives = 0;
    // Summed in the same order as below, so that the last point's shares are exactly 1.
    for (Level level : levels.reversed()) {
      allNegatives += level.negative();
      allPositives += level.positive();
    }
    List<Point> points = new ArrayList<>(levels.size());
    double negatives = 0;
    double positives = 0;
    for (Level level : levels.reversed()) {
      negatives += level.negative();
      positives += level.positive();
      points.add(
          new Point(
              level.score(),
              negatives / allNegatives,
              positives / allPositives,
              positives / (negatives + positives)));
    }
    return List.copyOf(points);
  }

  /// Cuts 0 to 1 into ranges of equal width, and gives those that hold rows, from the lowest up.
  ///
  /// @throws DataException if a score is no probability
  public List<Bin> calibration(int binCount) {
    Checks.atLeast("the number of bins", binCount, 1);
    double[] predicted = new double[binCount];
    double[] positives = new double[binCount];
    double[] weights = new double[binCount];
    for (Level level : levels) {
      if (level.score() < 0 || level.score() > 1) {
        throw new DataException("calibration needs probabilities, and a score is " + level.score());
      }
      int bin = Math.max(0, (int) Math.ceil(level.score() * binCount) - 1);
      double weight = level.negative() + level.positive();
      predicted[bin] += weight * level.score();
      positives[bin] += level.positive();
      weights[bin] += weight;
    }
    return IntStream.range(0, binCount)
        .filter(bin -> weights[bin] > 0)
        .mapToObj(
            bin ->
                new Bin(predicted[bin] / weights[bin], positives[bin] / weights[bin], weights[bin]))
        .toList();
  }

  /// The value of [Metrics#auc()], which is NaN unless both classes were met.
  public double auc() {
    double negatives = 0;
    double positives = 0;
    double rightPairs = 0;
    for (Level level : levels) {
      rightPairs += level.positive() * (negatives + level.negative() / 2);
      negatives += level.negative();
      positives += level.positive();
    }
    return rightPairs / (negatives * positives);
  }

  /// The value of [Metrics#averagePrecision()], which is NaN without a positive row.
  public double averagePrecision() {
    double negatives = 0;
    double positives = 0;
    double sum = 0;
    for (Level level : levels.reversed()) {
      negatives += level.negative();
      positives += level.positive();
      sum += level.positive() * (positives / (negatives + positives));
    }
    return sum / positives;
  }
}
