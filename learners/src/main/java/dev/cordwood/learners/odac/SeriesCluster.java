package dev.cordwood.learners.odac;

import dev.cordwood.trainer.support.Checks;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;

/// A cluster of series at one moment, with the tree below it. A cluster that has split keeps the
/// measures that it had then; a new one has none until its first check.
///
/// @param series its series, as positions in a row
/// @param names their names, or else their positions
/// @param diameter d1, the largest distance between two of them
/// @param secondDiameter d2, the second largest
/// @param bound ε, the Hoeffding bound
/// @param children the two parts that it has split into, or none
public record SeriesCluster(
    List<Integer> series,
    List<String> names,
    OptionalDouble diameter,
    OptionalDouble secondDiameter,
    OptionalDouble bound,
    List<SeriesCluster> children) {
  /// Copies the lists.
  public SeriesCluster {
    series = List.copyOf(series);
    names = List.copyOf(names);
    children = List.copyOf(children);
  }

  /// The clusters that have not split, from left to right.
  public List<SeriesCluster> leaves() {
    List<SeriesCluster> leaves = new ArrayList<>();
    addLeaves(leaves);
    return List.copyOf(leaves);
  }

  /// The number of clusters in the tree, split or not.
  public int nodeCount() {
    return 2 * leaves().size() - 1;
  }

  /// The most splits between this cluster and a leaf.
  public int height() {
    return children.isEmpty()
        ? 0
        : 1 + Math.max(children.getFirst().height(), children.getLast().height());
  }

  /// The tree without the clusters that lie more than `depth` splits down.
  public SeriesCluster cutAt(int depth) {
    List<SeriesCluster> kept =
        Checks.atLeast("the depth", depth, 0) == 0
            ? List.of()
            : children.stream().map(child -> child.cutAt(depth - 1)).toList();
    return new SeriesCluster(series, names, diameter, secondDiameter, bound, kept);
  }

  /// The tree as lines of text, with from 1 to 9 decimals.
  public String toText(int decimals) {
    return new TreeDrawing(decimals).text(this);
  }

  /// The tree in Graphviz's DOT language, with from 1 to 9 decimals.
  public String toGraphviz(int decimals) {
    return new TreeDrawing(decimals).graphviz(this);
  }

  private void addLeaves(List<SeriesCluster> leaves) {
    if (children.isEmpty()) {
      leaves.add(this);
    }
    children.forEach(child -> child.addLeaves(leaves));
  }
}
