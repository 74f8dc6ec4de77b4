package dev.cordwood.spark.rows;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// The feature `v[2]` is the third element of the vector or array in the column `v`.
final class ElementNames {
  static final int WHOLE_COLUMN = -1;

  private static final Pattern ELEMENT = Pattern.compile("(.+)\\[(\\d{1,9})]");

  private ElementNames() {}

  /// The columns that hold these features, in order of first use.
  static List<String> columnsOf(List<String> features) {
    return features.stream().map(ElementNames::columnOf).distinct().toList();
  }

  static String columnOf(String feature) {
    Matcher element = ELEMENT.matcher(feature);
    return element.matches() ? element.group(1) : feature;
  }

  /// Its place in the column's vector, or [#WHOLE_COLUMN].
  static int positionOf(String feature) {
    Matcher element = ELEMENT.matcher(feature);
    return element.matches() ? Integer.parseInt(element.group(2)) : WHOLE_COLUMN;
  }
}
