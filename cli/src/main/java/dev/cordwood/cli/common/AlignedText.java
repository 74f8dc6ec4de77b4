package dev.cordwood.cli.common;

import java.util.Arrays;
import java.util.List;

/// A table for people to read.
public final class AlignedText {
  private AlignedText() {}

  /// The first column is aligned to the left, and the others to the right.
  public static String of(List<List<String>> lines) {
    int[] widths = new int[lines.getFirst().size()];
    lines.forEach(line -> Arrays.setAll(widths, i -> Math.max(widths[i], line.get(i).length())));
    StringBuilder text = new StringBuilder();
    for (List<String> line : lines) {
      text.append(line.getFirst()).repeat(' ', widths[0] - line.getFirst().length());
      for (int i = 1; i < widths.length; i++) {
        text.repeat(' ', widths[i] - line.get(i).length() + 2).append(line.get(i));
      }
      text.append('\n');
    }
    return text.toString();
  }
}
