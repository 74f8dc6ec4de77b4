package dev.cordwood.table.cells;

import java.util.List;

/// Pieces of messages.
public final class Words {
  private static final int MAX_QUOTED = 60;

  private Words() {}

  /// Text from a file, made safe to print on one line.
  public static String quote(String text) {
    String shown = text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + "..." : text;
    return "'" + shown.replaceAll("[\\p{Cc}\\p{Cs}]", "?") + "'";
  }

  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  public static String column(List<String> names, int column) {
    boolean named = column < names.size() && !names.get(column).isEmpty();
    return "column " + (column + 1) + (named ? " (" + quote(names.get(column)) + ")" : "");
  }
}
