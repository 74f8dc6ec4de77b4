package dev.cordwood.kernels.cpu.shap;

import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.TreeShape;

/// One tree, with what each split owes to earlier splits of its player on the path. Nodes go by
/// their positions in the [TreeShape].
final class TreePaths {
  final TreeShape shape;

  private final PackedForest forest;
  private final int tree;
  private final Players players;
  private final Questions.Builder questions;
  private final int[] parents;
  private final int[] guards;
  private final double[] shares;

  TreePaths(
      PackedForest forest,
      int tree,
      TreeShape shape,
      Players players,
      Questions.Builder questions) {
    this.forest = forest;
    this.tree = tree;
    this.shape = shape;
    this.players = players;
    this.questions = questions;
    this.parents = new int[shape.size()];
    this.guards = new int[shape.size()];
    this.shares = new double[shape.size()];
  }

  /// Finds the guards and shares, adds the tree's expected value to `biases`, and returns the most
  /// players on one path. `lastMet` has a 0 for each player, and is left so.
  ///
  /// @throws IllegalArgumentException if the tree lacks its covers
  int survey(int[] lastMet, double[] biases) {
    return survey(0, 1, lastMet, biases);
  }

  int player(int at) {
    return players.of(shape.node(at));
  }

  int question(int at) {
    return questions.of(shape.node(at));
  }

  /// See [TreeChunk.Splits#guard].
  int guard(int at) {
    return guards[at];
  }

  /// The training weight that the player's earlier splits let through.
  double share(int at) {
    return shares[at];
  }

  /// The share of its parent's training weight that went to a node.
  double fraction(int at) {
    double cover = forest.cover(shape.node(parents[at]));
    return cover == 0 ? 0 : forest.cover(shape.node(at)) / cover;
  }

  /// A leaf's value for the `nth` of the tree's outputs. An infinite one explains nothing, and as
  /// NaN it spreads alike in every [Pass].
  float value(int at, int nth) {
    float value = forest.constantValue(tree, shape.node(at), forest.firstOutput(tree) + nth);
    return Float.isFinite(value) ? value : Float.NaN;
  }

  /// `lastMet` has, for each player, the child that the path took at the player's last split.
  private int survey(int at, double weight, int[] lastMet, double[] biases) {
    if (shape.isLeaf(at)) {
      for (int output = forest.firstOutput(tree); output < forest.endOutput(tree); output++) {
        biases[output] += weight * forest.constantValue(tree, shape.node(at), output);
      }
      return 0;
    }
    int player = player(at);
    int taken = lastMet[player];
    if (taken == 0) {
      guards[at] = Questions.ALWAYS;
      shares[at] = 1;
    } else {
      int earlier = parents[taken];
      guards[at] =
          questions.both(guards[earlier], question(earlier), taken == shape.right(earlier));
      shares[at] = shares[earlier] * fraction(taken);
    }
    int most = 0;
    for (int child = shape.left(at); child <= shape.right(at); child++) {
      parents[child] = at;
      double fraction = fraction(child);
      if (!(fraction >= 0 && Double.isFinite(fraction))) {
        throw new IllegalArgumentException(
            "SHAP needs the training weight of each node, which this model does not store");
      }
      lastMet[player] = child;
      most = Math.max(most, survey(child, weight * fraction, lastMet, biases));
    }
    lastMet[player] = taken;
    return taken == 0 ? most + 1 : most;
  }
}
