package dev.cordwood.trainer.gbdt;

import dev.cordwood.engine.model.Interval;
import dev.cordwood.engine.model.Link;
import dev.cordwood.kernels.layout.Precision;
import dev.cordwood.kernels.train.cpu.BinnedScorer;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.boost.EarlyStopping;
import dev.cordwood.trainer.boost.GbdtSettings;
import dev.cordwood.trainer.boost.GrownTree;
import dev.cordwood.trainer.data.BinnedRows;
import dev.cordwood.trainer.data.Labels;
import dev.cordwood.trainer.data.Observations;
import dev.cordwood.trainer.data.Predictions;
import dev.cordwood.trainer.metric.Metric;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Follows a run on the rows that it does not learn from: the metric of each round, the best round,
/// and the interval that holds there.
final class LearningCurve {
  /// Rows whose margins keep up with the trees.
  private record HeldOutMargins(Labels labels, BinnedScorer scorer, FloatBuffer margins) {
    void add(List<GrownTree> trees) {
      trees.forEach(tree -> scorer.add(tree.binned(), margins.array()));
    }
  }

  private final GbdtSettings settings;
  private final EarlyStopping stopping;
  private final Link link;
  private final int outputs;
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
    this.link = data.frame().objective().link();
    this.outputs = data.loss().outputCount();
    this.training = trackTraining ? data.trainingLabels() : null;
    this.validation = data.validation().map(watch).orElse(null);
    this.calibration = data.calibration().map(watch).orElse(null);
    this.calibrated = calibration == null ? new float[0] : calibration.margins().array().clone();
    if (validation != null) {
      stopping.requireMeasurable(measure(validation.margins().array(), validation.labels()));
    }
  }

  Round add(List<GrownTree> trees, Supplier<float[]> trainingMargins) {
    OptionalDouble validated = OptionalDouble.empty();
    if (validation != null) {
      validation.add(trees);
      validated = OptionalDouble.of(measure(validation.margins().array(), validation.labels()));
    }
    Round round =
        new Round(
            rounds.size() + 1,
            training == null
                ? OptionalDouble.empty()
                : OptionalDouble.of(measure(trainingMargins.get(), training)),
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

  Optional<Interval> interval() {
    if (calibration == null) {
      return Optional.empty();
    }
    float[] residuals = observe(calibrated, calibration.labels()).residuals();
    double[] sorted =
        IntStream.range(0, residuals.length)
            .mapToDouble(row -> Math.abs(residuals[row]))
            .sorted()
            .toArray();
    return Optional.of(
        new Interval(
            settings.coverage(),
            sorted[HeldOut.conformalRank(sorted.length, settings.coverage()) - 1]));
  }

  private double measure(float[] margins, Labels labels) {
    return observe(margins, labels).measure(metric());
  }

  private Observations observe(float[] margins, Labels labels) {
    return new Observations(Predictions.of(margins, outputs, 1, link, Precision.FLOAT32), labels);
  }
}
