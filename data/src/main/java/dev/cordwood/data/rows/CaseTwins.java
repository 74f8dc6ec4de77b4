package dev.cordwood.data.rows;

import dev.cordwood.engine.model.Refusal;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/// Finds labels that differ only in letter case, which were probably typed for one another.
final class CaseTwins {
  /// Among more labels than this, or among shorter ones, case is often part of a code.
  private static final int MAX_LABELS = 1000;

  private static final int MIN_CHARS = 3;

  private CaseTwins() {}

  /// The end of a warning that names the first such pair.
  static Optional<String> in(List<String> labels) {
    if (labels.size() > MAX_LABELS) {
      return Optional.empty();
    }
    Map<String, String> seen = new HashMap<>();
    for (String label : labels) {
      String twin = seen.putIfAbsent(label.toLowerCase(Locale.ROOT), label);
      if (twin != null && label.length() >= MIN_CHARS) {
        return Optional.of(
            "%s and %s are learned apart; if they mean the same, spell them alike"
                .formatted(Refusal.quote(twin), Refusal.quote(label)));
      }
    }
    return Optional.empty();
  }
}
