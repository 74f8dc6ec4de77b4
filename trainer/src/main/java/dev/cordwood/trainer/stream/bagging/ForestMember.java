package dev.cordwood.trainer.stream.bagging;

import dev.cordwood.kernels.train.Draws;
import dev.cordwood.trainer.drift.DriftDetector;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.stream.common.RowRules;
import org.jspecify.annotations.Nullable;

/// One place in an [AdaptiveRandomForest]: the learner that votes from it, the successor that
/// trains in the background after a warning, and the detectors that watch the first one's errors.
final class ForestMember {
  private final ForestSettings settings;
  private final RowRules rules;
  private final long key;

  private BaseLearner learner;
  private @Nullable BaseLearner successor;
  private DriftDetector warnings;
  private DriftDetector drifts;

  // The learner's record.
  private double tested;
  private double right;

  private long warningCount;
  private long driftCount;

  ForestMember(ForestSettings settings, RowRules rules, int place) {
    this.settings = settings;
    this.rules = rules;
    this.key = Draws.bits(settings.tree().seed(), place);
    this.learner = newLearner();
    this.warnings = settings.warnings().fresh();
    this.drifts = settings.drifts().fresh();
  }

  void read(StateReader in) {
    learner = BaseLearner.read(in, settings, rules);
    successor = in.readBoolean() ? BaseLearner.read(in, settings, rules) : null;
    warnings = DriftDetector.fromBytes(in.readBytes());
    drifts = DriftDetector.fromBytes(in.readBytes());
    tested = in.readDouble();
    right = in.readDouble();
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
    out.writeDouble(tested);
    out.writeDouble(right);
    out.writeLong(warningCount);
    out.writeLong(driftCount);
  }

  BaseLearner learner() {
    return learner;
  }

  /// 0 before the learner's first row.
  double accuracy() {
    return tested == 0 ? 0 : right / tested;
  }

  long warningCount() {
    return warningCount;
  }

  long driftCount() {
    return driftCount;
  }

  void check(double[] row, int label) {
    learner.check(row, label);
    if (successor != null) {
      successor.check(row, label);
    }
  }

  /// `rowNumber` picks the draw of how often the row counts here.
  void learn(double[] row, int label, double weight, long rowNumber, PoissonDraws poisson) {
    int repeats = poisson.at(Draws.unit(key, rowNumber));
    boolean isRight = learner.learn(row, label, repeats * weight) == label;
    tested += weight;
    right += isRight ? weight : 0;
    if (repeats == 0) {
      return;
    }
    if (successor != null) {
      successor.learn(row, label, repeats * weight);
    }
    // Fewer errors are a change too, but no reason to start over.
    if (warnings.add(isRight ? 0 : 1) == DriftDetector.Change.RISE) {
      warningCount++;
      successor = newLearner();
      warnings = warnings.fresh();
    }
    if (drifts.add(isRight ? 0 : 1) == DriftDetector.Change.RISE) {
      driftCount++;
      learner = successor != null ? successor : newLearner();
      successor = null;
      warnings = warnings.fresh();
      drifts = drifts.fresh();
      tested = 0;
      right = 0;
    }
  }

  private BaseLearner newLearner() {
    return BaseLearner.create(settings, rules, Draws.bits(~key, warningCount + driftCount));
  }
}
