package dev.cordwood.trainer.boost;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.loss.FittedLoss;
import dev.cordwood.trainer.metric.Metric;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/// A run's validation metric round by round, its best round, and whether the run should stop.
public final class EarlyStopping {
  private final Metric<?> metric;
  private final int patience;
  private final List<Double> values = new ArrayList<>();
  private int bestRounds;

  public EarlyStopping(GbdtSettings settings, FittedLoss loss) {
    this.metric = Objects.requireNonNullElseGet(settings.metric(), loss.function()::metric);
    this.patience = settings.patience();
  }

  public Metric<?> metric() {
    return metric;
  }

  /// Takes the metric of some validation rows, such as before the first round.
  ///
  /// @throws DataException if it has no value
  public static void requireMeasurable(Metric<?> metric, double value) {
    if (Double.isNaN(value)) {
      throw new DataException(
          metric.name()
              + " has no value on the validation rows; they may be too few, or all of one class");
    }
  }

  /// Takes the metric after the next round.
  public void add(double value) {
    values.add(value);
    if (patience > 0 && (bestRounds == 0 || isBetter(value, values.get(bestRounds - 1)))) {
      bestRounds = values.size();
    }
  }

  /// The metric after each round; none in a run without validation rows.
  public List<Double> values() {
    return List.copyOf(values);
  }

  /// 0 without early stopping.
  public int bestRounds() {
    return bestRounds;
  }

  public boolean hasStalled() {
    return patience > 0 && values.size() - bestRounds >= patience;
  }

  private boolean isBetter(double value, double best) {
    return metric.higherIsBetter() ? value > best : value < best;
  }
}
