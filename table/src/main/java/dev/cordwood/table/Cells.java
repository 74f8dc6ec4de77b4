package dev.cordwood.table;

import java.text.Normalizer;
import java.util.List;
import java.util.stream.Stream;

/// Reads cells as labels and as text, whatever the file's format.
final class Cells {
  private Cells() {}

  /// Drops spaces of every kind, padding NULs and stray byte-order marks from both ends.
  static String trim(String cell) {
    int start = 0;
    int end = cell.length();
    while (start < end && isPadding(cell.charAt(start))) {
      start++;
    }
    while (start < end && isPadding(cell.charAt(end - 1))) {
      end--;
    }
    return cell.substring(start, end);
  }

  /// A cell as a new label; empty when it marks a missing value.
  static String asLabel(String cell) {
    String label = Normalizer.normalize(trim(cell), Normalizer.Form.NFC);
    return NumberParser.isMissing(label) ? "" : label;
  }

  /// A label's code, or NaN. A known label wins over a marker such as `NA`.
  static double label(String cell, Field field, List<String> names, Findings findings) {
    double code = cell.isEmpty() ? Double.NaN : field.codes.applyAsDouble(cell);
    if (!Double.isNaN(code)) {
      return code;
    }
    String trimmed = trim(cell);
    double[] codes =
        Decoding.readings(trimmed).stream()
            .filter(reading -> !reading.isEmpty())
            .flatMap(
                reading ->
                    Stream.of(
                        reading,
                        Normalizer.normalize(reading, Normalizer.Form.NFC),
                        Normalizer.normalize(reading, Normalizer.Form.NFD)))
            .mapToDouble(field.codes)
            .filter(each -> !Double.isNaN(each))
            .distinct()
            .toArray();
    if (codes.length != 1 && Decoding.isUndecoded(cell)) {
      throw new BadCell(cell, Decoding.NOT_UTF_8);
    }
    if (codes.length > 0) {
      return codes[0];
    }
    if (!NumberParser.isMissing(trimmed)) {
      findings.unseenLabel(trimmed, Words.column(names, field.column), field.otherwise == null);
    }
    return field.otherwise == null ? Double.NaN : field.otherwise.applyAsDouble(trimmed);
  }

  static String text(String cell) {
    if (Decoding.isUndecoded(cell)) {
      throw new BadCell(cell, Decoding.NOT_UTF_8);
    }
    return cell;
  }

  private static boolean isPadding(char c) {
    return c <= ' ' || c == '\uFEFF' || Character.isSpaceChar(c);
  }
}
