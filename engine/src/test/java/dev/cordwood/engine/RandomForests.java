package dev.cordwood.engine;

import dev.cordwood.engine.model.DecisionRule;
import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.ForestBuilder;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.kernels.layout.Arithmetic;
import dev.cordwood.kernels.layout.CategoryRule;
import dev.cordwood.kernels.layout.Precision;
import dev.cordwood.testkit.RandomTrees;
import dev.cordwood.testkit.TestTree;
import java.util.Map;

/// [RandomTrees] as a [Forest].
final class RandomForests extends RandomTrees {
  RandomForests(long seed, int treeCount, int minLeaves, int maxLeaves) {
    super(seed, treeCount, minLeaves, maxLeaves);
  }

  static RandomForests bushy(long seed, int treeCount, int maxDepth) {
    RandomForests forest = new RandomForests(seed, 0, 1, 1);
    forest.withBushyTrees(treeCount, maxDepth);
    return forest;
  }

  Forest build() {
    ForestBuilder builder =
        new ForestBuilder(
            new Metadata(
                "random",
                Features.numbered(width, false),
                new Objective("none", DecisionRule.REGRESSION, Link.IDENTITY),
                new Arithmetic(
                    comparesDoubles ? Precision.FLOAT64 : Precision.FLOAT32,
                    sumsDoubles ? Precision.FLOAT64 : Precision.FLOAT32,
                    CategoryRule.valueOf(categoryRule)),
                bases,
                0,
                Map.of()));
    for (TestTree tree : trees) {
      builder.addTree(tree.output(), tree.round(), tree.nodes().size(), 0, id -> node(tree, id));
    }
    return new Forest(builder.build(), "random");
  }

  private static Node node(TestTree tree, int id) {
    return switch (tree.nodes().get(id)) {
      case TestTree.Split split ->
          new Node(body(split.condition(), split.left(), split.right()), id, split.cover(), 1);
      case TestTree.Leaf leaf when tree.output() == TestTree.ALL_OUTPUTS ->
          new Node(new Node.VectorLeaf(leaf.values()), id);
      case TestTree.Leaf leaf -> new Node(body(leaf.values()[0], leaf.linear()), id);
    };
  }

  private static Node.Body body(TestTree.Condition test, int left, int right) {
    return test.members() == null
        ? new Node.NumericSplit(
            test.column(),
            test.threshold(),
            test.missingGoesLeft(),
            test.zeroIsMissing(),
            left,
            right)
        : new Node.CategorySplit(
            test.column(), test.members(), test.missingGoesLeft(), left, right);
  }

  private static Node.Body body(float value, TestTree.Linear linear) {
    return linear == null
        ? new Node.Leaf(value)
        : new Node.LinearLeaf(value, linear.constant(), linear.columns(), linear.weights());
  }
}
