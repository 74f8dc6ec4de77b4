package dev.cordwood.engine.importer.pmml;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.importer.pmml.fields.Condition;
import dev.cordwood.engine.importer.pmml.fields.DataType;
import dev.cordwood.engine.importer.pmml.fields.Document;
import dev.cordwood.engine.importer.pmml.fields.Logic;
import dev.cordwood.engine.importer.pmml.fields.NumberSet;
import dev.cordwood.engine.model.Node;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// One tree as binary splits, in arrays, which is how it waits for the end of the document. The
/// root is node 0, and a split's right child follows its left.
final class BinaryTree {
  /// By their positions; none for a regression.
  final List<String> classes;

  private int size = 1;

  /// Null at a leaf.
  private @Nullable Expression[] features = new Expression[1];

  /// A split's threshold, or a leaf's score, which is NaN for no result.
  private double[] numbers = new double[1];

  /// A split's left child, or the position of a leaf's node in the document.
  private int[] links = new int[1];

  private float[] covers = new float[1];
  private float[] @Nullable [] probabilities;
  private final Map<Integer, double[]> sets = new HashMap<>();
  private final BitSet missingGoesLeft = new BitSet();

  /// Splits that only send a missing value to their right, where there is no result.
  private final BitSet guards = new BitSet();

  BinaryTree(List<String> classes) {
    this.classes = classes;
    this.probabilities = new float[classes.isEmpty() ? 0 : 1][];
  }

  /// Makes a node a split of the form `x <= threshold`, and gives its left child.
  int split(int node, Expression feature, double threshold, boolean missingLeft) {
    if (size + 2 > links.length) {
      resize(2 * size + 2);
    }
    features[node] = feature;
    numbers[node] = threshold;
    missingGoesLeft.set(node, missingLeft);
    links[node] = size;
    size += 2;
    return links[node];
  }

  int split(int node, Expression feature, double[] members, boolean missingLeft) {
    sets.put(node, members);
    return split(node, feature, Double.NaN, missingLeft);
  }

  void markAsGuard(int split) {
    guards.set(split);
  }

  void leaf(int node, SourceNode source, float cover) {
    numbers[node] = source.score;
    links[node] = source.position;
    covers[node] = cover;
    if (!classes.isEmpty()) {
      probabilities[node] = source.probabilities;
    }
  }

  /// `last` is the node that a row reached before it was left without a result.
  void emptyLeaf(int node, SourceNode last) {
    numbers[node] = Double.NaN;
    links[node] = last.position;
  }

  void trim() {
    resize(size);
  }

  int size() {
    return size;
  }

  /// Null at a leaf.
  @Nullable Expression feature(int node) {
    return features[node];
  }

  double score(int leaf) {
    return numbers[leaf];
  }

  /// The probability of the class at a position. Without a distribution, the score is certain.
  float probability(int leaf, int position) {
    float[] all = probabilities[leaf];
    if (all == null) {
      return numbers[leaf] == position ? 1 : 0;
    }
    return position < all.length ? all[position] : 0;
  }

  IntStream leaves() {
    return IntStream.range(0, size).filter(node -> features[node] == null);
  }

  boolean mayGiveNoResult() {
    return leaves().anyMatch(leaf -> Double.isNaN(numbers[leaf]));
  }

  /// The features without which it has no result, whatever the others are.
  List<Expression> requiredFeatures() {
    List<Expression> required = new ArrayList<>();
    for (int node = 0; guards.get(node); node = links[node]) {
      required.add(requireNonNull(features[node]));
    }
    return required;
  }

  /// The first node from here on that is not a guard of a feature that is known to be present.
  int skipGuards(int node, Set<Expression> present) {
    int at = node;
    while (guards.get(at) && present.contains(features[at])) {
      at = links[at];
    }
    return at;
  }

  /// Whether every leaf that matters has a result and a count of records, as SHAP needs.
  boolean hasCovers(Set<Expression> present) {
    BitSet skipped = new BitSet();
    guards.stream()
        .filter(guard -> present.contains(features[guard]))
        .forEach(guard -> skipped.set(links[guard] + 1));
    // Since 1.4, scikit-learn's classifiers hold shares, which make each leaf's count 1.
    boolean countsRecords =
        leaves()
            .anyMatch(
                leaf -> covers[leaf] != 0 && Math.abs(covers[leaf] - 1) > SourceNode.ROUNDING);
    return countsRecords
        && leaves()
            .allMatch(
                leaf ->
                    skipped.get(leaf)
                        || !(Double.isNaN(numbers[leaf]) || Float.isNaN(covers[leaf])));
  }

  Node.Split splitAt(int node, int column, Set<Expression> present) {
    int left = skipGuards(links[node], present);
    int right = skipGuards(links[node] + 1, present);
    double[] members = Double.isNaN(numbers[node]) ? sets.get(node) : null;
    return members == null
        ? new Node.NumericSplit(
            column, numbers[node], missingGoesLeft.get(node), false, left, right)
        : new Node.CategorySplit(column, members, missingGoesLeft.get(node), left, right);
  }

  Node leafAt(int node, Node.Body values, boolean withCover) {
    return new Node(values, links[node], withCover ? covers[node] : Float.NaN, Float.NaN);
  }

  /// 1 for the rows that reach one of some leaves.
  Expression reaches(BitSet chosen, Document document) {
    Logic logic = document.logic;
    Expression[] tests = new Expression[size];
    for (int node = size - 1; node >= 0; node--) {
      Expression feature = features[node];
      if (feature == null) {
        tests[node] = chosen.get(node) ? logic.always : logic.never;
      } else if (tests[links[node]].equals(tests[links[node] + 1])) {
        tests[node] = tests[links[node]];
      } else {
        double[] members = sets.get(node);
        Condition goesLeft =
            new Condition(
                document.values.of(feature, DataType.DOUBLE, true),
                members == null ? NumberSet.below(numbers[node], true) : NumberSet.of(members),
                missingGoesLeft.get(node) ? Condition.Truth.TRUE : Condition.Truth.FALSE);
        tests[node] =
            document
                .values
                .in(DataType.BOOLEAN)
                .select(goesLeft.isTrue(logic), tests[links[node]], tests[links[node] + 1]);
      }
    }
    return tests[0];
  }

  private void resize(int length) {
    features = Arrays.copyOf(features, length);
    numbers = Arrays.copyOf(numbers, length);
    links = Arrays.copyOf(links, length);
    covers = Arrays.copyOf(covers, length);
    probabilities = Arrays.copyOf(probabilities, classes.isEmpty() ? 0 : length);
  }
}
