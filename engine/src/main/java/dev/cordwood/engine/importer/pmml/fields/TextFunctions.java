package dev.cordwood.engine.importer.pmml.fields;

import dev.cordwood.engine.expression.Calculator;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Refusal;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// The built-in functions of text. No text is handled while scoring: each is worked out beforehand
/// for every label that its argument can be, so those must be known.
final class TextFunctions {
  /// Stops a regular expression that backtracks without end.
  private record MeteredText(String text, PmmlLimits limits) implements CharSequence {
    @Override
    public char charAt(int index) {
      limits.countSetSteps(10);
      return text.charAt(index);
    }

    @Override
    public int length() {
      return text.length();
    }

    @Override
    public CharSequence subSequence(int start, int end) {
      return text.substring(start, end);
    }

    @Override
    public String toString() {
      return text;
    }
  }

  private static final int MAX_RESULT_LENGTH = 1000;

  private final Arguments arguments;
  private final Element call;
  private final ValueOperations values;
  private final PmmlLimits limits;

  TextFunctions(Arguments arguments) {
    this.arguments = arguments;
    this.call = arguments.call;
    this.values = arguments.document.values;
    this.limits = arguments.document.limits;
  }

  /// Null for a function of another kind.
  @Nullable Value apply(String function) {
    try {
      return switch (function) {
        case "lowercase" -> toText(1, text -> text.toLowerCase(Locale.ROOT));
        case "uppercase" -> toText(1, text -> text.toUpperCase(Locale.ROOT));
        case "trimBlanks" -> toText(1, String::trim);
        case "substring" -> toText(3, this::substring);
        case "replace" -> toText(3, this::replace);
        case "matches" -> map(2, DataType.BOOLEAN, text -> matcher(text).find() ? 1 : 0);
        case "stringLength" -> map(1, DataType.INTEGER, String::length);
        case "concat" ->
            arguments.optional(2, Integer.MAX_VALUE).stream()
                .map(this::orEmpty)
                .reduce(this::join)
                .orElseThrow();
        default -> null;
      };
    } catch (IllegalArgumentException | IndexOutOfBoundsException | StackOverflowError e) {
      throw call.unsupported(Refusal.quote(function) + " cannot be applied with these arguments");
    }
  }

  private Value toText(int count, UnaryOperator<String> function) {
    return map(count, DataType.STRING, text -> codeOf(function.apply(text)));
  }

  private Value map(int count, DataType type, ToDoubleFunction<String> function) {
    Value text = arguments.required(count, count).getFirst();
    return values.mapEach(text, type, code -> function.applyAsDouble(text.textOf(code)), call);
  }

  private String substring(String text) {
    int start = Math.min(text.length(), Integer.parseInt(constant(1)) - 1);
    return text.substring(
        start, start + Math.min(text.length() - start, Integer.parseInt(constant(2))));
  }

  private String replace(String text) {
    Matcher matcher = matcher(text);
    StringBuilder result = new StringBuilder();
    while (matcher.find()) {
      matcher.appendReplacement(result, constant(2));
      checkLength(result.length());
    }
    return matcher.appendTail(result).toString();
  }

  private Matcher matcher(String text) {
    limits.countSetSteps(100L * constant(1).length());
    return Pattern.compile(constant(1)).matcher(new MeteredText(text, limits));
  }

  private String constant(int position) {
    return arguments.constant(arguments.all.get(position));
  }

  private Value orEmpty(Value part) {
    Value text = values.mapEach(part, DataType.STRING, code -> codeOf(part.textOf(code)), call);
    return values.orElse(text, values.literal("", DataType.STRING, call), call);
  }

  /// Looks up the pair of codes, as the two digits of one number.
  private Value join(Value head, Value tail) {
    long pairs = (long) head.possible().rangeCount() * tail.possible().rangeCount();
    Limits.check(pairs, PmmlLimits.MAX_VALUES, "results of one concat");
    double base = PmmlLimits.MAX_VALUES;
    Map<Double, Double> table = new HashMap<>();
    for (double first : head.possible().members()) {
      for (double second : tail.possible().members()) {
        table.put(first * base + second, codeOf(head.textOf(first) + tail.textOf(second)));
      }
    }
    Calculator doubles = values.doubles;
    Expression key =
        doubles.add(doubles.multiply(head.expression(), doubles.constant(base)), tail.expression());
    NumberSet keys = NumberSet.of(table.keySet().stream().mapToDouble(each -> each).toArray());
    return values.lookUp(head.with(key, keys, false), table, Double.NaN, DataType.STRING);
  }

  private double codeOf(String result) {
    checkLength(result.length());
    limits.countSetSteps(20L * result.length());
    return values.codeOfText(result);
  }

  private static void checkLength(int length) {
    Limits.check(length, MAX_RESULT_LENGTH, "or more characters in a text function's result");
  }
}
