package dev.cordwood.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.List;

/// The example files, and tables that tests hold as text.
final class Samples {
  static final Path CHURN = Path.of("../examples/churn.json");
  static final Path CUSTOMERS = Path.of("../examples/customers.csv");
  static final Path HISTORY = Path.of("../examples/history.csv");

  private Samples() {}

  static TableSource of(String text) {
    return TableSource.of(new ByteArrayInputStream(text.getBytes(UTF_8)), "rows");
  }

  /// The last column of a table's rows, as numbers.
  static List<Float> numbers(List<String> lines) {
    return lines.stream()
        .skip(1)
        .map(line -> Float.valueOf(line.substring(line.lastIndexOf(',') + 1)))
        .toList();
  }

  static List<String> scored(TableScorer.Builder scorer, TableSource rows) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    scorer.build().score(rows, out, TableScorer.Format.CSV);
    return out.toString(UTF_8).lines().toList();
  }
}
