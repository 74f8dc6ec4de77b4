package dev.cordwood.engine.importer.spark;

import dev.cordwood.engine.expression.Calculator;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.importer.spark.SparkColumn.Element;
import dev.cordwood.engine.model.Refusal;
import java.util.List;
import java.util.stream.IntStream;

/// The stages that shift and scale each element of a vector. Spark multiplies by a reciprocal
/// rather than divide, and so do they.
final class Scalers {
  @FunctionalInterface
  private interface Scaling {
    Expression apply(Calculator doubles, Expression value, int position);
  }

  private Scalers() {}

  static List<ColumnStep> standard(SparkStage stage) {
    return centreAndScale(stage, "mean", "withMean", "std", "withStd");
  }

  static List<ColumnStep> robust(SparkStage stage) {
    return centreAndScale(stage, "median", "withCentering", "range", "withScaling");
  }

  private static List<ColumnStep> centreAndScale(
      SparkStage stage, String centre, String withCentre, String spread, String withSpread) {
    double[] centres = SparkStage.vector(stage.data(centre));
    double[] spreads = vectorLike(centres, stage, spread);
    boolean shifts = stage.get(withCentre).truth();
    boolean scales = stage.get(withSpread).truth();
    return step(
        stage,
        centres.length,
        (doubles, value, i) -> {
          Expression shifted =
              shifts ? doubles.subtract(value, doubles.constant(centres[i])) : value;
          double factor = spreads[i] == 0 ? 0 : 1 / spreads[i];
          return scales ? doubles.multiply(shifted, doubles.constant(factor)) : shifted;
        });
  }

  static List<ColumnStep> minMax(SparkStage stage) {
    double[] least = SparkStage.vector(stage.data("originalMin"));
    double[] most = vectorLike(least, stage, "originalMax");
    double low = SparkStage.number(stage.get("min"));
    double high = SparkStage.number(stage.get("max"));
    return step(
        stage,
        least.length,
        (doubles, value, i) -> {
          double range = most[i] - least[i];
          double factor = range == 0 ? 0 : (high - low) / range;
          if (factor == 0) {
            return doubles.select(
                doubles.isMissing(value), doubles.missing(), doubles.constant((low + high) / 2));
          }
          Expression shifted = doubles.subtract(value, doubles.constant(least[i]));
          return doubles.add(
              doubles.multiply(shifted, doubles.constant(factor)), doubles.constant(low));
        });
  }

  static List<ColumnStep> maxAbs(SparkStage stage) {
    double[] sizes = SparkStage.vector(stage.data("maxAbs"));
    return step(
        stage,
        sizes.length,
        (doubles, value, i) ->
            doubles.multiply(value, doubles.constant(sizes[i] == 0 ? 1 : 1 / sizes[i])));
  }

  static List<ColumnStep> elementwiseProduct(SparkStage stage) {
    double[] factors = SparkStage.vector(stage.get("scalingVec"));
    return step(
        stage,
        factors.length,
        (doubles, value, i) -> doubles.multiply(value, doubles.constant(factors[i])));
  }

  private static double[] vectorLike(double[] other, SparkStage stage, String field) {
    double[] vector = SparkStage.vector(stage.data(field));
    if (vector.length != other.length) {
      throw Refusal.damaged(
          field + " has " + vector.length + " elements instead of " + other.length);
    }
    return vector;
  }

  private static List<ColumnStep> step(SparkStage stage, int width, Scaling scaling) {
    ColumnStep.Rule rule =
        context -> {
          List<Expression> values = context.input().values();
          return context.vector(
              IntStream.range(0, width)
                  .mapToObj(i -> new Element(scaling.apply(context.doubles(), values.get(i), i)))
                  .toList());
        };
    return List.of(ColumnStep.ofVector(stage, width, width, rule));
  }
}
