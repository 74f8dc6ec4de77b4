package dev.cordwood.trainer.gbdt;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.model.Interval;
import dev.cordwood.kernels.train.cpu.BinnedScorer;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.boost.Calibrator;
import dev.cordwood.trainer.boost.GbdtSettings;
import dev.cordwood.trainer.boost.GrownTree;
import dev.cordwood.trainer.boost.OutOfBag;
import dev.cordwood.trainer.boost.Provenance;
import dev.cordwood.trainer.boost.RunTrees;
import dev.cordwood.trainer.data.Labels;
import dev.cordwood.trainer.data.Observations;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// A run's trees so far with what was measured of them, and the forest that they make.
final class RunResult {
  final LearningCurve curve;

  private final GbdtSettings settings;
  private final RunData data;
  private final ThreadTeam team;
  private final RunTrees trees = new RunTrees();
  private final @Nullable OutOfBag outOfBag;

  RunResult(GbdtSettings settings, RunData data, boolean trackTraining, ThreadTeam team) {
    this.settings = settings;
    this.data = data;
    this.team = team;
    this.curve = new LearningCurve(settings, data, trackTraining, team);
    this.outOfBag =
        settings.bagging()
            ? new OutOfBag(
                data.rows().matrix(),
                data.measuredLabels(),
                data.loss().outputCount(),
                settings.sampling(),
                team)
            : null;
  }

  Round add(List<GrownTree> grown, Supplier<float[]> trainingMargins) {
    Round round = curve.add(grown, trainingMargins);
    if (outOfBag != null) {
      outOfBag.add(trees.roundCount(), grown);
    }
    trees.add(grown);
    return round;
  }

  int roundCount() {
    return trees.roundCount();
  }

  boolean isDone() {
    return roundCount() >= settings.rounds() || curve.hasStalled();
  }

  OptionalDouble outOfBag() {
    double value =
        outOfBag == null ? Double.NaN : outOfBag.observe(data.frame()).measure(curve.metric());
    return Double.isNaN(value) ? OptionalDouble.empty() : OptionalDouble.of(value);
  }

  /// With its calibration and its interval.
  Forest forest() {
    boolean constantWidth = settings.constantWidth() || data.followsFirstRelease();
    Optional<Interval> interval =
        intervalFit().map(fit -> constantWidth ? fit.constant() : fit.byRow(data, fitted(), team));
    return data.frame()
        .build(trees, provenance(), data.loss().attributes(), interval, calibrator());
  }

  /// A run goes on from the leaves as they were grown, so a checkpoint is not calibrated. Its
  /// interval has a constant width, which takes no time to find.
  Forest checkpoint(Map<String, String> marks) {
    Optional<Interval> interval = intervalFit().map(IntervalFit::constant);
    Map<String, String> attributes = new HashMap<>(marks);
    attributes.putAll(data.loss().attributes());
    return data.frame().build(trees, provenance(), attributes, interval, Optional.empty());
  }

  void clear() {
    trees.clear();
  }

  private Optional<IntervalFit> intervalFit() {
    return settings.coverage() == 0
        ? Optional.empty()
        : Optional.of(
            new IntervalFit(settings, observe(curve.calibrationMargins(), calibrationLabels())));
  }

  private Optional<Calibrator> calibrator() {
    Supplier<ProbabilityFit> fit =
        () -> new ProbabilityFit(data.loss(), curve.calibrationMargins(), calibrationLabels());
    return switch (settings.calibration()) {
      case NONE -> Optional.empty();
      case SIGMOID ->
          Optional.of(fit.get().sigmoid(settings.bagging() ? Math.max(1, scoredRounds()) : 1));
      case ISOTONIC -> Optional.of(fit.get().isotonic());
    };
  }

  /// The predictions for the training rows. A random forest knows those by heart, so they come from
  /// the trees that did not see them.
  private Observations fitted() {
    if (settings.bagging()) {
      return requireNonNull(outOfBag).observe(data.frame());
    }
    float[] margins = data.startingMargins(data.rows());
    BinnedScorer scorer = new BinnedScorer(data.rows().matrix(), team);
    for (int round = 0; round < scoredRounds(); round++) {
      scorer.add(data.rows().bins().tree(0, trees.nodes(round, 0)), margins);
    }
    return observe(margins, data.measuredLabels());
  }

  private Observations observe(float[] margins, Labels labels) {
    return new Observations(data.frame().predictions(margins, scoredRounds()), labels);
  }

  private Labels calibrationLabels() {
    return data.calibration().orElseThrow().labels();
  }

  private int scoredRounds() {
    return curve.bestRounds() == 0 ? roundCount() : curve.bestRounds();
  }

  private Provenance provenance() {
    return new Provenance(
        settings,
        data.describe(),
        data.describeBase(),
        roundCount(),
        curve.hasStalled()
            ? Provenance.End.EARLY_STOPPING
            : isDone() ? Provenance.End.ALL_ROUNDS : Provenance.End.UNFINISHED,
        curve.bestRounds(),
        curve.metric().name(),
        curve.rounds().stream()
            .flatMapToDouble(round -> round.validation().stream())
            .boxed()
            .toList(),
        outOfBag());
  }
}
