package dev.cordwood.bench.support;

import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.Stream;

/// A table as the manual writes them.
public final class MarkdownTable {
  private final StringJoiner lines = new StringJoiner("\n", "", "\n");

  /// A heading that ends in a colon has numbers below it, which are aligned to the right.
  public MarkdownTable(String... headings) {
    add(Stream.of(headings).map(heading -> heading.replaceFirst(":$", "")).toArray(String[]::new));
    List<String> rules =
        Stream.of(headings).map(heading -> heading.endsWith(":") ? "--:" : "---").toList();
    lines.add("|" + String.join("|", rules) + "|");
  }

  public void add(String... cells) {
    lines.add("| " + String.join(" | ", cells) + " |");
  }

  /// The number in the format, or a dash if there is none.
  public static String number(String format, double value) {
    return Double.isFinite(value) ? String.format(Locale.ROOT, format, value) : "-";
  }

  @Override
  public String toString() {
    return lines.toString();
  }
}
