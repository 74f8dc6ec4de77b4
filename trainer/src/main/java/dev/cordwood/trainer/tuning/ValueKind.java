package dev.cordwood.trainer.tuning;

import dev.cordwood.engine.model.Refusal;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/// What a [Setting] holds. Each kind reads text as well as Java's own values, and has one form in
/// which it keeps them.
enum ValueKind {
  /// An `Integer`.
  COUNT("a whole number below 2^31"),
  /// A `Long`.
  LONG("a whole number"),
  /// A `Double`.
  NUMBER("a number"),
  /// A `Boolean`.
  FLAG("true or false"),
  /// A `String`.
  TEXT("a word"),
  /// A list of `Double`.
  NUMBERS("a list of numbers"),
  /// A list of `String`.
  NAMES("a list of names"),
  /// A list of `String`, each of which has the names of a group with commas between them.
  GROUPS("a list of groups of names");

  private final String description;

  ValueKind(String description) {
    this.description = description;
  }

  /// @throws IllegalArgumentException if the value is not of this kind
  Object read(String setting, Object value) {
    String text = textOf(value);
    try {
      return switch (this) {
        case COUNT -> new BigDecimal(text).intValueExact();
        case LONG -> new BigDecimal(text).longValueExact();
        case NUMBER -> number(text);
        case FLAG ->
            switch (text.toLowerCase(Locale.ROOT)) {
              case "true" -> true;
              case "false" -> false;
              default -> throw refusal(setting, text);
            };
        case TEXT -> text;
        case NUMBERS -> items(text, ",").stream().map(ValueKind::number).toList();
        case NAMES -> items(text, ",");
        case GROUPS ->
            value instanceof Collection<?> groups
                ? groups.stream().map(ValueKind::textOf).toList()
                : items(text, ";");
      };
    } catch (NumberFormatException | ArithmeticException wrong) {
      throw refusal(setting, text);
    }
  }

  static List<String> items(String text, String separator) {
    return text.isEmpty()
        ? List.of()
        : Arrays.stream(text.split(separator, -1)).map(String::strip).toList();
  }

  private IllegalArgumentException refusal(String setting, String text) {
    return new IllegalArgumentException(
        "%s must be %s, not %s".formatted(setting, description, Refusal.quote(text)));
  }

  private static String textOf(Object value) {
    return switch (value) {
      case Collection<?> items ->
          items.stream().map(ValueKind::textOf).collect(Collectors.joining(","));
      case Map<?, ?> pairs ->
          textOf(
              pairs.entrySet().stream()
                  .map(pair -> pair.getKey() + "=" + pair.getValue())
                  .sorted()
                  .toList());
      default -> String.valueOf(value).strip();
    };
  }

  private static double number(String text) {
    return new BigDecimal(text).doubleValue();
  }
}
