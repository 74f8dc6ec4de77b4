package dev.cordwood.engine.cells;

import dev.cordwood.engine.ValueFormat;
import dev.cordwood.engine.model.Refusal;

/// A cell that is meant as a date or an amount, and is ambiguous or impossible.
public final class UnreadableCell extends RuntimeException {
  private static final long serialVersionUID = 1;

  public final String cell;

  /// The rest of a sentence about the cell, which may name the command's options.
  public final String problem;

  /// Whether it has two readings, of which other cells may settle one.
  public final boolean isAmbiguous;

  UnreadableCell(String cell, String problem) {
    this(cell, problem, false);
  }

  private UnreadableCell(String cell, String problem, boolean isAmbiguous) {
    super(problem, null, false, false);
    this.cell = cell;
    this.problem = problem;
    this.isAmbiguous = isAmbiguous;
  }

  static UnreadableCell doubtfulOrder(String cell) {
    return new UnreadableCell(
        cell,
        "may start with the day or the month; say which with --date-order dmy or --date-order mdy",
        true);
  }

  static UnreadableCell doubtfulMark(String cell) {
    return new UnreadableCell(
        cell,
        "has a mark that may be decimal or group thousands; name the decimal mark with --decimal . or --decimal ,",
        true);
  }

  static UnreadableCell againstMark(String cell, DecimalMark mark) {
    return new UnreadableCell(
        cell,
        "is not a number with '"
            + (mark == DecimalMark.COMMA ? "," : ".")
            + "' as its decimal mark");
  }

  static UnreadableCell inOtherUnit(String cell, String learned) {
    return new UnreadableCell(
        cell,
        "is not in "
            + Refusal.quote(learned)
            + ", the unit that the model was trained on; convert it, or write a bare number");
  }

  public static UnreadableCell ofOtherKind(String cell, ValueFormat format) {
    return new UnreadableCell(
        cell, format.isDate() ? "is not a date" : "is not a number, money or a percentage");
  }

  /// The whole message, for a caller that has no options to give.
  public String withoutOptions() {
    return Refusal.quote(cell)
        + " "
        + (isAmbiguous
            ? problem.substring(0, problem.indexOf(';'))
                + "; write it as 2024-01-31, or an amount as 1234.5"
            : problem);
  }
}
