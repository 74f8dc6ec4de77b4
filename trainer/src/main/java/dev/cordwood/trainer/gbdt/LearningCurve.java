package dev.cordwood.trainer.gbdt;

import dev.cordwood.kernels.train.cpu.BinnedScorer;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.boost.EarlyStopping;
import dev.cordwood.trainer.boost.ForestFrame;
import dev.cordwood.trainer.boost.GbdtSettings;
import dev.cordwood.trainer.boost.GrownTree;
import dev.cordwood.trainer.data.BinnedRows;
import dev.cordwood.trainer.data.Labels;
import dev.cordwood.trainer.data.Observations;
import dev.cordwood.trainer.loss.Quantiles;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.support.ResultParts;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// Follows a run on the rows that it does not learn from: the metric of each round, the best round,
/// and the calibration rows' margins there.
final class LearningCurve {
  /// Rows whose margins keep up with the trees.
  private record HeldOutMargins(Labels labels, BinnedScorer scorer, FloatBuffer margins) {
    void add(List<GrownTree> trees) {
      trees.forEach(tree -> scorer.add(tree.binned(), margins.array()));
    }
  }

  private final GbdtSettings settings;
  private final EarlyStopping stopping;
  private final ForestFrame frame;
  private final ResultParts parts;
  private final @Nullable Labels training;
  private final @Nullable HeldOutMargins validation;
  private final @Nullable HeldOutMargins calibration;
  private final List<Round> rounds = new ArrayList<>();

  /// The calibration rows' margins after the rounds that the forest will be scored with.
  private float[] calibrated;

  LearningCurve(GbdtSettings settings, RunData data, boolean trackTraining, ThreadTeam team) {
    Function<BinnedRows, HeldOutMargins> watch =
        rows ->
            new HeldOutMargins(
                rows.labels(),
                new BinnedScorer(rows.matrix(), team),
                FloatBuffer.wrap(data.startingMargins(rows)));
    this.settings = settings;
    this.stopping = new EarlyStopping(settings, data.loss());
    this.frame = data.frame();
    this.parts =
        data.loss().function() instanceof Quantiles(List<Double> quantiles)
            ? new ResultParts(quantiles, false)
            : ResultParts.WHOLE;
    this.training = trackTraining ? data.measuredLabels() : null;
    this.validation = data.validation().map(watch).orElse(null);
    this.calibration = data.calibration().map(watch).orElse(null);
    this.calibrated = calibration == null ? new float[0] : calibration.margins().array().clone();
    if (validation != null) {
      EarlyStopping.requireMeasurable(
          metric(), measure(validation.margins().array(), validation.labels(), 0));
    }
  }

  Round add(List<GrownTree> trees, Supplier<float[]> trainingMargins) {
    int number = rounds.size() + 1;
    OptionalDouble validated = OptionalDouble.empty();
    if (validation != null) {
      validation.add(trees);
      validated =
          OptionalDouble.of(measure(validation.margins().array(), validation.labels(), number));
    }
    Round round =
        new Round(
            number,
            training == null
                ? OptionalDouble.empty()
                : OptionalDouble.of(measure(trainingMargins.get(), training, number)),
            validated);
    rounds.add(round);
    validated.ifPresent(stopping::add);
    if (calibration != null) {
      calibration.add(trees);
      if (settings.patience() == 0 || bestRounds() == round.number()) {
        calibrated = calibration.margins().array().clone();
      }
    }
    return round;
  }

  Metric<?> metric() {
    return stopping.metric();
  }

  List<Round> rounds() {
    return List.copyOf(rounds);
  }

  /// 0 without early stopping.
  int bestRounds() {
    return stopping.bestRounds();
  }

  boolean hasStalled() {
    return stopping.hasStalled();
  }

  float[] calibrationMargins() {
    return calibrated;
  }

  private double measure(float[] margins, Labels labels, int roundCount) {
    float[] predictions = parts.forMetric(metric(), frame.predictions(margins, roundCount));
    return new Observations(predictions, labels).measure(metric());
  }
}
