package dev.cordwood.engine.exporter.lightgbm;

import dev.cordwood.engine.exporter.ScalarTree;
import dev.cordwood.engine.labels.Spellings;
import dev.cordwood.engine.model.Node;
import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/// One tree as LightGBM's lists. Splits and leaves are numbered apart, and a child that is leaf `i`
/// is written as `~i`.
final class LightgbmTreeWriter {
  // The bits of `decision_type`.
  private static final int CATEGORICAL = 1;
  private static final int DEFAULT_LEFT = 2;
  private static final int MISSING_ZERO = 1 << 2;
  private static final int MISSING_NAN = 2 << 2;

  /// What the counts of a tree add up to, if its covers are not counts.
  private static final double SCALED_COUNT = 1e9;

  private final ScalarTree tree;
  private final List<Node> nodes;
  private final LightgbmColumns columns;
  private final Writer text;
  private final int[] splits;
  private final int[] leaves;
  private final int[] references;

  LightgbmTreeWriter(ScalarTree tree, LightgbmColumns columns, Writer text) {
    this.tree = tree;
    this.nodes = tree.nodes();
    this.columns = columns;
    this.text = text;
    this.splits = IntStream.range(0, nodes.size()).filter(this::isSplit).toArray();
    this.leaves = IntStream.range(0, nodes.size()).filter(at -> !isSplit(at)).toArray();
    this.references = new int[nodes.size()];
    IntStream.range(0, splits.length).forEach(i -> references[splits[i]] = i);
    IntStream.range(0, leaves.length).forEach(i -> references[leaves[i]] = ~i);
  }

  void write() throws IOException {
    line("num_leaves", DoubleStream.of(leaves.length));
    writeSplits();
    line("leaf_value", Arrays.stream(leaves).mapToDouble(this::value));
    if (Arrays.stream(leaves).allMatch(at -> Float.isFinite(nodes.get(at).cover()))) {
      writeStatistics();
    }
    writeLinearModels();
    text.write("shrinkage=1\n");
  }

  private void writeSplits() throws IOException {
    double[] thresholds = new double[splits.length];
    DoubleStream.Builder bounds = DoubleStream.builder().add(0);
    DoubleStream.Builder words = DoubleStream.builder();
    int setCount = 0;
    for (int i = 0, wordCount = 0; i < splits.length; i++) {
      switch (split(splits[i])) {
        case Node.NumericSplit test -> thresholds[i] = columns.threshold(test);
        case Node.CategorySplit set -> {
          thresholds[i] = setCount++;
          wordCount += addWords(columns.set(set), words);
          bounds.add(wordCount);
        }
      }
    }
    line("num_cat", DoubleStream.of(setCount));
    line("split_feature", Arrays.stream(splits).mapToDouble(at -> split(at).column()));
    if (Arrays.stream(splits).allMatch(at -> Float.isFinite(nodes.get(at).gain()))) {
      line("split_gain", Arrays.stream(splits).mapToDouble(at -> brief(nodes.get(at).gain())));
    }
    line("threshold", Arrays.stream(thresholds));
    line("decision_type", Arrays.stream(splits).mapToDouble(at -> decisionType(split(at))));
    line("left_child", Arrays.stream(splits).mapToDouble(at -> child(split(at), true)));
    line("right_child", Arrays.stream(splits).mapToDouble(at -> child(split(at), false)));
    if (setCount > 0) {
      line("cat_boundaries", bounds.build());
      line("cat_threshold", words.build());
    }
  }

  /// Adds a set as 32-bit words, and returns their number.
  private static int addWords(BitSet codes, DoubleStream.Builder words) {
    int count = Math.max(1, Math.ceilDiv(codes.length(), Integer.SIZE));
    long[] pairs = Arrays.copyOf(codes.toLongArray(), count);
    for (int i = 0; i < count; i++) {
      words.add((double) Integer.toUnsignedLong((int) (pairs[i / 2] >>> (i % 2 * Integer.SIZE))));
    }
    return count;
  }

  /// LightGBM's SHAP values weigh a branch by its count, which is whole and must not be 0. Covers
  /// that are sums of weights or hessians are therefore scaled up until rounding does not matter.
  private void writeStatistics() throws IOException {
    double[] covers = summedUp(at -> Math.max(0, nodes.get(at).cover()));
    boolean areCounts =
        covers[0] <= SCALED_COUNT
            && Arrays.stream(covers).allMatch(cover -> cover >= 1 && cover == Math.rint(cover));
    double scale = areCounts || covers[0] == 0 ? 1 : SCALED_COUNT / covers[0];
    double[] counts = summedUp(at -> Math.max(1, Math.rint(covers[at] * scale)));
    double[] totals = summedUp(at -> counts[at] * value(at));
    line("leaf_weight", Arrays.stream(leaves).mapToDouble(at -> brief(covers[at])));
    line("leaf_count", Arrays.stream(leaves).mapToDouble(at -> counts[at]));
    line("internal_value", Arrays.stream(splits).mapToDouble(at -> brief(totals[at] / counts[at])));
    line("internal_weight", Arrays.stream(splits).mapToDouble(at -> brief(covers[at])));
    line("internal_count", Arrays.stream(splits).mapToDouble(at -> counts[at]));
  }

  /// For each node, the sum over the leaves at or below it.
  private double[] summedUp(IntToDoubleFunction ofLeaf) {
    double[] sums = new double[nodes.size()];
    for (int at = sums.length - 1; at >= 0; at--) {
      sums[at] =
          isSplit(at) ? sums[split(at).left()] + sums[split(at).right()] : ofLeaf.applyAsDouble(at);
    }
    return sums;
  }

  private void writeLinearModels() throws IOException {
    boolean isLinear = nodes.stream().anyMatch(node -> node.body() instanceof Node.LinearLeaf);
    line("is_linear", DoubleStream.of(isLinear ? 1 : 0));
    if (isLinear) {
      List<Node.LinearLeaf> models =
          Arrays.stream(leaves).mapToObj(at -> linear(nodes.get(at).body())).toList();
      line("leaf_const", models.stream().mapToDouble(model -> tree.shifted(model.constant())));
      line("num_features", models.stream().mapToDouble(model -> model.columns().length));
      line(
          "leaf_features",
          models.stream().flatMapToInt(model -> Arrays.stream(model.columns())).asDoubleStream());
      line(
          "leaf_coeff",
          models.stream()
              .flatMapToDouble(model -> Arrays.stream(model.weights()))
              .map(weight -> weight * tree.factor()));
    }
  }

  private static Node.LinearLeaf linear(Node.Body leaf) {
    return leaf instanceof Node.Leaf(float value)
        ? new Node.LinearLeaf(value, value, new int[0], new double[0])
        : (Node.LinearLeaf) leaf;
  }

  private static int decisionType(Node.Split split) {
    return split instanceof Node.NumericSplit test
        ? (test.zeroIsMissing() ? MISSING_ZERO : MISSING_NAN)
            | (test.missingGoesLeft() ? DEFAULT_LEFT : 0)
        : CATEGORICAL | MISSING_NAN;
  }

  private int child(Node.Split split, boolean left) {
    return references[left != LightgbmColumns.isMirrored(split) ? split.left() : split.right()];
  }

  /// LightGBM's dumps have no infinity, such as the margin of a class that CatBoost never saw.
  private double value(int leaf) {
    return Math.clamp(tree.value(nodes.get(leaf)), -Float.MAX_VALUE, Float.MAX_VALUE);
  }

  private boolean isSplit(int at) {
    return nodes.get(at).body() instanceof Node.Split;
  }

  private Node.Split split(int at) {
    return (Node.Split) nodes.get(at).body();
  }

  private void line(String key, DoubleStream values) throws IOException {
    text.write(
        values
            .mapToObj(LightgbmTreeWriter::spelled)
            .collect(Collectors.joining(" ", key + "=", "\n")));
  }

  /// A statistic with no more digits than float32 needs.
  private static double brief(double statistic) {
    return Double.parseDouble(Float.toString((float) statistic));
  }

  private static String spelled(double value) {
    return Spellings.of(value).replace("Infinity", "inf").replace("NaN", "nan").replace('E', 'e');
  }
}
