package dev.cordwood.engine.model;

import java.util.Arrays;
import java.util.Locale;

/// How alike two names or labels are, whatever their case and padding.
public final class EditDistance {
  private static final int MAX_EDITS = 2;
  private static final int MAX_COMPARED = 100;

  private EditDistance() {}

  /// Whether one could be a slip for the other. Short labels have little room for one.
  public static boolean isNear(String label, String other) {
    return between(label, other) <= Math.min(MAX_EDITS, other.length() / 3);
  }

  /// The Levenshtein distance.
  public static int between(String label, String other) {
    String from = plain(label);
    String to = plain(other);
    int[] edits = new int[to.length() + 1];
    Arrays.setAll(edits, length -> length);
    for (int i = 0; i < from.length(); i++) {
      int diagonal = edits[0]++;
      for (int j = 0; j < to.length(); j++) {
        int replace = diagonal + (from.charAt(i) == to.charAt(j) ? 0 : 1);
        diagonal = edits[j + 1];
        edits[j + 1] = Math.min(replace, 1 + Math.min(edits[j], diagonal));
      }
    }
    return edits[to.length()];
  }

  private static String plain(String label) {
    String plain = label.strip().toLowerCase(Locale.ROOT);
    return plain.substring(0, Math.min(plain.length(), MAX_COMPARED));
  }
}
