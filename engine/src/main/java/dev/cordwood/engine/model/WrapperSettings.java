package dev.cordwood.engine.model;

import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// The settings of XGBoost's scikit-learn wrapper, which files before 2.0 hold in an attribute.
public final class WrapperSettings {
  public static final String ATTRIBUTE = "scikit_learn";

  private static final Pattern MISSING =
      Pattern.compile(
          "\"missing\": ?(-?(?:\\d{1,40}(?:\\.\\d{1,40})?(?:[eE][+-]?\\d{1,3})?|Infinity))");

  private WrapperSettings() {}

  /// The attribute that holds a marker and nothing else.
  public static String of(double missing) {
    return "{\"missing\": " + missing + "}";
  }

  /// The number that the wrapper takes for a missing value, or NaN.
  public static double missing(Map<String, String> attributes) {
    Matcher setting = MISSING.matcher(attributes.getOrDefault(ATTRIBUTE, ""));
    return setting.find() ? Double.parseDouble(setting.group(1)) : Double.NaN;
  }
}
