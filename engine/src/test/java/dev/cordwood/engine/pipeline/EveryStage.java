package dev.cordwood.engine.pipeline;

import static dev.cordwood.engine.pipeline.TestPipeline.addStump;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.expression.Calculator;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.model.DecisionRule;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.engine.model.RowCheck;
import dev.cordwood.kernels.layout.Precision;
import java.util.List;
import java.util.Map;

/// A pipeline over `x`, `plan` and `z` with a check, derived columns, scores and labels, and a
/// column in which an unseen label is not missing.
public final class EveryStage {
  private EveryStage() {}

  public static Forest build() {
    TestPipeline pipeline = new TestPipeline(Precision.FLOAT64);
    Calculator math = pipeline.math;
    Expression x = pipeline.number("x");
    InputColumn plan = pipeline.builder.addColumn("plan");
    Expression z = pipeline.number("z");
    List.of("a", "b", "c").forEach(plan::code);

    pipeline.builder.beginStep("Check");
    pipeline.builder.addCheck(new RowCheck(math.isMissing(z), false, 2, "is missing"));
    pipeline.builder.beginStep("Encoder");
    Expression price = math.lookUp(plan.value(), Map.of(0.0, 5.0, 1.0, 9.0, 2.0, 7.0), 1);
    pipeline.builder.beginStep("Difference");
    Expression gap = math.subtract(z, x);
    pipeline.builder.beginStep("Trees");
    Ensemble trees = pipeline.trees();
    addStump(trees, price, 6, 1, 2);
    addStump(trees, gap, Math.nextUp(-0.1), 10, 20);
    pipeline.builder.beginStep("Calibration");
    Expression margin = trees.margins().getFirst();
    Expression score = math.divide(math.constant(1), math.add(margin, z));
    return pipeline.build(
        List.of(score),
        List.of(math.less(margin, math.constant(12))),
        new Objective("test", DecisionRule.BINARY, Link.IDENTITY));
  }
}
