package dev.cordwood.engine.labels;

import java.util.regex.Pattern;

/// What converters make of a column's name when they store it as a feature's.
public final class ConvertedNames {
  /// Before a leading digit, and any sign but a plus.
  private static final Pattern UNLIKE_IDENTIFIER = Pattern.compile("^(?=[0-9])|[^\\p{L}\\p{N}_+]");

  private ConvertedNames() {}

  /// As skl2onnx spells it: `hours_per_week` for `hours-per-week`, and `_2nd` for `2nd`.
  public static String asIdentifier(String name) {
    return UNLIKE_IDENTIFIER.matcher(name).replaceAll("_");
  }
}
