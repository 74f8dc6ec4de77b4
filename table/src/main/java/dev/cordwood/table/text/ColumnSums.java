package dev.cordwood.table.text;

import dev.cordwood.table.cells.BadCell;
import dev.cordwood.table.cells.NumberParser;
import dev.cordwood.table.cells.NumberParser.Mark;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/// Tells whether a cell is the sum of others, whatever their unit and decimal mark.
final class ColumnSums {
  /// A report adds its figures before it rounds them.
  private static final double TOLERANCE = 0.01;

  private static final Pattern AMOUNT = Pattern.compile("(\\D*?)([.,]?\\d(?:.*\\d)?)\\D*");
  private static final Pattern NEGATIVE = Pattern.compile("[-\\u2212(]");

  private ColumnSums() {}

  /// Unless the `terms` are all, a total need only be far beyond them. Subtotals among them double
  /// their sum.
  static boolean mayAddUpTo(String total, List<String> terms, boolean areAll) {
    return Stream.of(Mark.POINT, Mark.COMMA)
        .map(mark -> new NumberParser(mark, true))
        .anyMatch(
            parser ->
                fits(
                    valueOf(total, parser),
                    terms.stream()
                        .mapToDouble(term -> valueOf(term, parser))
                        .filter(Double::isFinite)
                        .summaryStatistics(),
                    areAll));
  }

  private static boolean fits(double total, DoubleSummaryStatistics terms, boolean areAll) {
    double sum = terms.getSum();
    if (sum == 0) {
      return false;
    }
    if (areAll) {
      return Math.abs(total / sum - 1) <= TOLERANCE
          || (total > terms.getMax() && Math.abs(2 * total / sum - 1) <= TOLERANCE);
    }
    double largest = Math.max(terms.getMax(), -terms.getMin());
    return Math.abs(total) >= Math.max(Math.abs(sum) / 2, 2 * largest);
  }

  /// NaN for a cell that is no amount.
  private static double valueOf(String cell, NumberParser parser) {
    Matcher amount = AMOUNT.matcher(cell);
    if (!amount.matches()) {
      return Double.NaN;
    }
    try {
      double size = parser.parse(amount.group(2));
      return NEGATIVE.matcher(amount.group(1)).find() ? -size : size;
    } catch (BadCell text) {
      return Double.NaN;
    }
  }
}
