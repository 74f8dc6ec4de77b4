package dev.cordwood.engine.expression;

import dev.cordwood.engine.model.Limits;
import dev.cordwood.kernels.layout.Precision;
import java.nio.DoubleBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/// Makes the [Expression]s of one model, each once, within the [Limits].
public final class ExpressionGraph {
  /// The parameters are compared by their bits, since 0.0 and -0.0 are different divisors.
  private record Key(
      Operation operation, Precision precision, List<Expression> operands, DoubleBuffer values) {
    @Override
    public boolean equals(Object other) {
      return other instanceof Key key
          && operation == key.operation
          && precision == key.precision
          && operands.equals(key.operands)
          && Arrays.equals(values.array(), key.values.array());
    }

    @Override
    public int hashCode() {
      int hash = 31 * operation.hashCode() + operands.hashCode();
      return 31 * hash + Arrays.hashCode(values.array());
    }
  }

  private final Map<Key, Expression> made = new HashMap<>();
  private long terms;

  /// Arithmetic that rounds each result to this precision.
  public Calculator in(Precision precision) {
    return new Calculator(this, precision);
  }

  /// The number that the next new expression gets.
  public int size() {
    return made.size();
  }

  /// The expression as it is described, without simplifying it. It keeps `parameters`.
  public Expression make(
      Operation operation, Precision precision, List<Expression> operands, double... parameters) {
    Key key = new Key(operation, precision, List.copyOf(operands), DoubleBuffer.wrap(parameters));
    Expression known = made.get(key);
    if (known != null) {
      return known;
    }

    terms += operands.size() + parameters.length;
    Limits.check(made.size() + 1L, Limits.MAX_EXPRESSIONS, "or more operations in its steps");
    Limits.check(terms, Limits.MAX_EXPRESSION_TERMS, "or more operands and numbers in its steps");
    Expression expression =
        new Expression(made.size(), operation, precision, key.operands, parameters);
    made.put(key, expression);
    return expression;
  }

  /// The results and all that they are made from, operands first. The search stops at what is
  /// `given`.
  public static List<Expression> closure(
      Collection<Expression> results, Predicate<Expression> given) {
    Set<Expression> found = new HashSet<>(results);
    Deque<Expression> pending = new ArrayDeque<>(found);
    while (!pending.isEmpty()) {
      Expression user = pending.pop();
      if (!given.test(user)) {
        for (Expression operand : user.operands()) {
          if (found.add(operand)) {
            pending.push(operand);
          }
        }
      }
    }
    List<Expression> ordered = new ArrayList<>(found);
    Collections.sort(ordered);
    return ordered;
  }

  /// The results and all that they are made from, operands first.
  public static List<Expression> closure(Collection<Expression> results) {
    return closure(results, unused -> false);
  }
}
