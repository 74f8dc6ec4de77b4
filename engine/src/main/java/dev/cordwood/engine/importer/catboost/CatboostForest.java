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
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;

/// Adds CatBoost's trees to a forest, whichever file they came from.
final class CatboostForest {
  static final int MAX_DEPTH = 16;

  private final CatboostFeatures features;
  private final double scale;
  private final int outputs;
  private final ForestBuilder builder;
  private int round;

  /// `biases` is one for each output, or none.
  CatboostForest(
      String source,
      CatboostFeatures features,
      CatboostInfo info,
      int outputs,
      double scale,
      double[] biases) {
    if (Limits.check(outputs, Limits.MAX_OUTPUTS, "outputs") != biases.length
        && biases.length > 0) {
      throw Refusal.damaged("it has " + biases.length + " biases for " + outputs + " outputs");
    }
    this.features = features;
    this.scale = scale;
    this.outputs = outputs;
    this.builder =
        new ForestBuilder(
            new Metadata(
                source,
                features.features(),
                info.objective(outputs),
                new Arithmetic(features.inputs(), Precision.FLOAT64, CategoryRule.EXACT),
                Arrays.stream(Arrays.copyOf(biases, outputs)).boxed().toList(),
                0,
                Map.of()),
            features.counters());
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
                output -> values.applyAsDouble(leaf * outputs + output),
                weights.applyAsDouble(leaf));
          }
          int level = Integer.numberOfTrailingZeros(Integer.highestOneBit(id));
          return new Node(features.split(splits[depth - 1 - level], 2 * id, 2 * id + 1), id - 1);
        });
  }

  void add(int idCount, int root, IntFunction<Node> nodes) {
    builder.addTree(outputs == 1 ? 0 : PackedForest.ALL_OUTPUTS, round++, idCount, root, nodes);
  }

  /// CatBoost scales the sum; scaling each leaf comes to the same.
  Node leaf(int number, IntToDoubleFunction valueOfOutput, double weight) {
    float[] values = new float[outputs];
    for (int output = 0; output < outputs; output++) {
      values[output] = (float) (scale * valueOfOutput.applyAsDouble(output));
    }
    Node.Body body = outputs == 1 ? new Node.Leaf(values[0]) : new Node.VectorLeaf(values);
    return new Node(body, number, (float) weight, 0);
  }

  Model build() {
    return builder.build();
  }
}
