package dev.cordwood.trainer.tuning;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/// What a [CrossValidator] measured. It is immutable.
public final class CrossValidation {
  /// How one fold's model did on the rows that it did not learn from.
  ///
  /// @param number counts from 1
  /// @param trainingRows includes any that were held out to stop early or to calibrate
  /// @param validationRows the rows that were measured
  /// @param rounds the rounds that the model scored with
  /// @param metrics each value by its metric's name; NaN if it has none on these rows
  public record FoldScore(
      int number, int trainingRows, int validationRows, int rounds, Map<String, Double> metrics) {}

  private final List<FoldScore> folds;
  private final float[] predictions;
  private final int[] foldOfRow;

  CrossValidation(List<FoldScore> folds, float[] predictions, int[] foldOfRow) {
    this.folds = List.copyOf(folds);
    this.predictions = predictions;
    this.foldOfRow = foldOfRow;
  }

  /// In the order of their numbers.
  public List<FoldScore> folds() {
    return folds;
  }

  /// Each metric's mean over the folds in which it has a value, by its name.
  public Map<String, Double> means() {
    return summaries(Statistics::mean);
  }

  /// Each metric's sample standard deviation over the same folds.
  public Map<String, Double> standardDeviations() {
    return summaries(Statistics::deviation);
  }

  /// A copy of the out-of-fold predictions, row-major in the data's order: each row's is from the
  /// model that did not learn from it. They are NaN for a row that is in no fold.
  public float[] predictions() {
    return predictions.clone();
  }

  /// A copy of the number of the fold that measured each row. It is 0 for a row of weight 0, and by
  /// time for the earliest rows, which only ever train.
  public int[] foldOfRow() {
    return foldOfRow.clone();
  }

  /// The means.
  @Override
  public String toString() {
    return folds.size() + " folds: " + means();
  }

  private Map<String, Double> summaries(ToDoubleFunction<List<Double>> summary) {
    Map<String, Double> values = new LinkedHashMap<>();
    for (String name : folds.getFirst().metrics().keySet()) {
      List<Double> scores =
          folds.stream().map(fold -> fold.metrics().getOrDefault(name, Double.NaN)).toList();
      values.put(name, summary.applyAsDouble(scores));
    }
    return Collections.unmodifiableMap(values);
  }
}
