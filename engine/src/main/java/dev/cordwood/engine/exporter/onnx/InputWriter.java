package dev.cordwood.engine.exporter.onnx;

import dev.cordwood.engine.exporter.Export;
import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.MissingMarker;
import dev.cordwood.kernels.layout.Precision;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/// A graph's inputs, and the steps that make a matrix of rows from them, with NaN for missing
/// values.
record InputWriter(Export export, GraphWriter graph, TensorType type) {
  /// The rows of one input, in which labels are their codes.
  String matrix() {
    return unmarked(graph.input("input", type, export.features.count()));
  }

  /// The rows of an input for each feature, in which labels are strings.
  String columns() {
    Features features = export.features;
    List<String> inputs = new ArrayList<>();
    for (int column = 0; column < features.count(); column++) {
      boolean isText = features.categories().containsKey(column);
      inputs.add(graph.input(features.name(column), isText ? TensorType.STRING : type, 1));
    }
    features
        .categories()
        .forEach(
            (column, labels) -> {
              boolean isApart = features.unseenApart().contains(column);
              inputs.set(column, codes(inputs.get(column), labels, isApart));
            });
    export.warnOf(
        features.categories().keySet().stream().filter(this::hasEmptyLabel).toList(),
        "takes the empty string as a label of %s; for a missing one, give it a label that the model lacks");
    return unmarked(graph.concat(inputs));
  }

  private boolean hasEmptyLabel(int column) {
    return !export.features.unseenApart().contains(column)
        && export.features.categories().getOrDefault(column, List.of()).contains("");
  }

  /// The empty string is a missing label, unless the model lists it.
  private String codes(String input, List<String> labels, boolean unseenIsApart) {
    List<String> keys = new ArrayList<>(labels);
    if (unseenIsApart && !keys.contains("")) {
      keys.add("");
    }
    double[] codes =
        IntStream.range(0, keys.size())
            .mapToDouble(code -> code < labels.size() ? code : Double.NaN)
            .toArray();
    String coded =
        graph
            .node("LabelEncoder", input)
            .ofMachineLearning()
            .with("keys_strings", keys)
            .with("values_floats", TensorType.FLOAT, codes)
            .with("default_float", unseenIsApart ? labels.size() : Float.NaN)
            .add();
    return type == TensorType.FLOAT ? coded : graph.cast(coded, type);
  }

  private String unmarked(String rows) {
    if (!export.features.hasMarker()) {
      return rows;
    }
    double marker = export.features.missing();
    MissingMarker rule = new MissingMarker(export.metadata);
    boolean comparesFloats =
        type == TensorType.FLOAT || export.forest.arithmetic().inputs() == Precision.FLOAT32;
    TensorType compared = comparesFloats ? TensorType.FLOAT : type;
    String values = compared == type ? rows : graph.cast(rows, compared);
    String result = rows;
    for (double form :
        DoubleStream.of((float) marker, comparesFloats ? (float) marker : marker)
            .distinct()
            .toArray()) {
      double[] markers =
          IntStream.range(0, export.features.count())
              .mapToDouble(column -> rule.marks(column, form) ? form : Double.NaN)
              .toArray();
      String isMarker = graph.apply("Equal", values, graph.constant(compared, markers));
      result = graph.apply("Where", isMarker, graph.constant(type, Double.NaN), result);
    }
    return result;
  }
}
