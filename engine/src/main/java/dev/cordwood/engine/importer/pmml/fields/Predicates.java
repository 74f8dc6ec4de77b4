package dev.cordwood.engine.importer.pmml.fields;

import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.importer.pmml.fields.Condition.Truth;
import dev.cordwood.engine.model.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Reads predicate elements as [Condition]s.
public final class Predicates {
  private static final Set<String> NAMES =
      Set.of("True", "False", "SimplePredicate", "SimpleSetPredicate", "CompoundPredicate");

  private final Scope scope;
  private final Logic logic;

  public Predicates(Scope scope) {
    this.scope = scope;
    this.logic = scope.document.logic;
  }

  public static boolean isPredicate(Element element) {
    return NAMES.contains(element.name());
  }

  /// The values of a field that stand in some relation to a constant.
  static NumberSet satisfying(Value field, String operator, double constant, Element place) {
    if (operator.equals("equal") || operator.equals("notEqual")) {
      NumberSet equal = NumberSet.of(constant);
      return operator.equals("equal") ? equal : equal.complement();
    }
    List<Double> order = field.domain() == null ? List.of() : field.domain().order();
    if (order.isEmpty() && !field.isText()) {
      return ordered(operator, constant, place);
    } else if (!order.contains(constant)) {
      throw place.unsupported("it needs an ordinal field that lists the value it is compared with");
    }
    NumberSet ranks = ordered(operator, order.indexOf(constant), place);
    return NumberSet.of(
        IntStream.range(0, order.size()).filter(ranks::contains).mapToDouble(order::get).toArray());
  }

  public Condition read(Element predicate) {
    return switch (predicate.name()) {
      case "True" -> Condition.TRUE;
      case "False" -> Condition.FALSE;
      case "SimplePredicate" -> simple(predicate);
      case "SimpleSetPredicate" -> ofSet(predicate);
      case "CompoundPredicate" -> compound(predicate);
      default -> throw predicate.unsupportedElement();
    };
  }

  private static NumberSet ordered(String operator, double bound, Element place) {
    return switch (operator) {
      case "lessThan" -> NumberSet.below(bound, false);
      case "lessOrEqual" -> NumberSet.below(bound, true);
      case "greaterThan" -> NumberSet.above(bound, false);
      case "greaterOrEqual" -> NumberSet.above(bound, true);
      default -> throw place.unsupportedChoice("operator");
    };
  }

  private Condition simple(Element predicate) {
    Value field = scope.input(predicate, "field");
    String operator = predicate.required("operator");
    return switch (operator) {
      case "isMissing" -> new Condition(field, NumberSet.NONE, Truth.TRUE);
      case "isNotMissing" -> new Condition(field, NumberSet.ALL, Truth.FALSE);
      default -> {
        double constant = field.codeOf(predicate, "value");
        yield new Condition(field, satisfying(field, operator, constant, predicate), Truth.UNKNOWN);
      }
    };
  }

  private Condition ofSet(Element predicate) {
    Value field = scope.input(predicate, "field");
    double[] codes = items(predicate.child("Array")).stream().mapToDouble(field::codeOf).toArray();
    if (Arrays.stream(codes).anyMatch(Double::isNaN)) {
      throw predicate.damaged("its Array holds a value that is not of type " + field.type());
    }
    NumberSet members = NumberSet.of(codes);
    return switch (predicate.required("booleanOperator")) {
      case "isIn" -> new Condition(field, members, Truth.UNKNOWN);
      case "isNotIn" -> new Condition(field, members.complement(), Truth.UNKNOWN);
      default -> throw predicate.unsupportedChoice("booleanOperator");
    };
  }

  /// Items are parted by white space. One in quotes may hold that, and `\"` for a quote.
  private static List<String> items(Element array) {
    String text = array.text();
    List<String> items = new ArrayList<>();
    for (int at = 0; at < text.length(); at++) {
      int start = at;
      if (text.charAt(start) == '"') {
        do {
          at = text.indexOf('"', at + 1);
        } while (at > 0 && text.charAt(at - 1) == '\\');
        if (at < 0) {
          throw array.damaged("a quote is not closed");
        }
        items.add(text.substring(start + 1, at).replace("\\\"", "\""));
      } else if (text.charAt(start) > ' ') {
        while (at < text.length() && text.charAt(at) > ' ') {
          at++;
        }
        items.add(text.substring(start, at));
      }
      Limits.check(items.size(), PmmlLimits.MAX_VALUES, "or more values in one Array");
    }
    return items;
  }

  private Condition compound(Element predicate) {
    String operator = predicate.required("booleanOperator");
    if (!List.of("and", "or", "xor", "surrogate").contains(operator)) {
      throw predicate.unsupportedChoice("booleanOperator");
    }
    return predicate.children().stream()
        .map(this::read)
        .reduce((x, y) -> combine(operator, x, y))
        .orElseThrow(() -> predicate.damaged("it has no predicates"));
  }

  private Condition combine(String operator, Condition x, Condition y) {
    if (operator.equals("surrogate") && x.isUnknown(logic).equals(logic.never)) {
      return x;
    }
    Value field = x.field() == null ? y.field() : x.field();
    return y.readsOnly(field) ? onOneField(operator, field, x, y) : computed(operator, x, y);
  }

  /// With false below unknown below true, `and` takes the lesser and `or` the greater.
  private Condition onOneField(String operator, @Nullable Value field, Condition x, Condition y) {
    scope.document.limits.countSetSteps(x.holds().rangeCount() + y.holds().rangeCount());
    List<Truth> truths = List.of(x.ifMissing(), y.ifMissing());
    Truth differ = x.ifMissing() == y.ifMissing() ? Truth.FALSE : Truth.TRUE;
    return switch (operator) {
      case "and" -> new Condition(field, x.holds().and(y.holds()), Collections.min(truths));
      case "or" -> new Condition(field, x.holds().or(y.holds()), Collections.max(truths));
      case "xor" ->
          new Condition(
              field,
              x.holds().xor(y.holds()),
              truths.contains(Truth.UNKNOWN) ? Truth.UNKNOWN : differ);
      default -> new Condition(field, x.holds(), y.ifMissing());
    };
  }

  private Condition computed(String operator, Condition x, Condition y) {
    scope.document.pipeline.beginStep("CompoundPredicate");
    Expression isX = x.isTrue(logic);
    Expression isY = y.isTrue(logic);
    Expression unknownX = x.isUnknown(logic);
    Expression unknownY = y.isUnknown(logic);
    Expression anyUnknown = logic.or(unknownX, unknownY);
    Expression both = logic.and(isX, isY);
    Expression either = logic.or(isX, isY);
    return switch (operator) {
      case "and" ->
          of(
              both,
              logic.and(anyUnknown, logic.and(logic.or(isX, unknownX), logic.or(isY, unknownY))));
      case "or" -> of(either, logic.and(anyUnknown, logic.not(either)));
      case "xor" -> of(logic.and(either, logic.not(both)), anyUnknown);
      default -> of(logic.or(isX, logic.and(unknownX, isY)), logic.and(unknownX, unknownY));
    };
  }

  private Condition of(Expression isTrue, Expression isUnknown) {
    ValueOperations values = scope.document.values;
    Value truth = values.replace(values.truth(isTrue), isUnknown, Double.NaN);
    return new Condition(truth, NumberSet.ONE, Truth.UNKNOWN);
  }
}
