package dev.cordwood.engine.importer.pmml.fields;

import dev.cordwood.engine.expression.Calculator;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.ExpressionGraph;
import dev.cordwood.engine.expression.Operation;
import dev.cordwood.engine.pipeline.PipelineBuilder;
import dev.cordwood.kernels.layout.Precision;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/// Tests of a row, each 1 or 0, that leave out whatever is known beforehand. An expression that is
/// left out cannot keep a step from being folded.
public final class Logic {
  public final Expression never;
  public final Expression always;

  /// Tests fit float32, and so do not force float64 on the trees that read them.
  private final Calculator floats;

  Logic(PipelineBuilder pipeline) {
    floats = pipeline.in(Precision.FLOAT32);
    never = floats.constant(0);
    always = floats.constant(1);
  }

  public Expression and(Expression x, Expression y) {
    if (x.equals(never) || y.equals(always) || x.equals(y)) {
      return x;
    }
    return y.equals(never) || x.equals(always) ? y : floats.apply(Operation.MIN, x, y);
  }

  public Expression or(Expression x, Expression y) {
    if (x.equals(always) || y.equals(never) || x.equals(y)) {
      return x;
    }
    return y.equals(always) || x.equals(never) ? y : floats.apply(Operation.MAX, x, y);
  }

  public Expression any(List<Expression> tests) {
    return tests.stream().reduce(never, this::or);
  }

  public Expression not(Expression test) {
    return floats.not(test);
  }

  /// 0 where it is missing.
  public Expression is(Expression x, double number) {
    return floats.equal(x, floats.constant(number));
  }

  public Expression isMissing(Value value) {
    return value.mayBeMissing() ? floats.isMissing(value.expression()) : never;
  }

  Expression isFraction(Expression x, Calculator exact) {
    Expression size = exact.apply(Operation.ABS, x);
    return exact.less(exact.apply(Operation.FLOOR, size), size);
  }

  /// 0 where the value is missing.
  public Expression isIn(Value value, NumberSet set) {
    if (value.possible().and(set).isEmpty()) {
      return never;
    }
    if (value.possible().minus(set).isEmpty()) {
      return not(isMissing(value));
    }
    // Even what is never missing can be NaN, in a row that fails.
    return is(membership(value.expression(), set), 1);
  }

  /// Missing where `x` is.
  public Expression membership(Expression x, NumberSet set) {
    boolean listsMembers = set.isListed();
    NumberSet listed = listsMembers ? set : set.complement();
    if (listed.isListed()) {
      Map<Double, Double> table = new HashMap<>();
      Arrays.stream(listed.members()).forEach(key -> table.put(key, listsMembers ? 1.0 : 0.0));
      return floats.lookUp(x, table, listsMembers ? 0 : 1);
    }
    double[] edges = set.edges();
    double[] answers = new double[edges.length + 1];
    int first = set.contains(Double.NEGATIVE_INFINITY) ? 1 : 0;
    Arrays.setAll(answers, i -> (first + i) % 2);
    return floats.bucket(x, edges, answers);
  }

  public static boolean readsTrees(Expression expression) {
    return ExpressionGraph.closure(List.of(expression)).stream()
        .anyMatch(each -> each.operation() == Operation.MARGIN);
  }
}
