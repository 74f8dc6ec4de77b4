package dev.cordwood.kernels.cpu.shap;

import static java.util.Objects.requireNonNull;

import dev.cordwood.kernels.cpu.rank.RankColumns;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.layout.Section;
import dev.cordwood.kernels.layout.TreeShape;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// What the [ShapKernel] derives from a forest: its players, each tree's quadrature, and the
/// biases.
final class ShapSurvey {
  /// The program recurses, and its memory grows with the square of the depth.
  private static final int MAX_DEPTH = 1000;

  final PackedForest forest;
  final List<TreeShape> shapes;
  final @Nullable RankColumns columns;
  final int inputCount;
  final int[] playerByFeature;

  /// The input columns among which each player's value is divided.
  final int[][] sourcesByPlayer;

  final Quadrature[] rules;
  final double[] biases;
  final int depth;

  ShapSurvey(
      PackedForest forest,
      List<TreeShape> shapes,
      int inputCount,
      List<List<Integer>> sourcesByFeature) {
    if (forest.count(Section.LINEAR_ENDS) > 0) {
      throw new IllegalArgumentException("SHAP is not defined for linear leaves");
    }
    this.forest = forest;
    this.shapes = shapes;
    this.columns = RankColumns.derive(forest, shapes.size()).orElse(null);
    this.inputCount = inputCount;
    Map<List<Integer>, Integer> players = new LinkedHashMap<>();
    sourcesByFeature.forEach(sources -> players.putIfAbsent(sources, players.size()));
    this.playerByFeature =
        sourcesByFeature.stream()
            .mapToInt(sources -> requireNonNull(players.get(sources)))
            .toArray();
    this.sourcesByPlayer =
        players.keySet().stream()
            .map(sources -> sources.stream().mapToInt(Integer::intValue).toArray())
            .toArray(int[][]::new);
    this.depth = shapes.stream().mapToInt(TreeShape::height).max().orElse(0);
    if (depth > MAX_DEPTH) {
      throw new IllegalArgumentException(
          "SHAP takes trees up to depth " + MAX_DEPTH + ", and one has " + depth);
    }
    this.biases =
        IntStream.range(0, forest.outputCount()).mapToDouble(forest::baseMargin).toArray();
    this.rules = new Quadrature[shapes.size()];
    Map<Integer, Quadrature> rulesBySize = new HashMap<>();
    int[] uses = new int[players.size()];
    for (int tree = 0; tree < shapes.size(); tree++) {
      int mostPlayers = survey(tree, 0, 1, uses);
      rules[tree] =
          rulesBySize.computeIfAbsent(Math.max(1, (mostPlayers + 1) / 2), Quadrature::new);
    }
  }

  /// Adds the subtree's expected value to the biases, and returns the most new players on one path.
  private int survey(int tree, int at, double share, int[] uses) {
    TreeShape shape = shapes.get(tree);
    if (shape.isLeaf(at)) {
      for (int output = forest.firstOutput(tree); output < forest.endOutput(tree); output++) {
        biases[output] += share * forest.constantValue(tree, shape.node(at), output);
      }
      return 0;
    }
    int player = player(shape.node(at));
    int added = uses[player]++ == 0 ? 1 : 0;
    int most = 0;
    for (int child = shape.left(at); child <= shape.right(at); child++) {
      double fraction = fraction(shape.node(at), shape.node(child));
      if (!(fraction >= 0 && Double.isFinite(fraction))) {
        throw new IllegalArgumentException(
            "SHAP needs the training weight of each node, which this model does not store");
      }
      most = Math.max(most, survey(tree, child, share * fraction, uses));
    }
    uses[player]--;
    return added + most;
  }

  int player(int node) {
    return playerByFeature[PackedNode.feature(PackedNode.tag(forest.nodes(), node))];
  }

  /// The share of a parent's training weight that went to a child.
  double fraction(int parent, int child) {
    return forest.cover(parent) == 0 ? 0 : (double) forest.cover(child) / forest.cover(parent);
  }
}
