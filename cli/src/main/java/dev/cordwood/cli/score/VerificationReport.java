package dev.cordwood.cli.score;

import dev.cordwood.cli.common.AlignedText;
import dev.cordwood.cli.common.Choices;
import dev.cordwood.data.Verification;
import dev.cordwood.data.Verification.Cause;
import dev.cordwood.data.Verification.Difference;
import dev.cordwood.data.support.Decimals;
import dev.cordwood.data.support.Printable;
import dev.cordwood.trainer.support.JsonText;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/// What `verify` found, for people or for programs.
///
/// @param kept the headings of each row's kept cells
/// @param classes the names of the classes that the values stand for, or none
/// @param isFromOnnx whether a converter stands between the training side and the model
record VerificationReport(
    Verification found, List<String> kept, List<String> classes, boolean isFromOnnx) {
  /// All that a float32 holds.
  private static final MathContext DIGITS = new MathContext(7);

  String json() {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("passed", found.passed());
    fields.put("rows", found.rowCount());
    fields.put("differingRows", found.differingRows());
    fields.put("rowsWithoutExpected", found.rowsWithoutExpected());
    fields.put("tolerance", found.tolerance());
    fields.put("largestDifference", found.largestDifference());
    fields.put("testedRows", found.testedRows());
    fields.put("causes", found.causes().stream().map(VerificationReport::fields).toList());
    fields.put("worstRows", found.worstRows().stream().map(this::fields).toList());
    return JsonText.of(fields) + "\n";
  }

  String text() {
    String bound =
        found.tolerance() == 0
            ? "with no tolerance"
            : "at a tolerance of %s (relative for values beyond 1)"
                .formatted(Decimals.brief(found.tolerance()));
    String largest =
        found.tolerance() == 0 && found.passed()
            ? ""
            : " The largest difference is " + Decimals.brief(found.largestDifference()) + ".";
    if (found.passed()) {
      return "All %d rows agree, %s.%s\n".formatted(found.rowCount(), bound, largest);
    }
    return "%d of %d rows differ, %s.%s\n\n%s\nThe worst rows:\n%s"
        .formatted(found.differingRows(), found.rowCount(), bound, largest, causes(), worstRows());
  }

  private static Map<String, Object> fields(Cause cause) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("kind", Choices.nameOf(cause.kind()));
    fields.put("description", cause.description());
    fields.put("explainedRows", cause.explainedRows());
    return fields;
  }

  private Map<String, Object> fields(Difference row) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("row", row.row());
    fields.put("kept", row.kept());
    fields.put("column", row.column());
    fields.put("expected", row.expected());
    fields.put("actual", row.actual());
    row.cause().ifPresent(cause -> fields.put("cause", numberOf(cause)));
    return fields;
  }

  private String causes() {
    StringBuilder text = new StringBuilder();
    if (found.rowsWithoutExpected() > 0) {
      text.append("Rows without an expected value: %d.\n".formatted(found.rowsWithoutExpected()));
    }
    if (found.testedRows() == 0) {
      return text.toString();
    }
    text.append("Likely causes, tested on %d of them:\n".formatted(found.testedRows()));
    int unexplained = found.testedRows();
    for (Cause cause : found.causes()) {
      text.append(
          "  %d. %s (Explains %d.)\n"
              .formatted(
                  numberOf(cause), Printable.of(cause.description()), cause.explainedRows()));
      unexplained -= cause.explainedRows();
    }
    if (unexplained > 0) {
      text.append(
          "  Nothing that was tested explains %d. Did this very model give the expected values, for these very rows?\n"
              .formatted(unexplained));
      if (isFromOnnx) {
        text.append(
            "  Converting to ONNX can itself change the answers; docs/scoring/pipelines.md lists the cases.\n");
      }
    }
    return text.toString();
  }

  private String worstRows() {
    List<List<String>> lines = new ArrayList<>();
    lines.add(line("row", kept, "column", "expected", "scored", "cause"));
    for (Difference row : found.worstRows()) {
      lines.add(
          line(
              Long.toString(row.row()),
              row.kept(),
              row.column(),
              spelt(row.expected()),
              spelt(row.actual()),
              row.cause().map(cause -> Integer.toString(numberOf(cause))).orElse("-")));
    }
    return AlignedText.of(lines);
  }

  private static List<String> line(String first, List<String> keptCells, String... rest) {
    return Stream.of(List.of(first), keptCells, List.of(rest))
        .flatMap(List::stream)
        .map(Printable::of)
        .toList();
  }

  private int numberOf(Cause cause) {
    return found.causes().indexOf(cause) + 1;
  }

  private String spelt(double value) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "missing" : Double.toString(value);
    }
    if (!classes.isEmpty()) {
      return value >= 0 && value < classes.size() ? classes.get((int) value) : "no such class";
    }
    BigDecimal rounded = new BigDecimal(value).round(DIGITS).stripTrailingZeros();
    return Math.abs(value) < 1 || Math.abs(value) >= 1e15
        ? rounded.toString()
        : rounded.toPlainString();
  }
}
