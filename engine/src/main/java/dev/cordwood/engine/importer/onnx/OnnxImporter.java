package dev.cordwood.engine.importer.onnx;

import dev.cordwood.engine.importer.onnx.NodeGraph.Tree;
import dev.cordwood.engine.importer.onnx.NodeGraph.Vote;
import dev.cordwood.engine.model.Aggregate;
import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.ForestBuilder;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.kernels.layout.Arithmetic;
import dev.cordwood.kernels.layout.CategoryRule;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.Precision;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/// Reads an ONNX graph whose work is done by one ONNX-ML tree ensemble.
public final class OnnxImporter {
  private final OnnxObjective meaning;
  private final int outputs;
  private final int treeCount;

  private OnnxImporter(OnnxObjective meaning, int treeCount) {
    this.meaning = meaning;
    this.outputs = meaning.bases().size();
    this.treeCount = treeCount;
  }

  public static Model read(ByteBuffer file) {
    ProtoMessage model = new ProtoMessage(file);
    // The graph and the operator sets are a model's last required fields.
    if (model.messages(7).isEmpty() || model.messages(8).isEmpty()) {
      throw Refusal.damaged("it is cut short, or lacks its graph or operator sets");
    }
    OnnxGraph graph = new OnnxGraph(model.message(7));
    Precision inputs = graph.inputPrecision();
    boolean classifier = graph.ensemble.type.equals("TreeEnsembleClassifier");
    NodeGraph nodes =
        graph.ensemble.type.equals("TreeEnsemble")
            ? OnnxTrees.readLinked(graph.ensemble, inputs)
            : OnnxTrees.readListed(graph.ensemble, classifier ? "class" : "target", inputs);
    List<Tree> trees = nodes.unfold(OnnxObjective.declaredOutputs(graph.ensemble));
    OnnxObjective meaning =
        classifier
            ? OnnxObjective.ofClassifier(graph.ensemble, trees)
            : OnnxObjective.ofRegressor(graph, trees);

    // The runtime adds float32 leaves in order and the base last. Without a base that is exactly
    // our float32 sum, so tied votes fall the same way; with one, the float64 sum is the closer.
    boolean noBase = meaning.bases().stream().allMatch(base -> base == 0);
    String producer = (model.text(2) + " " + model.text(3)).strip();
    ForestBuilder builder =
        new ForestBuilder(
            new Metadata(
                producer.isEmpty() ? "ONNX" : "ONNX from " + producer,
                Features.numbered(
                    graph.inputWidth() > 0 ? graph.inputWidth() : columnsUsed(trees), true),
                meaning.objective(),
                new Arithmetic(inputs, noBase ? inputs : Precision.FLOAT64, CategoryRule.EXACT),
                meaning.bases(),
                0,
                Map.of()));
    new OnnxImporter(meaning, trees.size()).addTrees(trees, builder);
    return builder.build();
  }

  private void addTrees(List<Tree> trees, ForestBuilder builder) {
    int[] treeOutputs = trees.stream().mapToInt(this::outputOf).toArray();
    // A random forest's leaves are already divided by its size, so a part of it means nothing, and
    // it is one round. Only a base or a link shows that an ensemble is boosted.
    boolean boosted =
        !meaning.averages()
            && (meaning.objective().link() != Link.IDENTITY
                || meaning.bases().stream().anyMatch(base -> base != 0));
    // Boosted classifiers show their rounds by taking the classes in turn.
    boolean inTurn = IntStream.range(0, treeCount).allMatch(i -> treeOutputs[i] == i % outputs);
    for (int i = 0; i < treeCount; i++) {
      Tree tree = trees.get(i);
      int output = treeOutputs[i];
      builder.addTree(
          output,
          !boosted ? 0 : inTurn ? i / outputs : i,
          tree.size(),
          0,
          id -> {
            Node.Split split = tree.split(id);
            return new Node(
                split != null ? split : leaf(tree.votes(id), output), tree.sourceId(id));
          });
    }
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
              values[at], (float) (vote.weight() / (meaning.averages() ? treeCount : 1)));
    }
    return vector ? new Node.VectorLeaf(values) : new Node.Leaf(values[0]);
  }

  private static int columnsUsed(List<Tree> trees) {
    return trees.stream()
        .flatMap(tree -> IntStream.range(0, tree.size()).mapToObj(tree::split))
        .mapToInt(split -> split == null ? 1 : split.column() + 1)
        .max()
        .orElse(1);
  }
}
