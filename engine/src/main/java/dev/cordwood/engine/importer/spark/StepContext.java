package dev.cordwood.engine.importer.spark;

import dev.cordwood.engine.expression.Calculator;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.importer.spark.SparkColumn.Element;
import dev.cordwood.engine.importer.spark.SparkStage.Invalid;
import dev.cordwood.engine.model.RowCheck;
import dev.cordwood.engine.pipeline.InputColumn;
import dev.cordwood.engine.pipeline.PipelineBuilder;
import dev.cordwood.kernels.layout.Precision;
import java.util.List;
import java.util.Optional;

/// What a [ColumnStep] works with.
///
/// @param labelled the user's own column, if the step takes that and it holds labels
record StepContext(
    PipelineBuilder pipeline,
    SparkStage stage,
    List<SparkColumn> inputs,
    Optional<InputColumn> labelled) {
  /// Spark computes in float64 throughout.
  Calculator doubles() {
    return pipeline.in(Precision.FLOAT64);
  }

  SparkColumn input() {
    return inputs.getFirst();
  }

  /// A number that is never missing.
  SparkColumn number(Element element) {
    return SparkColumn.ofNumber(element, doubles().constant(0));
  }

  /// A vector that is never null.
  SparkColumn vector(List<Element> elements) {
    return new SparkColumn(elements, true, doubles().constant(0));
  }

  /// Applies the stage's `handleInvalid` to the rows that fail a test. To keep them is the caller's
  /// work.
  void handleInvalid(Expression fails, String problem) {
    Invalid rule = stage.handleInvalid();
    if (rule != Invalid.KEEP) {
      check(fails, rule == Invalid.ERROR, problem, " unless its handleInvalid is keep or skip");
    }
  }

  /// For what Spark fails on whatever the stage's settings are.
  void refuse(Expression fails, String problem) {
    check(fails, true, problem, "");
  }

  private void check(Expression fails, boolean refuses, String problem, String remedy) {
    if (fails.isConstant() && fails.constant() == 0) {
      return;
    }
    String rule = stage.name() + (refuses ? " refuses" + remedy : " skips");
    pipeline.addCheck(RowCheck.of(fails, refuses, problem + ", which " + rule));
  }
}
