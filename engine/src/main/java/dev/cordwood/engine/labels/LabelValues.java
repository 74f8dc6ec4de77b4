package dev.cordwood.engine.labels;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Finds labels by their value, in a list that holds only numbers or only truth values. Integers
/// are compared exactly, since ids may be finer than float64.
final class LabelValues {
  private static final Pattern INFINITY = Pattern.compile("(?i)[+-]?inf(inity)?");

  private final boolean areFloats;
  private final Map<Number, Integer> codes = new HashMap<>();

  private LabelValues(List<String> labels) {
    this.areFloats = !labels.stream().allMatch(label -> label.matches("(-?\\d+)?"));
  }

  /// Null unless each label is a value of its own, apart from the empty one that stands for a
  /// missing cell in ONNX.
  static @Nullable LabelValues of(List<String> labels) {
    LabelValues values = new LabelValues(labels);
    for (int code = 0; code < labels.size(); code++) {
      String label = labels.get(code);
      if (label.isEmpty() && labels.size() > 1) {
        continue;
      }
      Number value = Spellings.isCode(label) ? null : values.valueOf(label);
      if (value == null || values.codes.putIfAbsent(value, code) != null) {
        return null;
      }
    }
    return values;
  }

  /// Whether a number may find a label that is only near it.
  boolean rounds() {
    return areFloats;
  }

  /// The code, or -1. Padding is no part of a number.
  int find(String label) {
    Number value = valueOf(Spellings.trim(label));
    Integer code = codes.get(value);
    if (code == null && value instanceof Double number) {
      code = codes.get(asOtherFloat(number));
    }
    return code == null ? -1 : code;
  }

  private @Nullable Number valueOf(String label) {
    BigDecimal exact =
        Spellings.isTruth(label)
            ? BigDecimal.valueOf(label.equalsIgnoreCase("true") ? 1 : 0)
            : Spellings.number(label);
    if (!areFloats) {
      return exact;
    }
    if (exact == null && INFINITY.matcher(label).matches()) {
      return label.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    return exact == null ? null : (Number) exact.doubleValue();
  }

  /// A float32 is written either with its shortest digits, `0.1`, or widened, as
  /// `0.10000000149011612`. This gives the one for the other, and any other number as it is.
  private static double asOtherFloat(double number) {
    float narrow = (float) number;
    double shortest = Double.parseDouble(Float.toString(narrow));
    return number == shortest ? narrow : number == narrow ? shortest : number;
  }
}
