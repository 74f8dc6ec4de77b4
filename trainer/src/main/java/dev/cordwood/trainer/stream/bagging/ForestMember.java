package dev.cordwood.trainer.stream.bagging;

import dev.cordwood.kernels.train.Draws;
import dev.cordwood.trainer.drift.DriftDetector;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.stream.common.RowRules;
import org.jspecify.annotations.Nullable;

/// One place in an `AdaptiveRandomForest`: the learner that votes from it, the successor that
/// trains in the background after a warning, and the detectors that watch the first one's errors.
final class ForestMember {
  private final ForestSettings settings;
  private final RowRules rules;
  private final long key;
  private final MemberScore score;

  private BaseLearner learner;
  private @Nullable BaseLearner successor;
  private DriftDetector warnings;
  private DriftDetector drifts;

  private long warningCount;
  private long driftCount;

  ForestMember(ForestSettings settings, RowRules rules, int place) {
    this.settings = settings;
    this.rules = rules;
    this.key = Draws.bits(settings.tree().seed(), place);
    this.score = settings.tree().regression() ? new MemberScore.Errors() : new MemberScore.Hits();
    this.learner = newLearner();
    this.warnings = settings.warnings().fresh();
    this.drifts = settings.drifts().fresh();
  }

  void read(StateReader in) {
    learner = BaseLearner.read(in, settings, rules);
    successor = in.readBoolean() ? BaseLearner.read(in, settings, rules) : null;
    warnings = DriftDetector.fromBytes(in.readBytes());
    drifts = DriftDetector.fromBytes(in.readBytes());
    score.read(in);
    warningCount = in.readLong();
    driftCount = in.readLong();
  }

  void write(StateWriter out) {
    learner.write(out);
    out.writeBoolean(successor != null);
    if (successor != null) {
      successor.write(out);
    }
    out.writeBytes(warnings.toBytes());
    out.writeBytes(drifts.toBytes());
    score.write(out);
    out.writeLong(warningCount);
    out.writeLong(driftCount);
  }

  BaseLearner learner() {
    return learner;
  }

  double merit() {
    return score.merit();
  }

  long warningCount() {
    return warningCount;
  }

  long driftCount() {
    return driftCount;
  }

  void check(double[] row, double target) {
    learner.check(row, target);
    if (successor != null) {
      successor.check(row, target);
    }
  }

  /// `rowNumber` picks the draw of how often the row counts here.
  void learn(double[] row, double target, double weight, long rowNumber, PoissonDraws poisson) {
    int repeats = poisson.at(Draws.unit(key, rowNumber));
    // A regression that has seen no row is off by the whole target, which says nothing of it.
    boolean isBlind = settings.tree().regression() && learner.rowCount() == 0;
    double predicted = learner.learn(row, target, repeats * weight);
    if (isBlind) {
      return;
    }
    double error = score.add(predicted, target, weight);
    if (repeats == 0) {
      return;
    }
    if (successor != null) {
      successor.learn(row, target, repeats * weight);
    }
    // Fewer errors are a change too, but no reason to start over.
    if (warnings.add(error) == DriftDetector.Change.RISE) {
      warningCount++;
      successor = newLearner();
      warnings = warnings.fresh();
    }
    if (drifts.add(error) == DriftDetector.Change.RISE) {
      driftCount++;
      learner = successor != null ? successor : newLearner();
      successor = null;
      warnings = warnings.fresh();
      drifts = drifts.fresh();
      score.clear();
    }
  }

  private BaseLearner newLearner() {
    return BaseLearner.create(settings, rules, Draws.bits(~key, warningCount + driftCount));
  }
}
