package dev.cordwood.engine.importer.catboost;

import dev.cordwood.engine.model.ForestBuilder;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.kernels.layout.Arithmetic;
import dev.cordwood.kernels.layout.CategoryRule;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.Precision;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;

/// Adds CatBoost's trees to a forest, whichever file they came from.
final class CatboostForest {
  static final int MAX_DEPTH = 16;

  private final CatboostFeatures features;
  private final double scale;
  private final int leafWidth;
  private final CatboostClasses classes;
  private final ForestBuilder builder;
  private int round;
  private long unseenClassValues;

  /// `biases` is one for each of a leaf's `leafWidth` values, or none.
  CatboostForest(
      String source,
      CatboostFeatures features,
      CatboostInfo info,
      int leafWidth,
      double scale,
      double[] biases) {
    if (Limits.check(leafWidth, Limits.MAX_OUTPUTS, "outputs") != biases.length
        && biases.length > 0) {
      throw Refusal.damaged("it has " + biases.length + " biases for " + leafWidth + " outputs");
    }
    this.features = features;
    this.scale = scale;
    this.leafWidth = leafWidth;
    this.classes = info.classes(leafWidth);
    this.builder =
        new ForestBuilder(
            new Metadata(
                source,
                features.features(),
                info.objective(classes),
                new Arithmetic(features.inputs(), Precision.FLOAT64, CategoryRule.EXACT),
                baseMargins(classes, biases),
                0,
                Map.of()),
            features.counters());
  }

  private static List<Double> baseMargins(CatboostClasses classes, double[] biases) {
    double[] margins = new double[classes.outputCount()];
    Arrays.fill(margins, Double.NEGATIVE_INFINITY);
    for (int i = 0; i < classes.outputs().size(); i++) {
      margins[classes.outputs().get(i)] = biases.length == 0 ? 0 : biases[i];
    }
    return Arrays.stream(margins).boxed().toList();
  }

  static Refusal textFeatures() {
    return Refusal.unsupported("text and embedding features are not supported");
  }

  /// `splits[0]` decides the lowest bit of a leaf's number. `values` gives each leaf's outputs in
  /// turn, and `weights` each leaf's training weight or NaN.
  void addSymmetric(int[] splits, IntToDoubleFunction values, IntToDoubleFunction weights) {
    int depth = Limits.check(splits.length, MAX_DEPTH, "levels in a symmetric tree");
    int leaves = 1 << depth;
    // Nodes are in heap order, so the highest bit is decided first.
    add(
        2 * leaves,
        1,
        id -> {
          if (id >= leaves) {
            int leaf = id - leaves;
            return leaf(
                leaf,
                output -> values.applyAsDouble(leaf * leafWidth + output),
                weights.applyAsDouble(leaf));
          }
          int level = Integer.numberOfTrailingZeros(Integer.highestOneBit(id));
          return new Node(features.split(splits[depth - 1 - level], 2 * id, 2 * id + 1), id - 1);
        });
  }

  void add(int idCount, int root, IntFunction<Node> nodes) {
    builder.addTree(leafWidth == 1 ? 0 : PackedForest.ALL_OUTPUTS, round++, idCount, root, nodes);
  }

  /// CatBoost scales the sum; scaling each leaf comes to the same.
  Node leaf(int number, IntToDoubleFunction valueOfOutput, double weight) {
    unseenClassValues += classes.unseenCount();
    if (unseenClassValues > Limits.MAX_UNSEEN_CLASS_VALUES) {
      throw Refusal.unsupported(
          "its leaves would hold more than %d values for its %d classes that training never saw"
              .formatted(Limits.MAX_UNSEEN_CLASS_VALUES, classes.unseenCount()));
    }
    float[] values = new float[classes.outputCount()];
    for (int i = 0; i < leafWidth; i++) {
      values[classes.outputs().get(i)] = (float) (scale * valueOfOutput.applyAsDouble(i));
    }
    Node.Body body = leafWidth == 1 ? new Node.Leaf(values[0]) : new Node.VectorLeaf(values);
    return new Node(body, number, (float) weight, 0);
  }

  Model build() {
    return builder.build();
  }
}
