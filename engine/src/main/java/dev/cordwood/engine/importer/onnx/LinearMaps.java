package dev.cordwood.engine.importer.onnx;

import dev.cordwood.engine.expression.Calculator;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.Operation;
import dev.cordwood.engine.importer.onnx.TensorCell.Constant;
import dev.cordwood.engine.model.DecisionRule;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.engine.model.Refusal;
import java.util.ArrayList;
import java.util.List;

/// Products of the rows with constant matrices.
final class LinearMaps {
  private LinearMaps() {}

  static Tensor matMul(Call call) {
    Tensor weights = call.input(1);
    if (weights.shape().rank() != 1) {
      return product(call.input(), weights, call);
    }
    Tensor column = weights.withShape(weights.shape().replacing(1, 1, Shape.constant(1)));
    Tensor product = product(call.input(), column, call);
    return Shapes.without(product, product.shape().rank() - 1);
  }

  static Tensor gemm(Call call) {
    Tensor product = product(operand(0, "transA", call), operand(1, "transB", call), call);
    Tensor scaled =
        Elementwise.combine(Operation.MULTIPLY, product, call.operator.number("alpha", 1), call);
    double beta = call.operator.number("beta", 1);
    return call.optionalInput(2)
        .map(bias -> Elementwise.combine(Operation.MULTIPLY, bias, beta, call))
        .map(bias -> Elementwise.combine(Operation.ADD, scaled, bias, call))
        .orElse(scaled);
  }

  static Tensor regressor(Call call) {
    long targets = call.operator.integer("targets", 1);
    List<Expression> scores = scores(Limits.check(targets, Limits.MAX_OUTPUTS, "outputs"), call);
    Link link = OnnxObjective.linkOfRegressor(transformOf(call), scores.size());
    Objective objective = new Objective(call.operator.type, DecisionRule.REGRESSION, link);
    return call.graph.heads.add(scores, objective, ElementType.FLOAT).getLast();
  }

  static List<Tensor> classifier(Call call) {
    List<String> classes = OnnxObjective.classes(call.operator);
    int width = call.input().row().size();
    if (classes.size() == 2 && call.operator.numbers("coefficients").length == width) {
      throw Refusal.unsupported(
          "two classes with one row of coefficients are not supported, as runtimes disagree on them");
    }
    Objective objective =
        new Objective(
            call.operator.type, DecisionRule.MULTICLASS, OnnxObjective.link(transformOf(call)));
    return call.graph.heads.addClassifier(
        scores(classes.size(), call),
        objective.withClasses(classes, objective.threshold()),
        call.operator);
  }

  private static String transformOf(Call call) {
    return call.operator.text("post_transform", "NONE");
  }

  /// The coefficients have a row for each score.
  private static List<Expression> scores(int count, Call call) {
    Tensor x = Casts.to(ElementType.FLOAT, call.input(), call);
    List<TensorCell> row = x.row();
    Tensor coefficients =
        call.operator
            .tensor("coefficients", call.budget)
            .withShape(Shape.constant(count, row.size()));
    Tensor scores =
        product(
            x.withShape(Shape.rowsOf(row.size())),
            Shapes.transposed(coefficients, List.of(1, 0), call),
            call);
    Tensor intercepts = call.operator.tensor("intercepts", call.budget);
    if (!intercepts.cells().isEmpty()) {
      Operator.requireCount("intercepts", intercepts.cells().size(), count);
      scores = Elementwise.combine(Operation.ADD, scores, intercepts, call);
    }
    return call.cells.numbers(scores.cells());
  }

  private static Tensor operand(int position, String transposes, Call call) {
    Tensor x = call.input(position);
    return call.operator.integer(transposes, 0) == 0
        ? x
        : Shapes.transposed(x, List.of(1, 0), call);
  }

  private static Tensor product(Tensor x, Tensor matrix, Call call) {
    int axis = x.shape().rowAxis(-1);
    int depth = x.shape().length(axis);
    if (matrix.shape().rank() != 2 || matrix.shape().isBatched()) {
      throw Refusal.unsupported("only products with a constant matrix are supported");
    }
    if (matrix.shape().length(0) != depth || depth == 0) {
      throw Refusal.damaged("it multiplies " + x.shape() + " by " + matrix.shape());
    }
    int width = matrix.shape().length(1);
    call.budget.spend((long) x.shape().size() * width + matrix.cells().size());
    List<Constant> weights = matrix.constants();
    Calculator math = call.cells.in(x.type());
    return call.computeAlong(
        x.type(),
        x,
        axis,
        width,
        row -> {
          List<Expression> sums = new ArrayList<>();
          double[] column = new double[depth];
          for (int j = 0; j < width; j++) {
            for (int i = 0; i < depth; i++) {
              column[i] = CellExpressions.valueOf(weights.get(i * width + j));
            }
            sums.add(math.apply(Operation.DOT, row, column));
          }
          return sums;
        });
  }
}
