package dev.cordwood.engine.exporter.onnx;

import dev.cordwood.engine.exporter.Export;
import dev.cordwood.engine.json.FeatureNotes;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Stages;
import dev.cordwood.kernels.layout.CategoryRule;
import dev.cordwood.kernels.layout.PackedNode;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/// Writes a model's default rounds as an ONNX graph: the inputs, the columns that a pipeline
/// derives, one ensemble of trees, and the steps from its margins to the outputs.
///
/// Numbers come in as float32 wherever that gives the model's answers, and otherwise as float64.
public final class OnnxExporter {
  private static final int IR_VERSION = 8;
  private static final int OPERATOR_SET = 17;
  private static final int ML_OPERATOR_SET = 3;

  private final Export export;
  private final Stages stages;
  private final GraphWriter graph = new GraphWriter();
  private final TensorType treeType;
  private final TensorType inputType;

  private OnnxExporter(Export export) {
    this.export = export;
    this.stages = export.metadata.stages();
    this.treeType =
        export.splits().anyMatch(export::needsFloat64) ? TensorType.DOUBLE : TensorType.FLOAT;
    boolean stepsReadRows =
        !stages.derived().isEmpty() || !Stages.columnsOf(stages.afterTrees()).isEmpty();
    this.inputType = stepsReadRows ? TensorType.DOUBLE : treeType;
  }

  /// The graph has an input for each feature if `byColumn`, or else one matrix. Leaves the stream
  /// open.
  ///
  /// @throws IllegalArgumentException if ONNX has no way to say what the model does
  public static Export write(Model model, boolean byColumn, OutputStream out) throws IOException {
    Export export = new Export(model, "ONNX");
    ProtoWriter graph = new OnnxExporter(export).graph(byColumn);
    ProtoWriter notes =
        new ProtoWriter().text(1, FeatureNotes.KEY).text(2, FeatureNotes.of(export.features));
    new ProtoWriter()
        .integer(1, IR_VERSION)
        .text(2, "Cordwood")
        .nested(7, graph)
        .nested(14, notes)
        .nested(8, new ProtoWriter().text(1, "").integer(2, OPERATOR_SET))
        .nested(8, new ProtoWriter().text(1, GraphWriter.ML_DOMAIN).integer(2, ML_OPERATOR_SET))
        .writeTo(out);
    if (!byColumn) {
      export.warnOf(
          export.features.categories().keySet(),
          "takes a label of %s as its position in the list under '"
              + FeatureNotes.KEY
              + "' in the file's metadata; the format onnx-columns takes the labels themselves");
    }
    export.warnOfCodes(CategoryRule.EXACT);
    export.warnOfOpenLabels();
    return export;
  }

  private ProtoWriter graph(boolean byColumn) {
    InputWriter inputs = new InputWriter(export, graph, inputType);
    String rows = byColumn ? inputs.columns() : inputs.matrix();
    OutputWriter outputs = new OutputWriter(export, graph);
    int width = export.features.count() + stages.derived().size();
    EnsembleWriter trees = new EnsembleWriter(export, treeType, split -> columnOf(split, width));
    String margins = trees.write(graph, treeInput(rows), outputs.postTransform());
    outputs.write(margins, new ExpressionWriter(export, graph, rows, margins));
    return graph.message;
  }

  /// The rows and their derived columns. If splits count zero as missing, a copy follows in which
  /// it is.
  private String treeInput(String rows) {
    String columns = rows;
    if (!stages.derived().isEmpty()) {
      String derived =
          new ExpressionWriter(export, graph, rows, rows).matrixOf(stages.derived(), inputType);
      columns = graph.concat(List.of(rows, derived));
    }
    columns = inputType == treeType ? columns : graph.cast(columns, treeType);
    if (export.splits().noneMatch(Export::divertsZero)) {
      return columns;
    }
    String band = graph.constant(treeType, PackedNode.ZERO_BAND);
    String isZero = graph.apply("LessOrEqual", graph.apply("Abs", columns), band);
    String withGaps = graph.apply("Where", isZero, graph.constant(treeType, Double.NaN), columns);
    return graph.concat(List.of(columns, withGaps));
  }

  private static int columnOf(Node.Split split, int width) {
    return split.column() + (Export.divertsZero(split) ? width : 0);
  }
}
