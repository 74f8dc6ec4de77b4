package dev.cordwood.trainer.stream;

import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// One step of boosting for one output: its tree, and after a drift a challenger that learns the
/// same gradients from nothing and takes over if it comes to fit them better.
final class Stage {
  private static final int MIN_CHALLENGE_ROWS = 150;
  private static final int MAX_CHALLENGE_ROWS = 1500;
  private static final double LEAD_KEEP = Fading.keepFor(150);

  private GradientTree tree;
  private @Nullable GradientTree challenger;

  /// By how much the tree has lowered the loss of late.
  private final Fading help = new Fading();

  /// By how much more the challenger would have.
  private final Fading lead = new Fading();

  /// For [RunningLoss#gradientScale].
  private final Fading residuals = new Fading();

  // The row in hand, between being traced and being learned.
  private int leaf;
  private double value;
  private double residual;
  private double gradient;
  private double hessian;

  Stage(GradientTree tree) {
    this.tree = tree;
  }

  static Stage read(StateReader in, Growth growth) {
    Stage stage = new Stage(GradientTree.read(in, growth));
    stage.challenger = in.readBoolean() ? GradientTree.read(in, growth) : null;
    stage.help.read(in);
    stage.lead.read(in);
    stage.residuals.read(in);
    return stage;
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

  GradientTree tree() {
    return tree;
  }

  double help() {
    return help.mean();
  }

  /// Notes a row's derivatives at the margin before this stage, and returns the tree's value for
  /// it. Nothing is learned yet.
  double trace(double[] row, double rowResidual, double rowGradient, double rowHessian) {
    residual = rowResidual;
    gradient = rowGradient;
    hessian = rowHessian;
    leaf = tree.leafOf(row);
    value = tree.value(leaf);
    return value;
  }

  /// Learns the traced row, and returns whether the challenger has taken over.
  boolean learn(double[] row, double weight, Growth growth) {
    gradient *= growth.loss.gradientScale(residual, residuals);
    double saved = weight * saving(value);
    help.add(saved, growth.helpKeep);
    tree.learn(leaf, row, weight * gradient, weight * hessian, weight);
    GradientTree rival = challenger;
    if (rival == null) {
      return false;
    }
    int rivalLeaf = rival.leafOf(row);
    lead.add(weight * saving(rival.value(rivalLeaf)) - saved, LEAD_KEEP);
    rival.learn(rivalLeaf, row, weight * gradient, weight * hessian, weight);
    if (rival.rowCount() >= MIN_CHALLENGE_ROWS && lead.mean() > 0) {
      replace(rival);
      return true;
    }
    challenger = rival.rowCount() < MAX_CHALLENGE_ROWS ? rival : null;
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
