package dev.cordwood.engine.surgery;

import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.ForestBuilder;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.TreeNodes;
import dev.cordwood.kernels.layout.PackedForest;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// One list of labels for each feature of forests that met different labels in training. A forest
/// that is recoded to it still takes a label that it never met for missing.
public final class LabelUnion {
  private final Map<Integer, List<String>> labels = new HashMap<>();

  /// The first model's labels keep their codes.
  public LabelUnion(List<Model> models) {
    for (Model model : models) {
      model
          .metadata()
          .features()
          .categories()
          .forEach(
              (column, own) ->
                  labels.merge(
                      column,
                      own,
                      (known, more) ->
                          Stream.concat(known.stream(), more.stream()).distinct().toList()));
    }
  }

  /// Whether a model has other labels for the same features, and reads them only as members of
  /// sets.
  public boolean recodes(Model model) {
    Metadata metadata = model.metadata();
    Features features = metadata.features();
    if (features.categories().equals(labels)
        || !features.categories().keySet().equals(labels.keySet())
        || !features.unseenApart().isEmpty()
        || !features.labelLists().isEmpty()
        || !metadata.stages().beforeTrees().isEmpty()) {
      return false;
    }
    return IntStream.range(0, model.packed().treeCount())
        .mapToObj(tree -> new TreeNodes(model.packed(), tree))
        .flatMap(tree -> IntStream.range(0, tree.shape.size()).mapToObj(tree::node))
        .noneMatch(node -> computesWithCodes(node.body()));
  }

  /// A new model with these labels, for one that it [#recodes].
  public Model recoded(Model model) {
    Features own = model.metadata().features();
    Metadata metadata = model.metadata().withFeatures(own.withLabels(labels, "", own.labelLists()));
    Map<Integer, int[]> oldCodes = new HashMap<>();
    labels.forEach(
        (column, all) ->
            oldCodes.put(column, codesIn(own.categories().getOrDefault(column, List.of()), all)));
    ForestBuilder builder = new ForestBuilder(metadata, model.counters());
    PackedForest forest = model.packed();
    for (int tree = 0; tree < forest.treeCount(); tree++) {
      TreeNodes nodes = new TreeNodes(forest, tree);
      builder.addTree(
          forest.output(tree),
          forest.round(tree),
          nodes.shape.size(),
          0,
          at -> recoded(nodes.node(at), oldCodes));
    }
    return builder.build();
  }

  private boolean computesWithCodes(Node.Body body) {
    return (body instanceof Node.NumericSplit split && labels.containsKey(split.column()))
        || (body instanceof Node.LinearLeaf leaf
            && IntStream.of(leaf.columns()).anyMatch(labels::containsKey));
  }

  /// Each label's position among `own`, or -1.
  private static int[] codesIn(List<String> own, List<String> labels) {
    Map<String, Integer> codes = new HashMap<>();
    IntStream.range(0, own.size()).forEach(code -> codes.putIfAbsent(own.get(code), code));
    return labels.stream().mapToInt(label -> codes.getOrDefault(label, -1)).toArray();
  }

  private static Node recoded(Node node, Map<Integer, int[]> oldCodes) {
    if (!(node.body() instanceof Node.CategorySplit split)) {
      return node;
    }
    int[] old = oldCodes.get(split.column());
    if (old == null) {
      return node;
    }
    double[] members =
        IntStream.range(0, old.length)
            .filter(
                code ->
                    old[code] < 0
                        ? split.missingGoesLeft()
                        : Arrays.binarySearch(split.members(), old[code]) >= 0)
            .asDoubleStream()
            .toArray();
    Node.Body body =
        new Node.CategorySplit(
            split.column(), members, split.missingGoesLeft(), split.left(), split.right());
    return node.withBody(body);
  }
}
