package dev.cordwood.engine.expression;

import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.kernels.layout.Precision;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/// Writes a source's arithmetic as [Expression]s, rounding each result as the source does. What
/// depends on no row is worked out at once.
public record Calculator(ExpressionGraph graph, Precision precision) {
  public Expression constant(double value) {
    return graph.make(Operation.CONSTANT, Precision.FLOAT64, List.of(), precision.round(value));
  }

  public Expression missing() {
    return constant(Double.NaN);
  }

  /// The value in this calculator's precision.
  public Expression cast(Expression x) {
    return precision == Precision.FLOAT64 || x.fitsFloat32() ? x : apply(Operation.CAST, x);
  }

  public Expression apply(Operation operation, Expression... operands) {
    return apply(operation, Arrays.asList(operands));
  }

  public Expression apply(Operation operation, List<Expression> operands, double... parameters) {
    Expression made = graph.make(operation, precision, operands, parameters.clone());
    for (Expression operand : operands) {
      if (!operand.isConstant()) {
        return made;
      }
    }
    return operands.isEmpty() ? made : constant(Routine.valueOf(made));
  }

  public Expression add(Expression x, Expression y) {
    return apply(Operation.ADD, x, y);
  }

  public Expression subtract(Expression x, Expression y) {
    return apply(Operation.SUBTRACT, x, y);
  }

  public Expression multiply(Expression x, Expression y) {
    return apply(Operation.MULTIPLY, x, y);
  }

  public Expression divide(Expression x, Expression y) {
    return apply(Operation.DIVIDE, x, y);
  }

  public Expression less(Expression x, Expression y) {
    return apply(Operation.LESS, x, y);
  }

  public Expression lessOrEqual(Expression x, Expression y) {
    return apply(Operation.LESS_OR_EQUAL, x, y);
  }

  public Expression equal(Expression x, Expression y) {
    return apply(Operation.EQUAL, x, y);
  }

  public Expression isMissing(Expression x) {
    return x.operation().isTest() ? constant(0) : apply(Operation.IS_MISSING, x);
  }

  /// The opposite of a test. A missing one stays missing.
  public Expression not(Expression test) {
    return select(test, constant(0), constant(1));
  }

  /// See [Operation#SELECT].
  public Expression select(Expression test, Expression ifTrue, Expression ifFalse) {
    if (!test.isConstant()) {
      return apply(Operation.SELECT, test, ifTrue, ifFalse);
    }
    return Double.isNaN(test.constant()) ? test : cast(test.constant() != 0 ? ifTrue : ifFalse);
  }

  /// The value, or the replacement where it is missing.
  public Expression orElse(Expression x, Expression replacement) {
    return select(isMissing(x), replacement, x);
  }

  /// Adds from left to right.
  public Expression sum(List<Expression> terms) {
    return terms.stream().reduce(this::add).orElseGet(() -> constant(0));
  }

  /// The value of the key that equals `x`, or else `otherwise`. A missing `x` stays missing.
  public Expression lookUp(Expression x, Map<Double, Double> table, double otherwise) {
    Map<Double, Double> sorted = new TreeMap<>();
    table.forEach((key, value) -> sorted.put(key + 0.0, value));
    sorted.remove(Double.NaN);
    double[] parameters = new double[2 * sorted.size() + 1];
    int at = 0;
    for (Map.Entry<Double, Double> entry : sorted.entrySet()) {
      parameters[at + sorted.size()] = entry.getValue();
      parameters[at++] = entry.getKey();
    }
    parameters[parameters.length - 1] = otherwise;
    return apply(Operation.LOOKUP, List.of(x), parameters);
  }

  /// `values[n]`, where `n` of the ascending `bounds` are at most `x`. A missing `x` stays missing.
  public Expression bucket(Expression x, double[] bounds, double[] values) {
    if (values.length != bounds.length + 1) {
      throw Refusal.damaged(bounds.length + " bounds do not make " + values.length + " buckets");
    }
    double[] parameters = Arrays.copyOf(bounds, bounds.length + values.length);
    System.arraycopy(values, 0, parameters, bounds.length, values.length);
    return apply(Operation.BUCKET, List.of(x), parameters);
  }

  /// A link in the middle of a pipeline. One at its end belongs in the objective.
  public List<Expression> link(Link link, List<Expression> margins) {
    return switch (link) {
      case IDENTITY -> margins;
      case SIGMOID -> margins.stream().map(this::sigmoid).toList();
      case EXP -> margins.stream().map(margin -> apply(Operation.EXP, margin)).toList();
      case SOFTMAX -> softmax(margins);
      default -> throw Refusal.unsupported("the link " + link + " can only be the last step");
    };
  }

  /// Where a stable, ascending sort would take each of its results from.
  public List<Expression> sortedPositions(List<Expression> values) {
    List<Expression> ranks = new ArrayList<>(List.of(missing()));
    for (int i = 0; i < values.size(); i++) {
      ranks.add(apply(Operation.RANK, values, i));
    }
    List<Expression> positions = new ArrayList<>();
    for (int rank = 0; rank < values.size(); rank++) {
      ranks.set(0, constant(rank));
      positions.add(apply(Operation.POSITION, ranks));
    }
    return positions;
  }

  /// The choice at a position, or NaN if there is none.
  public Expression pick(Expression position, List<Expression> choices) {
    List<Expression> operands = new ArrayList<>(List.of(position));
    operands.addAll(choices);
    return apply(Operation.PICK, operands);
  }

  private Expression sigmoid(Expression x) {
    Expression one = constant(1);
    return divide(one, add(one, apply(Operation.EXP, apply(Operation.NEGATE, x))));
  }

  private List<Expression> softmax(List<Expression> margins) {
    Expression largest =
        margins.stream().reduce((x, y) -> apply(Operation.MAX, x, y)).orElseGet(this::missing);
    List<Expression> powers =
        margins.stream().map(x -> apply(Operation.EXP, subtract(x, largest))).toList();
    Expression total = sum(powers);
    return powers.stream().map(power -> divide(power, total)).toList();
  }
}
