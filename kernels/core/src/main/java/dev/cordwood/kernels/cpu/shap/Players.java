package dev.cordwood.kernels.cpu.shap;

import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PackedNode;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/// The players of a forest's game. Each is a feature, or all features that are derived from the
/// same input columns, and those columns share its value evenly.
final class Players {
  private final PackedForest forest;
  private final int[] byFeature;
  private final int[][] sources;

  Players(PackedForest forest, List<List<Integer>> sourcesByFeature) {
    Map<List<Integer>, Integer> numbers = new LinkedHashMap<>();
    this.forest = forest;
    this.byFeature = new int[sourcesByFeature.size()];
    Arrays.setAll(
        byFeature,
        feature ->
            numbers.computeIfAbsent(sourcesByFeature.get(feature), unused -> numbers.size()));
    this.sources =
        numbers.keySet().stream()
            .map(columns -> columns.stream().mapToInt(Integer::intValue).toArray())
            .toArray(int[][]::new);
  }

  int count() {
    return sources.length;
  }

  /// The player of a packed split node.
  int of(int node) {
    return byFeature[PackedNode.feature(PackedNode.tag(forest.nodes(), node))];
  }

  /// A player's input columns.
  int[] sources(int player) {
    return sources[player];
  }

  /// Adds an even share of a player's value to each of its columns, of which column `c` is at
  /// `start
  /// + c * stride`.
  void share(int player, double value, double[] results, int start, int stride) {
    for (int column : sources[player]) {
      results[start + column * stride] += value / sources[player].length;
    }
  }
}
