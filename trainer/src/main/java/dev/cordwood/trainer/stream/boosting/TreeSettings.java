package dev.cordwood.trainer.stream.boosting;

import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.stream.common.FadingMean;
import dev.cordwood.trainer.stream.common.RowRules;
import dev.cordwood.trainer.stream.common.RunningLoss;

/// What all trees of a `StreamingBooster` go by, with the settings that can change while it runs.
public final class TreeSettings {
  private static final double SHORT_MEMORY_RATIO = 64;

  final BoosterSettings settings;
  final boolean[] categorical;
  final double logRisk;
  final RunningLoss loss;

  /// What a leaf keeps of its sums with each row.
  final double longKeep;

  final double shortKeep;

  double l2;
  int maxDepth;
  double helpKeep = FadingMean.keepFor(1000);

  /// How many leaves of one tree may search for a split at a time.
  int trialsPerTree;

  TreeSettings(BoosterSettings settings, RowRules rules, RunningLoss loss) {
    this.settings = settings;
    this.categorical = rules.categorical;
    this.logRisk = -StrictMath.log1p(-settings.confidence());
    this.loss = loss;
    this.longKeep = FadingMean.keepFor(settings.leafHalfLife());
    this.shortKeep = FadingMean.keepFor(settings.leafHalfLife() / SHORT_MEMORY_RATIO);
    this.l2 = settings.l2();
    this.maxDepth = settings.maxDepth();
  }

  public double l2() {
    return l2;
  }

  public void setL2(double penalty) {
    l2 = penalty;
  }

  public int maxDepth() {
    return maxDepth;
  }

  public void setMaxDepth(int depth) {
    maxDepth = depth;
  }

  public void setHelpHalfLife(int rows) {
    helpKeep = FadingMean.keepFor(rows);
  }

  void shareMemoryAmong(int trees) {
    long trialBytes = settings.featuresPerTree() * GradientBins.mostBytes(settings.bins());
    trialsPerTree = Math.clamp(settings.maxBytes() / trees / trialBytes, 1, Integer.MAX_VALUE);
  }

  void write(StateWriter out) {
    out.writeDouble(l2);
    out.writeInt(maxDepth);
    out.writeDouble(helpKeep);
  }

  void read(StateReader in) {
    l2 = in.readDouble();
    maxDepth = in.readInt();
    helpKeep = in.readDouble();
  }
}
