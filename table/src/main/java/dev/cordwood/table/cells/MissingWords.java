package dev.cordwood.table.cells;

import java.text.Normalizer;
import java.util.Set;

/// The words that mark a missing value in a column of text.
///
/// @param except those that the user has declared to be labels
public record MissingWords(Set<String> except) {
  public static final MissingWords USUAL = new MissingWords(Set.of());

  public boolean has(String trimmed) {
    return NumberParser.isMissing(trimmed) && !except.contains(trimmed);
  }

  /// A cell as a new label; empty when it marks a missing value.
  public String asLabel(String cell) {
    String label = Normalizer.normalize(Cells.trim(cell), Normalizer.Form.NFC);
    return has(label) ? "" : label;
  }

  /// As [#asLabel]. Beside `Mild` and `Severe`, `None` is a class.
  public String asClass(String cell) {
    String trimmed = Cells.trim(cell);
    return trimmed.equalsIgnoreCase("none") ? trimmed : asLabel(cell);
  }
}
