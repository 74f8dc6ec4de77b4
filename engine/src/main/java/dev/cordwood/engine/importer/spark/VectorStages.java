package dev.cordwood.engine.importer.spark;

import dev.cordwood.engine.expression.Calculator;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.Operation;
import dev.cordwood.engine.importer.spark.ColumnStep.Kind;
import dev.cordwood.engine.importer.spark.SparkColumn.Element;
import dev.cordwood.engine.json.Json;
import dev.cordwood.engine.json.Numbers;
import dev.cordwood.engine.model.Refusal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/// The stages that assemble vectors, select from them, or mix their elements.
final class VectorStages {
  private VectorStages() {}

  static List<ColumnStep> assembler(SparkStage stage) {
    List<String> inputs = stage.get("inputCols").texts();
    String output = stage.get("outputCol").text();
    return List.of(
        new ColumnStep(
            stage, Kind.ASSEMBLES, inputs, output, 0, 0, context -> assemble(context, inputs)));
  }

  private static SparkColumn assemble(StepContext context, List<String> names) {
    SparkStage.width(context.inputs().stream().mapToLong(SparkColumn::width).sum());
    List<Element> elements = new ArrayList<>();
    for (int input = 0; input < names.size(); input++) {
      SparkColumn column = context.inputs().get(input);
      context.handleInvalid(column.isNull(), "is missing");
      for (int i = 0; i < column.width(); i++) {
        Element element = column.elements().get(i);
        String within = element.name().isEmpty() ? Integer.toString(i) : element.name();
        elements.add(element.named(names.get(input) + (column.isVector() ? "_" + within : "")));
      }
    }
    return context.vector(elements);
  }

  static List<ColumnStep> sizeHint(SparkStage stage) {
    String column = stage.input(0);
    int width = SparkStage.width(stage.get("size").integer());
    return List.of(
        new ColumnStep(
            stage, Kind.OF_VECTOR, List.of(column), column, width, width, StepContext::input));
  }

  static List<ColumnStep> slicer(SparkStage stage) {
    int[] positions = SparkStage.positions(stage.get("indices"));
    return selection(stage, stage.input(0), positions, stage.get("names").texts());
  }

  /// The feature selectors differ only in how they were fitted.
  static List<ColumnStep> selector(SparkStage stage) {
    int[] positions = SparkStage.positions(stage.data("selectedFeatures"));
    Arrays.sort(positions);
    return selection(stage, stage.get("featuresCol").text(), positions, List.of());
  }

  private static List<ColumnStep> selection(
      SparkStage stage, String input, int[] positions, List<String> names) {
    ColumnStep.Rule rule =
        context -> {
          List<Element> all = context.input().elements();
          List<Element> chosen = new ArrayList<>();
          Arrays.stream(positions).forEach(position -> chosen.add(all.get(position)));
          names.forEach(name -> chosen.add(elementCalled(name, all)));
          return context.vector(chosen);
        };
    return List.of(
        new ColumnStep(
            stage,
            Kind.SELECTS,
            List.of(input),
            stage.output(0),
            Arrays.stream(positions).max().orElse(0) + 1,
            SparkStage.width((long) positions.length + names.size()),
            rule));
  }

  private static Element elementCalled(String name, List<Element> elements) {
    return elements.stream()
        .filter(element -> element.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                Refusal.unsupported(
                    "the saved stages do not show which element is called %s; select it by its index"
                        .formatted(Refusal.quote(name))));
  }

  /// Spark's PCA does not centre its input.
  static List<ColumnStep> pca(SparkStage stage) {
    Json matrix = stage.data("pc");
    int width = SparkStage.width(matrix.get("numRows").integer());
    int components = SparkStage.width(matrix.get("numCols").integer());
    Numbers weights = matrix.get("values").numbers((long) width * components);
    boolean rowMajor = matrix.get("isTransposed").truth();
    ColumnStep.Rule rule =
        context -> {
          List<Expression> values = context.input().values();
          List<Element> projected = new ArrayList<>();
          for (int component = 0; component < components; component++) {
            double[] axis = new double[width];
            for (int i = 0; i < width; i++) {
              axis[i] = weights.get(rowMajor ? i * components + component : component * width + i);
            }
            projected.add(new Element(context.doubles().apply(Operation.DOT, values, axis)));
          }
          return context.vector(projected);
        };
    return List.of(ColumnStep.ofVector(stage, width, components, rule));
  }

  static List<ColumnStep> normalizer(SparkStage stage) {
    return List.of(ColumnStep.ofColumn(stage, Kind.KEEPS_SHAPE, 0, 0, VectorStages::normalize));
  }

  /// A vector of zeros stays as it is.
  private static SparkColumn normalize(StepContext context) {
    if (!context.input().isVector()) {
      throw SparkFrame.unknownWidth("it takes a vector whose size the pipeline does not show");
    }
    Calculator doubles = context.doubles();
    List<Expression> values = context.input().values();
    Expression norm = norm(doubles, values, SparkStage.number(context.stage().get("p")));
    Expression isZero = doubles.equal(norm, doubles.constant(0));
    return context.vector(
        values.stream()
            .map(value -> new Element(doubles.select(isZero, value, doubles.divide(value, norm))))
            .toList());
  }

  private static Expression norm(Calculator doubles, List<Expression> values, double power) {
    if (power == 2) {
      return doubles.apply(
          Operation.SQRT, doubles.sum(values.stream().map(x -> doubles.multiply(x, x)).toList()));
    }
    List<Expression> sizes = values.stream().map(x -> doubles.apply(Operation.ABS, x)).toList();
    if (power == 1) {
      return doubles.sum(sizes);
    }
    if (power == Double.POSITIVE_INFINITY) {
      // Spark's search for the largest passes over NaN.
      Expression zero = doubles.constant(0);
      return sizes.stream()
          .reduce(zero, (most, size) -> doubles.select(doubles.less(most, size), size, most));
    }
    Expression exponent = doubles.constant(power);
    Expression total =
        doubles.sum(sizes.stream().map(x -> doubles.apply(Operation.POWER, x, exponent)).toList());
    return doubles.apply(Operation.POWER, total, doubles.constant(1 / power));
  }
}
