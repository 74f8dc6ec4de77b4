package dev.cordwood.engine.importer.spark;

import dev.cordwood.engine.expression.Calculator;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.Operation;
import dev.cordwood.engine.importer.spark.ColumnStep.Kind;
import dev.cordwood.engine.importer.spark.SparkColumn.Element;
import dev.cordwood.engine.importer.spark.SparkStage.Invalid;
import dev.cordwood.engine.json.Json;
import dev.cordwood.engine.json.Numbers;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Refusal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// The stages that encode categories.
final class EncoderStages {
  /// Spark's name for the index that `handleInvalid = keep` adds.
  static final String UNKNOWN_LABEL = "__unknown";

  private static final String UNSEEN = "is missing or was not seen in training";

  // The categories under which a target encoder keeps the statistics of nulls, and of all rows.
  private static final double NULL_CATEGORY = -1;
  private static final double ALL_CATEGORIES = Integer.MAX_VALUE;

  private EncoderStages() {}

  /// For each input of a `StringIndexer`, its labels in the order of their indices.
  static List<List<String>> labelsOf(SparkStage indexer) {
    boolean fromSpark2 = !indexer.rows().isEmpty() && indexer.rows().getFirst().has("labels");
    List<Json> lists =
        fromSpark2 ? List.of(indexer.data("labels")) : indexer.data("labelsArray").items();
    return indexer.forEachInput(lists, "labelsArray").stream().map(Json::texts).toList();
  }

  static List<ColumnStep> stringIndexer(SparkStage stage) {
    List<ColumnStep> steps = new ArrayList<>();
    for (List<String> labels : labelsOf(stage)) {
      Limits.check(labels.size(), Limits.MAX_PIPELINE_LABELS, "labels in one column");
      steps.add(
          ColumnStep.ofColumn(
              stage, Kind.OF_LABEL, steps.size(), 1, context -> index(context, labels)));
    }
    return steps;
  }

  private static SparkColumn index(StepContext context, List<String> labels) {
    Calculator doubles = context.doubles();
    Map<Double, Double> indices = new HashMap<>();
    for (int index = 0; index < labels.size(); index++) {
      String label = labels.get(index);
      double key =
          context
              .labelled()
              .map(column -> (double) column.code(label))
              .orElseGet(() -> numberOf(label));
      indices.putIfAbsent(key, (double) index);
    }
    double unknown = labels.size();
    // Spark indexes numbers by their text, so a NaN in training became a label.
    boolean numbersHadNan =
        labels.contains("NaN") && labels.stream().allMatch(EncoderStages::isNumber);
    Expression index =
        doubles.orElse(
            doubles.lookUp(context.input().value(), indices, unknown),
            doubles.constant(numbersHadNan ? labels.indexOf("NaN") : unknown));
    context.handleInvalid(doubles.equal(index, doubles.constant(unknown)), UNSEEN);
    List<String> named =
        context.stage().handleInvalid() == Invalid.KEEP
            ? Stream.concat(labels.stream(), Stream.of(UNKNOWN_LABEL)).toList()
            : labels;
    return context.number(new Element(index, "", named.size(), named));
  }

  private static boolean isNumber(String label) {
    return label.matches("NaN|-?(Infinity|\\d+(\\.\\d+)?(E[+-]?\\d+)?)");
  }

  private static double numberOf(String label) {
    if (label.equals("true") || label.equals("false")) {
      return label.equals("true") ? 1 : 0;
    }
    if (!isNumber(label)) {
      throw Refusal.damaged("a column of numbers has the label " + Refusal.quote(label));
    }
    return Double.parseDouble(label);
  }

  static List<ColumnStep> oneHotEncoder(SparkStage stage) {
    int further =
        (stage.handleInvalid() == Invalid.KEEP ? 1 : 0) - (stage.get("dropLast").truth() ? 1 : 0);
    List<ColumnStep> steps = new ArrayList<>();
    for (Json size : stage.forEachInput(stage.data("categorySizes").items(), "categorySizes")) {
      int count = SparkStage.width(size.integer());
      int width = SparkStage.width((long) count + further);
      steps.add(
          ColumnStep.ofColumn(
              stage,
              Kind.OF_NUMBER,
              steps.size(),
              width,
              context -> oneHot(context, count, width)));
    }
    return steps;
  }

  private static SparkColumn oneHot(StepContext context, int count, int width) {
    Calculator doubles = context.doubles();
    Element input = context.input().elements().getFirst();
    Expression index = input.value();
    Expression isNull = doubles.constant(0);
    if (input.indexCount() == 0 || input.indexCount() > count) {
      Expression invalid = doubles.constant(count);
      Expression inRange = doubles.bucket(index, new double[] {0, count}, new double[] {0, 1, 0});
      index = doubles.select(inRange, doubles.apply(Operation.FLOOR, index), invalid);
      context.handleInvalid(doubles.equal(index, invalid), "was not seen in training");
      if (context.stage().handleInvalid() == Invalid.KEEP) {
        index = doubles.orElse(index, invalid);
      } else {
        // A null gives a null vector, which the next stage has a rule for.
        isNull = context.input().isNull();
      }
    }
    List<Element> elements = new ArrayList<>();
    for (int i = 0; i < width; i++) {
      Expression isHot = doubles.equal(index, doubles.constant(i));
      elements.add(
          new Element(
              doubles.select(isNull, doubles.missing(), isHot),
              i == count ? "invalidValues" : i < input.labels().size() ? input.labels().get(i) : "",
              isNull.isConstant() ? 2 : 0,
              List.of()));
    }
    return new SparkColumn(elements, true, isNull);
  }

  static List<ColumnStep> vectorIndexer(SparkStage stage) {
    int width = stage.data("numFeatures").integer();
    return List.of(ColumnStep.ofVector(stage, width, width, EncoderStages::indexElements));
  }

  private static SparkColumn indexElements(StepContext context) {
    List<Element> elements = new ArrayList<>(context.input().elements());
    List<Json> maps =
        context.stage().data("categoryMaps").items().stream()
            .sorted(Comparator.comparingInt(map -> map.get("key").integer()))
            .toList();
    for (Json map : maps) {
      int position = map.get("key").integer();
      if (position < 0 || position >= elements.size()) {
        throw Refusal.damaged("it has categories for element " + position);
      }
      elements.set(position, indexElement(context, elements.get(position), map.get("value")));
    }
    return context.vector(elements);
  }

  private static Element indexElement(StepContext context, Element element, Json entries) {
    Calculator doubles = context.doubles();
    Map<Double, Double> indices = new HashMap<>();
    for (Json entry : entries.items()) {
      indices.put(entry.get("key").number() + 0.0, entry.get("value").number());
    }
    int unknown = entries.items().size();
    Expression index =
        doubles.orElse(
            doubles.lookUp(element.value(), indices, unknown), doubles.constant(unknown));
    boolean allSeen =
        element.indexCount() > 0
            && IntStream.range(0, element.indexCount())
                .allMatch(value -> indices.containsKey((double) value));
    if (!allSeen) {
      context.handleInvalid(doubles.equal(index, doubles.constant(unknown)), UNSEEN);
    }
    return new Element(index).named(element.name());
  }

  static List<ColumnStep> targetEncoder(SparkStage stage) {
    List<Json> rows =
        stage.rows().stream()
            .sorted(Comparator.comparingInt(row -> row.get("index").integer()))
            .toList();
    List<ColumnStep> steps = new ArrayList<>();
    for (Json row : stage.forEachInput(rows, "its data")) {
      steps.add(
          ColumnStep.ofColumn(
              stage, Kind.OF_NUMBER, steps.size(), 1, context -> encodeTarget(context, row)));
    }
    return steps;
  }

  private static SparkColumn encodeTarget(StepContext context, Json row) {
    Map<Double, Double> encodings = smoothedMeans(context.stage(), row);
    Double overall = encodings.remove(ALL_CATEGORIES);
    Double ofNull = encodings.remove(NULL_CATEGORY);
    Calculator doubles = context.doubles();
    Expression known = doubles.lookUp(context.input().value(), encodings, Double.NaN);
    if (ofNull != null) {
      known = doubles.select(context.input().isNull(), doubles.constant(ofNull), known);
    }
    context.handleInvalid(doubles.isMissing(known), UNSEEN);
    return context.number(
        new Element(
            doubles.orElse(known, doubles.constant(overall == null ? Double.NaN : overall))));
  }

  /// Each category's mean target, drawn towards the mean of all rows.
  private static Map<Double, Double> smoothedMeans(SparkStage stage, Json row) {
    Numbers categories = row.get("categories").numbers();
    Numbers counts = row.get("counts").numbers(categories.size());
    Numbers statistics = row.get("stats").numbers(categories.size());
    boolean areSums = stage.get("targetType").text().equals("binary");
    double[] means =
        IntStream.range(0, categories.size())
            .mapToDouble(i -> areSums ? statistics.get(i) / counts.get(i) : statistics.get(i))
            .toArray();
    int all =
        IntStream.range(0, means.length)
            .filter(i -> categories.get(i) == ALL_CATEGORIES)
            .findFirst()
            .orElseThrow(() -> Refusal.damaged("it lacks the mean of all rows"));
    double smoothing = stage.get("smoothing").number();
    Map<Double, Double> smoothed = new HashMap<>();
    for (int i = 0; i < means.length; i++) {
      double weight = counts.get(i) / (counts.get(i) + smoothing);
      smoothed.put(categories.get(i), weight * means[i] + (1 - weight) * means[all]);
    }
    return smoothed;
  }
}
