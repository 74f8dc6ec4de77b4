package dev.cordwood.trainer.stream.boosting;

import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.stream.common.FadingMean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// One step of boosting for one output: its tree, and after a drift a challenger that learns the
/// same gradients from nothing and takes over if it comes to fit them better.
public final class BoostingStep {
  private static final int MIN_CHALLENGE_ROWS = 150;
  private static final int MAX_CHALLENGE_ROWS = 1500;
  private static final double LEAD_KEEP = FadingMean.keepFor(150);

  private GradientTree tree;
  private @Nullable GradientTree challenger;

  /// By how much the tree has lowered the loss of late.
  private final FadingMean help = new FadingMean();

  /// By how much more the challenger would have.
  private final FadingMean lead = new FadingMean();

  /// For `RunningLoss.gradientScale`.
  private final FadingMean residuals = new FadingMean();

  // The row in hand, between being traced and being learned.
  private int leaf;
  private double value;
  private double residual;
  private double gradient;
  private double hessian;

  BoostingStep(GradientTree tree) {
    this.tree = tree;
  }

  static BoostingStep read(StateReader in, TreeSettings treeSettings) {
    BoostingStep step = new BoostingStep(GradientTree.read(in, treeSettings));
    step.challenger = in.readBoolean() ? GradientTree.read(in, treeSettings) : null;
    step.help.read(in);
    step.lead.read(in);
    step.residuals.read(in);
    return step;
  }

  void write(StateWriter out) {
    tree.write(out);
    out.writeBoolean(challenger != null);
    if (challenger != null) {
      challenger.write(out);
    }
    help.write(out);
    lead.write(out);
    residuals.write(out);
  }

  public GradientTree tree() {
    return tree;
  }

  double help() {
    return help.mean();
  }

  /// Notes a row's derivatives at the margin before this step, and returns the tree's value for it.
  /// Nothing is learned yet.
  double trace(double[] row, double rowResidual, double rowGradient, double rowHessian) {
    residual = rowResidual;
    gradient = rowGradient;
    hessian = rowHessian;
    leaf = tree.leafOf(row);
    value = tree.value(leaf);
    return value;
  }

  /// Learns the traced row, and returns whether the challenger has taken over.
  boolean learn(double[] row, double weight, TreeSettings treeSettings) {
    gradient *= treeSettings.loss.gradientScale(residual, residuals);
    double saved = weight * saving(value);
    help.add(saved, treeSettings.helpKeep);
    tree.learn(leaf, row, weight * gradient, weight * hessian, weight);
    GradientTree candidate = challenger;
    if (candidate == null) {
      return false;
    }
    int candidateLeaf = candidate.leafOf(row);
    lead.add(weight * saving(candidate.value(candidateLeaf)) - saved, LEAD_KEEP);
    candidate.learn(candidateLeaf, row, weight * gradient, weight * hessian, weight);
    if (candidate.rowCount() >= MIN_CHALLENGE_ROWS && lead.mean() > 0) {
      replace(candidate);
      return true;
    }
    challenger = candidate.rowCount() < MAX_CHALLENGE_ROWS ? candidate : null;
    return false;
  }

  /// A challenge that is under way goes on.
  void challenge(Supplier<GradientTree> newTree) {
    if (challenger == null) {
      challenger = newTree.get();
      lead.clear();
    }
  }

  void replace(GradientTree next) {
    tree = next;
    challenger = null;
    help.clear();
  }

  /// What a step saves of the traced row's loss, to second order.
  private double saving(double step) {
    return -step * (gradient + 0.5 * hessian * step);
  }
}
