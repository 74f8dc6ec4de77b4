package dev.cordwood.engine.importer.spark;

import dev.cordwood.engine.expression.Calculator;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.importer.spark.ColumnStep.Kind;
import dev.cordwood.engine.importer.spark.SparkColumn.Element;
import dev.cordwood.engine.importer.spark.SparkStage.Invalid;
import dev.cordwood.engine.model.Imputation;
import dev.cordwood.engine.model.Refusal;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/// The stages that change each of some columns of numbers alone.
final class NumberStages {
  private NumberStages() {}

  static List<ColumnStep> imputer(SparkStage stage) {
    return steps(
        stage,
        Kind.OF_NUMBER,
        column -> context -> impute(context, imputationOf(stage, stage.input(column))));
  }

  static Imputation imputationOf(SparkStage imputer, String column) {
    return new Imputation(
        SparkStage.number(imputer.get("missingValue")), imputer.data(column).number());
  }

  private static SparkColumn impute(StepContext context, Imputation rule) {
    Calculator doubles = context.doubles();
    Expression fill = doubles.constant(rule.fill());
    Expression value = context.input().value();
    if (!Double.isNaN(rule.marker())) {
      value = doubles.select(doubles.equal(value, doubles.constant(rule.marker())), fill, value);
    }
    return context.number(new Element(doubles.orElse(value, fill)));
  }

  static List<ColumnStep> bucketizer(SparkStage stage) {
    return steps(
        stage,
        Kind.OF_NUMBER,
        column ->
            context ->
                bucketize(
                    context,
                    stage.ofColumn(column, "splits", "splitsArray").items().stream()
                        .mapToDouble(SparkStage::number)
                        .toArray()));
  }

  /// The last bucket holds both its ends, and `keep` adds one after it for NaN.
  private static SparkColumn bucketize(StepContext context, double[] splits) {
    int count = splits.length - 1;
    if (count < 1 || !IntStream.range(0, count).allMatch(i -> splits[i] < splits[i + 1])) {
      throw Refusal.damaged("its splits are not ascending bounds of buckets");
    }
    Calculator doubles = context.doubles();
    Expression value = context.input().value();
    Expression isNull = context.input().isNull();
    Expression bucket =
        doubles.bucket(
            value,
            Arrays.copyOfRange(splits, 1, count),
            IntStream.range(0, count).asDoubleStream().toArray());
    Invalid rule = context.stage().handleInvalid();
    if (rule == Invalid.SKIP) {
      context.handleInvalid(isNull, "is missing");
    }
    if (splits[0] != Double.NEGATIVE_INFINITY) {
      context.refuse(doubles.less(value, doubles.constant(splits[0])), "is below " + splits[0]);
    }
    if (splits[count] != Double.POSITIVE_INFINITY) {
      context.refuse(
          doubles.less(doubles.constant(splits[count]), value), "is above " + splits[count]);
    }
    return switch (rule) {
      case KEEP ->
          context.number(new Element(doubles.orElse(bucket, doubles.constant(count)), count + 1));
      case SKIP -> context.number(new Element(bucket, count));
      // A null stays null, which the next stage has a rule for.
      case ERROR ->
          SparkColumn.ofNumber(new Element(bucket, isNull.isConstant() ? count : 0), isNull);
    };
  }

  static List<ColumnStep> binarizer(SparkStage stage) {
    return steps(
        stage,
        Kind.KEEPS_SHAPE,
        column ->
            context ->
                binarize(
                    context,
                    SparkStage.number(
                        stage.has("thresholds")
                            ? stage.get("thresholds").at(column)
                            : stage.get("threshold"))));
  }

  private static SparkColumn binarize(StepContext context, double threshold) {
    Calculator doubles = context.doubles();
    List<Element> elements =
        context.input().values().stream()
            .map(value -> new Element(doubles.less(doubles.constant(threshold), value), 2))
            .toList();
    return new SparkColumn(elements, context.input().isVector(), doubles.constant(0));
  }

  private static List<ColumnStep> steps(
      SparkStage stage, Kind kind, IntFunction<ColumnStep.Rule> rules) {
    return IntStream.range(0, stage.inputCount())
        .mapToObj(column -> ColumnStep.ofColumn(stage, kind, column, 1, rules.apply(column)))
        .toList();
  }
}
