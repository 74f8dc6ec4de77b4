package dev.cordwood.spark;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.feature.ChiSqSelectorModel;
import org.apache.spark.ml.feature.ImputerModel;
import org.apache.spark.ml.feature.MaxAbsScalerModel;
import org.apache.spark.ml.feature.MinMaxScalerModel;
import org.apache.spark.ml.feature.OneHotEncoderModel;
import org.apache.spark.ml.feature.PCAModel;
import org.apache.spark.ml.feature.RobustScalerModel;
import org.apache.spark.ml.feature.StandardScalerModel;
import org.apache.spark.ml.feature.StringIndexerModel;
import org.apache.spark.ml.feature.TargetEncoderModel;
import org.apache.spark.ml.feature.UnivariateFeatureSelectorModel;
import org.apache.spark.ml.feature.VarianceThresholdSelectorModel;
import org.apache.spark.ml.feature.VectorIndexerModel;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.Param;
import org.apache.spark.sql.Row;
import scala.Tuple2;
import scala.jdk.javaapi.CollectionConverters;

/// What Spark would save of a live stage, so that one importer reads both. What the stages mean is
/// the engine's business.
final class FittedStages {
  private FittedStages() {}

  /// As one JSON object.
  static String parameters(Transformer stage) {
    return Arrays.stream(stage.params())
        .filter(stage::isDefined)
        .map(param -> '"' + param.name() + "\":" + encoded(stage, param))
        .collect(Collectors.joining(",", "{", "}"));
  }

  /// The rows of its table `data`, if it has one.
  static List<Map<String, Object>> data(Transformer stage) {
    return stage instanceof TargetEncoderModel encoder ? statistics(encoder) : List.of(row(stage));
  }

  private static <T> String encoded(Transformer stage, Param<T> param) {
    return param.jsonEncode(stage.getOrDefault(param));
  }

  private static Map<String, Object> row(Transformer stage) {
    return switch (stage) {
      case StringIndexerModel indexer ->
          Map.of("labelsArray", Arrays.stream(indexer.labelsArray()).map(List::of).toList());
      case OneHotEncoderModel encoder -> Map.of("categorySizes", encoder.categorySizes());
      case VectorIndexerModel indexer ->
          Map.of(
              "numFeatures",
              indexer.numFeatures(),
              "categoryMaps",
              entries(indexer.javaCategoryMaps()));
      case ImputerModel imputer -> fields(imputer.surrogateDF().head());
      case StandardScalerModel scaler ->
          Map.of("mean", vector(scaler.mean()), "std", vector(scaler.std()));
      case RobustScalerModel scaler ->
          Map.of("median", vector(scaler.median()), "range", vector(scaler.range()));
      case MinMaxScalerModel scaler ->
          Map.of(
              "originalMin",
              vector(scaler.originalMin()),
              "originalMax",
              vector(scaler.originalMax()));
      case MaxAbsScalerModel scaler -> Map.of("maxAbs", vector(scaler.maxAbs()));
      case ChiSqSelectorModel selector -> selection(selector.selectedFeatures());
      case UnivariateFeatureSelectorModel selector -> selection(selector.selectedFeatures());
      case VarianceThresholdSelectorModel selector -> selection(selector.selectedFeatures());
      case PCAModel pca -> Map.of("pc", matrix(pca.pc()));
      default -> Map.of();
    };
  }

  private static List<Map<String, Object>> statistics(TargetEncoderModel encoder) {
    List<Map<String, Object>> rows = new ArrayList<>();
    for (scala.collection.Map<Object, Tuple2<Object, Object>> column : encoder.stats()) {
      List<Tuple2<Object, Tuple2<Object, Object>>> entries =
          CollectionConverters.asJava(column.toList());
      rows.add(
          Map.of(
              "index", rows.size(),
              "categories", entries.stream().map(entry -> entry._1()).toList(),
              "counts", entries.stream().map(entry -> entry._2()._1()).toList(),
              "stats", entries.stream().map(entry -> entry._2()._2()).toList()));
    }
    return rows;
  }

  private static Map<String, Object> fields(Row row) {
    Map<String, Object> fields = new HashMap<>();
    for (String name : row.schema().fieldNames()) {
      fields.put(name, row.get(row.fieldIndex(name)));
    }
    return fields;
  }

  private static Object entries(Object value) {
    return value instanceof Map<?, ?> map
        ? map.entrySet().stream()
            .map(entry -> Map.of("key", entry.getKey(), "value", entries(entry.getValue())))
            .toList()
        : value;
  }

  private static Map<String, Object> selection(int[] positions) {
    return Map.of("selectedFeatures", positions);
  }

  private static Map<String, Object> vector(Vector vector) {
    return Map.of("type", 1, "values", vector.toArray());
  }

  private static Map<String, Object> matrix(Matrix matrix) {
    return Map.of(
        "numRows", matrix.numRows(),
        "numCols", matrix.numCols(),
        "values", matrix.toArray(),
        "isTransposed", false);
  }
}
