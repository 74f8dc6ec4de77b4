package dev.cordwood.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;

/// Formats results as CSV.
final class CsvResults {
  private static final float LARGEST_EXACT_WHOLE = 1 << 24;

  private CsvResults() {}

  static byte[] header(List<String> names) {
    return (String.join(",", names) + "\n").getBytes(UTF_8);
  }

  /// Each number has the fewest digits that read back as the same float32.
  static byte[] rows(float[] results, int rowCount, int width) {
    StringBuilder csv = new StringBuilder(rowCount * width * 12);
    for (int row = 0; row < rowCount; row++) {
      for (int column = 0; column < width; column++) {
        float value = results[row * width + column];
        csv.append(column == 0 ? "" : ",");
        if ((int) value == value && Math.abs(value) <= LARGEST_EXACT_WHOLE) {
          csv.append((int) value);
        } else {
          csv.append(value);
        }
      }
      csv.append('\n');
    }
    return csv.toString().getBytes(UTF_8);
  }
}
