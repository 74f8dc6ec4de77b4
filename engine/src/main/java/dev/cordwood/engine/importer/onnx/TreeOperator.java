package dev.cordwood.engine.importer.onnx;

import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.importer.onnx.NodeGraph.Tree;
import dev.cordwood.engine.importer.onnx.NodeGraph.Vote;
import dev.cordwood.engine.model.Aggregate;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.engine.pipeline.Ensemble;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.Precision;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/// One of the three tree ensembles of ONNX-ML, as an [Ensemble] of the pipeline.
final class TreeOperator {
  static final Set<String> TYPES =
      Set.of("TreeEnsembleRegressor", "TreeEnsembleClassifier", "TreeEnsemble");

  final OnnxObjective meaning;
  final Ensemble ensemble;

  private final List<Tree> trees;
  private final int outputs;

  private TreeOperator(Call call) {
    Operator operator = call.operator;
    // The runtime compares integers with its thresholds as floats.
    Tensor x =
        call.input().type().isFloating()
            ? call.input()
            : Casts.to(ElementType.FLOAT, call.input(), call);
    List<TensorCell> row = x.row();
    Map<Integer, Integer> tested = new LinkedHashMap<>();
    IntUnaryOperator renumbered =
        column -> {
          if (column < 0 || column >= row.size()) {
            throw Refusal.damaged(
                "feature " + column + " is out of range for " + row.size() + " features");
          }
          return tested.computeIfAbsent(column, unused -> tested.size());
        };
    NodeGraph nodes = new OnnxTrees(operator, x.type().precision(), renumbered).read();
    this.trees = nodes.unfold(OnnxObjective.declaredOutputs(operator));
    this.meaning =
        operator.isClassifier()
            ? OnnxObjective.ofClassifier(operator, trees)
            : OnnxObjective.ofRegressor(operator, trees);
    this.outputs = call.budget.keep(meaning.bases().size());

    // The runtime adds float32 leaves in order and the base last. Without a base that is exactly
    // our float32 sum, so tied votes fall the same way; with one, the float64 sum is the closer.
    List<Expression> features = call.cells.numbers(tested.keySet().stream().map(row::get).toList());
    boolean narrow =
        features.isEmpty()
            ? x.type() == ElementType.FLOAT
            : features.stream().allMatch(Expression::fitsFloat32);
    this.ensemble =
        call.graph.pipeline.addEnsemble(
            meaning.bases(), narrow && !hasBase() ? Precision.FLOAT32 : Precision.FLOAT64);
    features.forEach(ensemble::addFeature);
  }

  static List<Tensor> apply(Call call) {
    TreeOperator trees = new TreeOperator(call);
    call.graph.ensembles.add(trees);
    boolean keepsDoubles =
        call.operator.type.equals("TreeEnsemble") && call.input().type() == ElementType.DOUBLE;
    ElementType type = keepsDoubles ? ElementType.DOUBLE : ElementType.FLOAT;
    List<Expression> scores =
        trees.ensemble.margins().stream().map(call.cells.in(type)::cast).toList();
    Objective objective = trees.meaning.objective();
    return call.operator.isClassifier()
        ? call.graph.heads.addClassifier(scores, objective, call.operator)
        : call.graph.heads.add(scores, objective, type);
  }

  /// Hands the trees over, once it is known whether a link takes their sums.
  void addTrees(boolean isLinked) {
    int[] treeOutputs = trees.stream().mapToInt(this::outputOf).toArray();
    // A random forest's leaves are already divided by its size, so a part of it means nothing, and
    // it is one round. Only a base or a link shows that an ensemble is boosted.
    boolean boosted =
        !meaning.averages()
            && (isLinked || meaning.objective().link() != Link.IDENTITY || hasBase());
    // Boosted classifiers show their rounds by taking the classes in turn.
    boolean inTurn = IntStream.range(0, trees.size()).allMatch(i -> treeOutputs[i] == i % outputs);
    boolean hasCovers = trees.stream().allMatch(Tree::hasCovers);
    for (int i = 0; i < trees.size(); i++) {
      Tree tree = trees.get(i);
      int output = treeOutputs[i];
      ensemble.addTree(
          output,
          !boosted ? 0 : inTurn ? i / outputs : i,
          tree.size(),
          0,
          id -> {
            Node.Split split = tree.split(id);
            return new Node(
                split != null ? split : leaf(tree.votes(id), output),
                tree.sourceId(id),
                hasCovers ? tree.cover(id) : Float.NaN,
                Float.NaN);
          });
    }
  }

  private boolean hasBase() {
    return meaning.bases().stream().anyMatch(base -> base != 0);
  }

  private int outputOf(Tree tree) {
    int[] voted = tree.leaves().flatMap(List::stream).mapToInt(Vote::output).distinct().toArray();
    for (int output : voted) {
      if (output < 0 || output >= outputs) {
        throw Refusal.damaged("a leaf has a weight for output " + output + " of " + outputs);
      }
    }
    return voted.length > 1 ? PackedForest.ALL_OUTPUTS : voted.length == 1 ? voted[0] : 0;
  }

  private Node.Body leaf(List<Vote> votes, int treeOutput) {
    boolean vector = treeOutput == PackedForest.ALL_OUTPUTS;
    Aggregate aggregate = meaning.objective().aggregate();
    float[] values = new float[vector ? outputs : 1];
    Arrays.fill(values, aggregate.adds() ? 0 : Float.NaN);
    for (Vote vote : votes) {
      int at = vector ? vote.output() : 0;
      values[at] =
          aggregate.combine(
              values[at], (float) (vote.weight() / (meaning.averages() ? trees.size() : 1)));
    }
    return vector ? new Node.VectorLeaf(values) : new Node.Leaf(values[0]);
  }
}
