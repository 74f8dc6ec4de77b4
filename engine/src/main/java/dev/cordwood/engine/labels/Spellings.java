package dev.cordwood.engine.labels;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// The ways in which one label is written on its way from a data frame to a file or a service.
public final class Spellings {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d{1,40}(\\.\\d{0,40})?|\\.\\d{1,40})([eE][+-]?\\d{1,3})?");

  /// A plus sign or a leading zero marks text, such as a postal code, that only looks like a
  /// number.
  private static final Pattern CODE = Pattern.compile("\\+|-?0\\d");

  private static final int MAX_WHOLE_DIGITS = 20;
  private static final int MAX_PLAIN_DIGITS = 18;
  private static final List<String> TRUE = List.of("1", "True", "true", "TRUE");
  private static final List<String> FALSE = List.of("0", "False", "false", "FALSE");

  private Spellings() {}

  /// A number as a label: a whole one has no point.
  public static String of(double value) {
    return isWhole(value) ? Long.toString((long) value) : Double.toString(value);
  }

  /// Whether a `long` holds the number.
  public static boolean isWhole(double value) {
    return (long) value == value && value < 0x1p63;
  }

  /// Whether the label is a number of up to 18 digits, as [Long#toString(long)] writes it.
  static boolean isPlainWhole(String label) {
    int first = label.startsWith("-") ? 1 : 0;
    int digits = label.length() - first;
    if (digits < 1 || digits > MAX_PLAIN_DIGITS || label.charAt(first) == '0') {
      return label.equals("0");
    }
    for (int i = first; i < label.length(); i++) {
      if (!isDigit(label.charAt(i))) {
        return false;
      }
    }
    return true;
  }

  /// False for most text, and for nothing that has [#ofValue] spellings.
  static boolean mayBeValue(String label) {
    return mayBeNumber(label) || isTruth(label);
  }

  /// The spellings of a truth value or a whole number, with CatBoost's first; none for other text.
  /// A column of integers turns into floats as soon as one of them is missing.
  static List<String> ofValue(String label) {
    if (isTruth(label)) {
      return label.equalsIgnoreCase("true") ? TRUE : FALSE;
    }
    BigDecimal number = number(label);
    if (number == null
        || isCode(label)
        || number.scale() > 0
        || number.precision() - number.scale() > MAX_WHOLE_DIGITS) {
      return List.of();
    }
    return List.of(number.toPlainString(), number.toPlainString() + ".0");
  }

  /// The composed and decomposed forms, which Unicode holds to be the same text.
  static List<String> ofAccents(String label) {
    for (int i = 0; i < label.length(); i++) {
      if (label.charAt(i) >= 0x80) {
        return List.of(
            Normalizer.normalize(label, Normalizer.Form.NFC),
            Normalizer.normalize(label, Normalizer.Form.NFD));
      }
    }
    return List.of();
  }

  /// Without the spaces of any kind, control characters and byte-order marks around it.
  public static String trim(String label) {
    int start = 0;
    int end = label.length();
    while (start < end && isPadding(label.charAt(start))) {
      start++;
    }
    while (start < end && isPadding(label.charAt(end - 1))) {
      end--;
    }
    return label.substring(start, end);
  }

  static boolean isTruth(String label) {
    return label.equalsIgnoreCase("true") || label.equalsIgnoreCase("false");
  }

  /// Whether a number is written as Python and Java write floats.
  static boolean isFloat(String number) {
    return number.contains(".") || number.contains("e+");
  }

  static boolean isCode(String label) {
    return CODE.matcher(label).lookingAt();
  }

  /// The exact value, without trailing zeros; null for text.
  static @Nullable BigDecimal number(String label) {
    return isNumber(label) ? new BigDecimal(label).stripTrailingZeros() : null;
  }

  /// Whether it is a plain decimal number.
  public static boolean isNumber(String label) {
    return mayBeNumber(label) && NUMBER.matcher(label).matches();
  }

  private static boolean mayBeNumber(String label) {
    for (int i = 0; i < label.length(); i++) {
      char c = label.charAt(i);
      boolean isSign = (c == '-' || c == '+') && (i == 0 || isExponent(label.charAt(i - 1)));
      if (!isDigit(c) && c != '.' && !isSign && !(i > 0 && isExponent(c))) {
        return false;
      }
    }
    return !label.isEmpty();
  }

  private static boolean isExponent(char c) {
    return c == 'e' || c == 'E';
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private static boolean isPadding(char c) {
    return c <= ' ' || c == '\uFEFF' || Character.isSpaceChar(c);
  }
}
