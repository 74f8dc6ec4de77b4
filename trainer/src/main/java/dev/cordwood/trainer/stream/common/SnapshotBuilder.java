package dev.cordwood.trainer.stream.common;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.model.DecisionRule;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.engine.model.ForestBuilder;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.kernels.layout.Arithmetic;
import dev.cordwood.kernels.layout.CategoryRule;
import dev.cordwood.kernels.layout.Precision;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.data.Schemas;
import dev.cordwood.trainer.loss.FittedLoss;
import dev.cordwood.trainer.loss.LossRule;
import dev.cordwood.trainer.stream.TreeLearner;
import dev.cordwood.trainer.support.JsonText;
import dev.cordwood.trainer.tree.TreeArena;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/// Turns growing trees into a forest.
public final class SnapshotBuilder {
  private final ForestBuilder builder;

  public SnapshotBuilder(
      Schema names,
      Objective objective,
      double[] baseMargins,
      String trainer,
      LearnerSettings settings,
      long rows) {
    Map<String, Object> provenance = new LinkedHashMap<>();
    provenance.put("trainer", trainer);
    provenance.put("settings", settings.describe());
    provenance.put("data", new TreeMap<>(Map.of("features", names.featureCount(), "rows", rows)));
    builder =
        new ForestBuilder(
            new Metadata(
                "Cordwood",
                Schemas.features(names),
                objective,
                new Arithmetic(Precision.FLOAT64, Precision.FLOAT64, CategoryRule.EXACT),
                Arrays.stream(baseMargins).boxed().toList(),
                0,
                Map.of(Metadata.PROVENANCE, JsonText.of(provenance))));
  }

  /// For trees whose leaves add up to the probabilities of the classes, or with no classes, to the
  /// value.
  public static SnapshotBuilder ofVotes(
      Schema names, int classCount, String trainer, LearnerSettings settings, long rows) {
    if (!names.classNames().isEmpty() && names.classNames().size() != classCount) {
      throw new DataException(
          "the schema names %d classes, and the learner has %d"
              .formatted(names.classNames().size(), classCount));
    }
    if (classCount == 0) {
      Objective mean = new FittedLoss((LossRule) Loss.squared(), 1, 0).objective(List.of());
      return new SnapshotBuilder(names, mean, new double[1], trainer, settings, rows);
    }
    Objective votes =
        new Objective(
            "class-shares",
            classCount == 2 ? DecisionRule.BINARY : DecisionRule.MULTICLASS,
            Link.IDENTITY);
    return new SnapshotBuilder(
        names,
        votes.withClasses(names.classNames(), votes.threshold()),
        new double[classCount == 2 ? 1 : classCount],
        trainer,
        settings,
        rows);
  }

  /// `leaves` gives the node for each leaf's number.
  public void add(int output, int round, TreeArena tree, IntFunction<Node> leaves) {
    builder.addTree(
        output,
        round,
        tree.nodeCount(),
        TreeArena.ROOT,
        node -> {
          if (tree.isLeaf(node)) {
            return leaves.apply(node);
          }
          Node split = tree.node(node);
          return new Node(split.body(), node, Float.NaN, split.gain());
        });
  }

  public Forest build() {
    return ForestAccess.forestOf(builder.build(), "the snapshot");
  }

  public static TreeLearner.Shape shapeOf(
      TreeArena tree, IntToDoubleFunction leafValue, long rows) {
    int[] leaves = IntStream.range(0, tree.nodeCount()).filter(tree::isLeaf).toArray();
    double[] values = Arrays.stream(leaves).mapToDouble(leafValue).toArray();
    double mean = Arrays.stream(values).sum() / values.length;
    double squares = Arrays.stream(values).map(value -> (value - mean) * (value - mean)).sum();
    return new TreeLearner.Shape(
        Arrays.stream(leaves).map(tree::depth).max().orElseThrow(),
        leaves.length,
        mean,
        Math.sqrt(squares / values.length),
        rows);
  }
}
