package dev.cordwood.engine.importer.spark;

import dev.cordwood.engine.json.Json;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Refusal;
import java.util.List;
import java.util.Map;

/// A fitted stage as Spark saves it, whether it comes from a folder or a live object.
///
/// @param className the full name of its class
/// @param parameters those that are set, or have a default
/// @param rows of its table `data`, if it has one
record SparkStage(String className, Map<String, Json> parameters, List<Json> rows) {
  /// What a stage does with a value that it has no answer for.
  enum Invalid {
    ERROR,
    SKIP,
    KEEP
  }

  static String simpleName(String className) {
    return className.substring(className.lastIndexOf('.') + 1);
  }

  /// A feature stage's name is that of its estimator, which is what users write.
  String name() {
    String name = simpleName(className);
    return SparkKind.of(className).isPresent() ? name : name.replaceFirst("Model$", "");
  }

  boolean has(String parameter) {
    return parameters.containsKey(parameter);
  }

  Json get(String parameter) {
    Json value = parameters.get(parameter);
    if (value == null) {
      throw Refusal.damaged("the parameter " + parameter + " is missing");
    }
    return value;
  }

  /// A field of the only row of its data.
  Json data(String field) {
    if (rows.size() != 1) {
      throw Refusal.damaged("its data has " + rows.size() + " rows instead of one");
    }
    return rows.getFirst().get(field);
  }

  int inputCount() {
    return has("inputCols") ? get("inputCols").size() : 1;
  }

  String input(int column) {
    return ofColumn(column, "inputCol", "inputCols").text();
  }

  String output(int column) {
    return ofColumn(column, "outputCol", "outputCols").text();
  }

  /// A setting that has one name in a stage of one column, and another as a list for several.
  Json ofColumn(int column, String ofOne, String ofSeveral) {
    return has("inputCols") ? get(ofSeveral).at(column) : get(ofOne);
  }

  /// The values, once it is known that there is one for each input.
  List<Json> forEachInput(List<Json> values, String what) {
    if (values.size() != inputCount()) {
      throw Refusal.damaged(
          "%s has %d entries for %d input columns".formatted(what, values.size(), inputCount()));
    }
    return values;
  }

  /// What a classifier divides each class's probability by to find the label, or none.
  List<Double> thresholds() {
    return has("thresholds")
        ? get("thresholds").items().stream().map(SparkStage::number).toList()
        : List.of();
  }

  Invalid handleInvalid() {
    String rule = has("handleInvalid") ? get("handleInvalid").text() : "error";
    return switch (rule) {
      case "error" -> Invalid.ERROR;
      case "skip" -> Invalid.SKIP;
      case "keep", "optimistic" -> Invalid.KEEP;
      default ->
          throw Refusal.unsupported("handleInvalid " + Refusal.quote(rule) + " is not supported");
    };
  }

  /// Spark has its own spelling of infinity.
  static double number(Json value) {
    return switch (value.isText() ? value.text() : "") {
      case "Inf" -> Double.POSITIVE_INFINITY;
      case "-Inf" -> Double.NEGATIVE_INFINITY;
      default -> value.number();
    };
  }

  /// The elements of a dense or a sparse vector.
  static double[] vector(Json vector) {
    double[] values = vector.get("values").numbers().toArray();
    if (vector.get("type").integer() != 0) {
      return values;
    }
    double[] dense = new double[width(vector.get("size").integer())];
    int[] indices = positions(vector.get("indices"));
    for (int entry = 0; entry < indices.length; entry++) {
      if (indices.length != values.length || indices[entry] >= dense.length) {
        throw Refusal.damaged("a sparse vector's indices do not fit its size or values");
      }
      dense[indices[entry]] = values[entry];
    }
    return dense;
  }

  /// A list of places in a vector.
  static int[] positions(Json list) {
    return list.items().stream().mapToInt(position -> width(position.integer())).toArray();
  }

  static int width(long declared) {
    return Limits.check(declared, Limits.MAX_SPARK_VECTOR, "elements in one vector");
  }
}
