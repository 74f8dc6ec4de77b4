package dev.cordwood.trainer.soup;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.engine.model.ForestBuilder;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.TreeNodes;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.Section;
import dev.cordwood.kernels.train.Formula;
import dev.cordwood.kernels.train.Gradients;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.data.Labels;
import dev.cordwood.trainer.data.RawRows;
import dev.cordwood.trainer.loss.FittedLoss;
import dev.cordwood.trainer.loss.WeightedQuantile;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// One pass of a [Refit] over a forest's trees.
final class LeafSteps {
  /// Bounds the memory for the leaves that rows reach, which are found for many trees at once.
  private static final int MAX_LEAF_NUMBERS = 1 << 23;

  private final Model model;
  private final PackedForest trees;
  private final RawRows rows;
  private final Labels labels;
  private final FittedLoss loss;
  private final double learningRate;
  private final double l2;
  private final double[] quantiles;
  private final double maxStep;
  private final int outputs;

  /// Row-major, with the steps so far.
  private final float[] margins;

  /// By output, each row's gradient and then its hessian.
  private final float[][] pairs;

  /// The outputs whose margins have not moved since their derivatives were found.
  private final BitSet current = new BitSet();

  /// `start` must stay open, and its margins must enter the link as they are.
  LeafSteps(Forest start, RawRows rows, FittedLoss loss, double learningRate, double l2) {
    this.model = ForestAccess.modelOf(start);
    this.trees = model.packed();
    if (trees.count(Section.LINEAR_ENDS) > 0) {
      throw new IllegalArgumentException("a forest with linear leaves cannot be refitted");
    }
    this.rows = rows;
    this.labels = rows.labels();
    this.loss = loss;
    this.learningRate = learningRate;
    this.l2 = l2;
    this.quantiles = loss.leafQuantiles();
    this.outputs = trees.outputCount();
    this.margins = rows.score(start, Output.MARGIN);
    this.maxStep = loss.maxStep(margins, labels);
    this.pairs = new float[outputs][2 * rows.rowCount()];
  }

  Forest takeAll() {
    ForestBuilder refitted = new ForestBuilder(model.metadata(), model.counters());
    int atOnce = Math.max(1, MAX_LEAF_NUMBERS / rows.rowCount());
    try (ThreadTeam team = new ThreadTeam(1)) {
      Gradients gradients = loss.gradients(labels, team);
      for (int first = 0; first < trees.treeCount(); first += atOnce) {
        int count = Math.min(atOnce, trees.treeCount() - first);
        float[] reached = leavesReached(first, count);
        int[] leaves = new int[rows.rowCount()];
        for (int i = 0; i < count; i++) {
          for (int row = 0; row < leaves.length; row++) {
            leaves[row] = (int) reached[row * count + i];
          }
          refit(first + i, leaves, gradients, refitted);
        }
      }
    }
    return ForestAccess.forestOf(refitted.build(), "the refitted forest");
  }

  /// For each row, the position of its leaf in each of some trees.
  private float[] leavesReached(int first, int count) {
    ForestBuilder numbered = new ForestBuilder(model.metadata(), model.counters());
    for (int tree = first; tree < first + count; tree++) {
      TreeNodes nodes = new TreeNodes(trees, tree);
      numbered.addTree(
          trees.output(tree), 0, nodes.shape.size(), 0, at -> new Node(nodes.node(at).body(), at));
    }
    try (Forest some = ForestAccess.forestOf(numbered.build(), "the forest")) {
      return rows.score(some, Output.LEAF);
    }
  }

  private void refit(int tree, int[] leaves, Gradients gradients, ForestBuilder refitted) {
    TreeNodes nodes = new TreeNodes(trees, tree);
    int size = nodes.shape.size();
    int first = trees.firstOutput(tree);
    double[][] steps = new double[trees.endOutput(tree) - first][];
    for (int i = 0; i < steps.length; i++) {
      int output = first + i;
      steps[i] =
          quantiles.length > 0
              ? quantileSteps(leaves, size, output)
              : newtonSteps(leaves, size, output, gradients);
      for (int row = 0; row < leaves.length; row++) {
        margins[row * outputs + output] += (float) steps[i][leaves[row]];
      }
      current.clear(output);
    }
    refitted.addTree(
        trees.output(tree), trees.round(tree), size, 0, at -> moved(nodes.node(at), steps, at));
  }

  private double[] newtonSteps(int[] leaves, int size, int output, Gradients gradients) {
    if (!current.get(output)) {
      derive(gradients);
    }
    double[] slopes = new double[size];
    double[] curvatures = new double[size];
    for (int row = 0; row < leaves.length; row++) {
      slopes[leaves[row]] += (double) pairs[output][2 * row] * labels.weight(row);
      curvatures[leaves[row]] += (double) pairs[output][2 * row + 1] * labels.weight(row);
    }
    double[] steps = new double[size];
    for (int at = 0; at < size; at++) {
      if (!Double.isFinite(slopes[at] + curvatures[at])) {
        throw new DataException("the loss overflows at these rows; check the scale of the targets");
      }
      double newton = curvatures[at] + l2 > 0 ? -slopes[at] / (curvatures[at] + l2) : 0;
      steps[at] = Math.clamp(learningRate * newton, -maxStep, maxStep);
    }
    return steps;
  }

  private double[] quantileSteps(int[] leaves, int size, int output) {
    List<IntStream.Builder> rowsByLeaf = Stream.generate(IntStream::builder).limit(size).toList();
    IntStream.range(0, leaves.length).forEach(row -> rowsByLeaf.get(leaves[row]).add(row));
    return rowsByLeaf.stream()
        .mapToDouble(
            own ->
                learningRate
                    * WeightedQuantile.of(
                        own.build().toArray(),
                        row -> labels.target(row, output) - margins[row * outputs + output],
                        labels,
                        quantiles[output]))
        .toArray();
  }

  private void derive(Gradients gradients) {
    switch (gradients) {
      case Gradients.OnHost onHost -> onHost.compute(margins, pairs);
      case Formula.Separable formula -> {
        for (int i = 0; i < margins.length; i++) {
          int row = i / outputs;
          formula.derive(margins[i], labels.target(row, i % outputs), pairs[i % outputs], 2 * row);
        }
      }
      case Formula.Joint formula -> {
        double[] own = new double[outputs];
        for (int row = 0; row < rows.rowCount(); row++) {
          int start = row * outputs;
          Arrays.setAll(own, output -> margins[start + output]);
          formula.derive(own, (int) labels.targets()[row], pairs, 2 * row);
        }
      }
    }
    current.set(0, outputs);
  }

  private static Node moved(Node node, double[][] steps, int at) {
    Node.Body body = node.body();
    if (body instanceof Node.Leaf leaf) {
      body = new Node.Leaf((float) (leaf.value() + steps[0][at]));
    } else if (body instanceof Node.VectorLeaf leaf) {
      float[] values = leaf.values().clone();
      for (int output = 0; output < values.length; output++) {
        values[output] += (float) steps[output][at];
      }
      body = new Node.VectorLeaf(values);
    }
    return new Node(body, node.sourceId(), node.cover(), node.gain());
  }
}
