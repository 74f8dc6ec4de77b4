package dev.cordwood.engine.model;

import dev.cordwood.engine.ValueFormat;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/// The names under which model files store a [ValueFormat], apart from its unit.
public final class FormatNames {
  private static final Map<ValueFormat, String> NAMES =
      Map.of(
          ValueFormat.DATE, "date",
          ValueFormat.DATE_DAY_FIRST, "date-day-first",
          ValueFormat.DATE_MONTH_FIRST, "date-month-first",
          ValueFormat.AMOUNT, "amount",
          ValueFormat.AMOUNT_DECIMAL_POINT, "amount-decimal-point",
          ValueFormat.AMOUNT_DECIMAL_COMMA, "amount-decimal-comma");

  private FormatNames() {}

  public static String of(ValueFormat format) {
    return Objects.requireNonNull(NAMES.get(format.withUnit("")));
  }

  /// The format that a file names, with its unit if it has one.
  public static ValueFormat parse(String name, Optional<String> unit) {
    return NAMES.keySet().stream()
        .filter(format -> of(format).equals(name) && !(format.isDate() && unit.isPresent()))
        .findFirst()
        .orElseThrow(
            () ->
                Refusal.tooNew(
                    "it uses the format "
                        + Refusal.quote(name)
                        + ", which this Cordwood lacks; upgrade Cordwood"))
        .withUnit(unit.orElse(""));
  }
}
