package dev.cordwood.engine.importer.onnx;

import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.engine.pipeline.PipelineBuilder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Runs a graph on one symbolic row, which leaves its arithmetic in a [PipelineBuilder].
final class GraphEvaluation {
  final PipelineBuilder pipeline;
  final GraphBudget budget = new GraphBudget();
  final CellExpressions cells;
  final Heads heads;
  final List<TreeOperator> ensembles = new ArrayList<>();

  final OperatorSets versions;

  private final OnnxGraph graph;
  private final Map<String, Tensor> values = new HashMap<>();

  private GraphEvaluation(OnnxGraph graph, String source, OperatorSets versions, ColumnUses uses) {
    this.graph = graph;
    this.versions = versions;
    this.pipeline = new PipelineBuilder(source);
    // A tensor of text cannot hold NaN, so skl2onnx writes that category as Python prints it.
    this.cells = new CellExpressions(pipeline, uses, budget, source.contains("skl2onnx"));
    this.heads = new Heads(cells);
  }

  static GraphEvaluation run(
      OnnxGraph graph, String source, OperatorSets versions, ColumnUses uses) {
    GraphEvaluation evaluation = new GraphEvaluation(graph, source, versions, uses);
    evaluation.values.putAll(new GraphInputs(graph, evaluation, uses).declare());
    graph.operators.forEach(evaluation::apply);
    return evaluation;
  }

  /// What the graph's outputs hold.
  GraphResults results() {
    if (ensembles.isEmpty()) {
      throw Refusal.unsupported("its result depends on no trees");
    }
    List<TensorCell> labels = graph.labels == null ? List.of() : output(graph.labels);
    String name = ensembles.getFirst().meaning.objective().name();
    try {
      return GraphResults.of(output(graph.predictions), labels, name, this);
    } catch (Refusal refusal) {
      throw refusal.in("output " + Refusal.quote(graph.predictions));
    }
  }

  private List<TensorCell> output(String name) {
    List<TensorCell> all = valueOf(name).cells();
    if (Limits.check(all.size(), Limits.MAX_OUTPUTS, "outputs") == 0) {
      throw Refusal.damaged("it has no outputs");
    }
    return all;
  }

  private void apply(Operator operator) {
    try {
      List<@Nullable Tensor> inputs = new ArrayList<>();
      operator.inputs.forEach(name -> inputs.add(name.isEmpty() ? null : valueOf(name)));
      pipeline.beginStep(operator.type);
      List<Tensor> outputs = Operators.apply(new Call(operator, inputs, this));
      for (int i = 0; i < Math.min(outputs.size(), operator.outputs.size()); i++) {
        values.put(operator.outputs.get(i), outputs.get(i));
      }
    } catch (Refusal refusal) {
      throw refusal.in(operator.describe());
    }
  }

  private Tensor valueOf(String name) {
    return values.computeIfAbsent(
        name,
        unused -> {
          ProtoMessage stored = graph.constants.get(name);
          if (stored == null) {
            throw Refusal.damaged("nothing before it gives " + Refusal.quote(name));
          }
          return StoredTensors.read(stored, budget);
        });
  }
}
