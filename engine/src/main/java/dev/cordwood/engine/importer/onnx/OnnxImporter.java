package dev.cordwood.engine.importer.onnx;

import dev.cordwood.engine.json.FeatureNotes;
import dev.cordwood.engine.model.Aggregate;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.engine.model.Refusal;
import java.nio.ByteBuffer;

/// Reads an ONNX graph that has tree ensembles, and any steps before and after them.
///
/// The graph is evaluated once on a symbolic row ([GraphEvaluation]): each operator turns [Tensor]s
/// of expressions into others, by what it means and not by which converter wrote it. The pipeline's
/// builder then folds those expressions into the trees.
public final class OnnxImporter {
  private static final int GRAPH = 7;
  private static final int OPERATOR_SETS = 8;
  private static final int METADATA = 14;

  private OnnxImporter() {}

  public static Model read(ByteBuffer file) {
    ProtoMessage model = new ProtoMessage(file);
    // The graph and the operator sets are a model's last required fields.
    if (model.count(GRAPH) == 0 || model.count(OPERATOR_SETS) == 0) {
      throw Refusal.damaged("it is cut short, or lacks its graph or operator sets");
    }
    OnnxGraph graph = new OnnxGraph(model.message(GRAPH));
    String producer = (model.text(2) + " " + model.text(3)).strip();
    String source = producer.isEmpty() ? "ONNX" : "ONNX from " + producer;
    OperatorSets versions =
        OperatorSets.of(model.messages(OPERATOR_SETS, GraphBudget.MAX_NODES, "operator sets"));
    ColumnUses uses = new ColumnUses();
    while (true) {
      GraphEvaluation evaluation = GraphEvaluation.run(graph, source, versions, uses);
      GraphResults results = evaluation.results();
      if (!uses.settle()) {
        uses.markTextColumns();
        return withNotes(build(evaluation, results), model);
      }
    }
  }

  /// Cordwood's own exports name their features and labels in the metadata.
  private static Model withNotes(Model built, ProtoMessage model) {
    try {
      Metadata shown = built.metadata();
      return model.messages(METADATA, GraphBudget.MAX_NODES, "entries of metadata").stream()
          .filter(entry -> entry.text(1).equals(FeatureNotes.KEY))
          .findFirst()
          .map(entry -> FeatureNotes.addTo(shown.features(), entry.text(2)))
          .map(features -> built.describedBy(shown.withFeatures(features)))
          .orElse(built);
    } catch (Refusal refusal) {
      built.close();
      throw refusal.in("its metadata");
    }
  }

  private static Model build(GraphEvaluation evaluation, GraphResults results) {
    Objective objective = results.objective();
    for (TreeOperator trees : evaluation.ensembles) {
      Aggregate aggregate = trees.meaning.objective().aggregate();
      if (aggregate != Aggregate.SUM) {
        if (!results.scores().equals(trees.ensemble.margins())) {
          throw Refusal.unsupported(
              "steps after trees that take the "
                  + aggregate
                  + " of their leaves are not supported");
        }
        objective = objective.withAggregate(aggregate);
      }
      trees.addTrees(evaluation.ensembles.size() == 1 && objective.link() != Link.IDENTITY);
    }
    return evaluation.pipeline.build(results.scores(), results.labels(), objective);
  }
}
