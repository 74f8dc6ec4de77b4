package dev.cordwood.engine.model;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Finds the code of a label. Where all of a column's labels are numbers, or all are truth values,
/// the spelling does not matter: `70` is `70.0` and `TRUE` is `true`.
public final class CategoryLabels {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d{1,40}(\\.\\d{0,40})?|\\.\\d{1,40})([eE][+-]?\\d{1,3})?");

  private final Map<String, Integer> codes = new HashMap<>();
  private final Map<String, Integer> codesByValue = new HashMap<>();

  public CategoryLabels(List<String> labels) {
    boolean allValues = true;
    for (int code = 0; code < labels.size(); code++) {
      String label = labels.get(code);
      codes.putIfAbsent(label, code);
      String value = allValues ? valueOf(label) : null;
      // A leading zero or sign marks text, such as a postal code, that only looks like a number.
      allValues =
          value != null
              && !label.matches("(\\+|-?0\\d).*")
              && codesByValue.putIfAbsent(value, code) == null;
    }
    if (!allValues) {
      codesByValue.clear();
    }
  }

  /// A number as a label: a whole one has no point.
  public static String spell(double value) {
    return (long) value == value ? Long.toString((long) value) : Double.toString(value);
  }

  /// The label's code, or -1.
  public int code(String label) {
    Integer code = codes.get(label);
    if (code == null && !codesByValue.isEmpty()) {
      code = codesByValue.get(valueOf(label));
    }
    return code == null ? -1 : code;
  }

  private static @Nullable String valueOf(String text) {
    if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
      return text.toLowerCase(Locale.ROOT);
    }
    return NUMBER.matcher(text).matches()
        ? new BigDecimal(text).stripTrailingZeros().toString()
        : null;
  }
}
