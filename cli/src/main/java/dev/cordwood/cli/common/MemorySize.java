package dev.cordwood.cli.common;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Reads the value of `--max-memory`, which is written as the JVM's `-Xmx` is.
public final class MemorySize {
  private static final Pattern SIZE = Pattern.compile("(\\d{1,9})([kmg])(i?b)?");

  private MemorySize() {}

  /// In bytes. A unit is required, since a bare number could mean any.
  public static long parse(String text) {
    return parse("--max-memory", text);
  }

  /// As [#parse(String)], for another option.
  public static long parse(String option, String text) {
    Matcher size = SIZE.matcher(text.toLowerCase(Locale.ROOT));
    if (!size.matches()) {
      throw Failure.wrongCall(
          option + " takes a size such as 500k, 200m or 2g, not '" + text + "'");
    }
    return Long.parseLong(size.group(1)) << (10 * (1 + "kmg".indexOf(size.group(2))));
  }
}
