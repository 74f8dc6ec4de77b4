package dev.cordwood.engine.expression;

import dev.cordwood.engine.model.Refusal;
import dev.cordwood.kernels.layout.Precision;
import java.util.Arrays;
import java.util.List;

/// One number for each row: an [Operation] on other expressions, rounded to a precision.
///
/// An [ExpressionGraph] makes each distinct expression once, so they are compared by identity, and
/// numbers them so that operands come before their users.
public final class Expression implements Comparable<Expression> {
  private final int number;
  private final Operation operation;
  private final Precision precision;
  private final List<Expression> operands;
  final double[] parameters;

  Expression(
      int number,
      Operation operation,
      Precision precision,
      List<Expression> operands,
      double[] parameters) {
    this.number = number;
    this.operation = operation;
    this.precision = precision;
    this.operands = operands;
    this.parameters = parameters;
    if (!operation.accepts(operands.size()) || !hasSoundParameters()) {
      throw Refusal.damaged("a step's " + operation + " has the wrong operands or parameters");
    }
  }

  /// Its place in the order in which its graph made them.
  public int number() {
    return number;
  }

  public Operation operation() {
    return operation;
  }

  public Precision precision() {
    return precision;
  }

  public List<Expression> operands() {
    return operands;
  }

  public Expression operand(int position) {
    return operands.get(position);
  }

  public double[] parameters() {
    return parameters.clone();
  }

  public boolean isConstant() {
    return operation == Operation.CONSTANT;
  }

  /// The value of a constant.
  public double constant() {
    return parameters[0];
  }

  /// The column of an input, or the number of a margin.
  public int index() {
    return (int) parameters[0];
  }

  /// Whether a float32 holds its every value.
  public boolean fitsFloat32() {
    return precision == Precision.FLOAT32
        || operation.isTest()
        || (isConstant() && Double.compare((float) constant(), constant()) == 0);
  }

  /// The keys of a lookup, or the bounds of buckets.
  public double[] keys() {
    return Arrays.copyOf(parameters, keyCount());
  }

  int keyCount() {
    return operation == Operation.NEAREST ? parameters.length : parameters.length / 2;
  }

  @Override
  public int compareTo(Expression other) {
    return Integer.compare(number, other.number);
  }

  private boolean hasSoundParameters() {
    int count = parameters.length;
    return switch (operation) {
      case CONSTANT -> count == 1;
      case INPUT, MARGIN -> count == 1 && isIndexBelow(Integer.MAX_VALUE);
      case RANK -> count == 1 && isIndexBelow(operands.size());
      case DOT -> count == operands.size();
      case LOOKUP, BUCKET -> count % 2 == 1 && hasAscendingKeys();
      case NEAREST -> count > 0 && hasAscendingKeys();
      default -> count == 0;
    };
  }

  private boolean isIndexBelow(int limit) {
    return index() == parameters[0] && index() >= 0 && index() < limit;
  }

  private boolean hasAscendingKeys() {
    double previous = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < keyCount(); i++) {
      if (!(parameters[i] >= previous)) {
        return false;
      }
      previous = parameters[i];
    }
    return true;
  }
}
