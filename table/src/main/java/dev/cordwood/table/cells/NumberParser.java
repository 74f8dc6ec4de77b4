package dev.cordwood.table.cells;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Reads a cell as a number. It never guesses what `1,234` means.
public final class NumberParser {
  /// What is known of a file's decimal mark.
  public enum Mark {
    POINT,
    COMMA,
    /// Nothing has shown it yet, and the delimiter suggests neither.
    UNKNOWN,
    /// Nothing has shown it yet, but `1.234` may mean thousands in a file with semicolons.
    UNKNOWN_EUROPEAN
  }

  private static final Set<String> MISSING =
      Set.of("", "na", "n/a", "#n/a", "<na>", "nan", "-nan", "null", "none", "?", "\\n");

  private static final String DIGITS = "[+-]?(\\d+%1$s?\\d*|%1$s\\d+)([eE][+-]?\\d+)?";
  private static final Pattern WITH_POINT = Pattern.compile(DIGITS.formatted("\\."));
  private static final Pattern WITH_COMMA = Pattern.compile(DIGITS.formatted(","));
  private static final Pattern MAYBE_THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern GROUPED =
      Pattern.compile(
          "[+-]?[1-9]\\d{0,2}([.,' \\u00A0\\u202F])\\d{3}(?:\\1\\d{3}){0,9}(?:(?!\\1)([.,])\\d+)?");
  private static final int MAX_CHARS = 1100;

  private final Mark mark;
  private final boolean declared;
  private final DateOrder dateOrder;
  private final CellFormat format;

  public NumberParser(Mark mark, boolean declared) {
    this(mark, declared, DateOrder.UNKNOWN, CellFormat.NONE);
  }

  public NumberParser(Mark mark, boolean declared, DateOrder dateOrder, CellFormat format) {
    this.format = format;
    this.dateOrder = dateOrder;
    this.mark = mark;
    this.declared = declared;
  }

  public static boolean isMissing(String cell) {
    return cell.length() <= 4 && MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  /// Whether a trimmed cell is a number or a truth value under any decimal mark.
  public static boolean looksNumeric(String cell) {
    return cell.length() <= MAX_CHARS
        && ((!cell.isEmpty()
                && !Double.isNaN(PlainDecimal.parse(cell.toCharArray(), 0, cell.length())))
            || WITH_POINT.matcher(cell).matches()
            || WITH_COMMA.matcher(cell).matches()
            || GROUPED.matcher(cell).matches()
            || !Double.isNaN(word(cell)));
  }

  /// The mark that a trimmed cell proves, if any.
  public static Optional<Mark> markShownBy(String cell) {
    if (cell.length() > MAX_CHARS || MAYBE_THOUSANDS.matcher(cell).matches()) {
      return Optional.empty();
    }
    Matcher grouped = GROUPED.matcher(cell);
    if (grouped.matches() && grouped.group(2) != null) {
      return Optional.of(grouped.group(2).equals(",") ? Mark.COMMA : Mark.POINT);
    }
    if (cell.contains(".") && WITH_POINT.matcher(cell).matches()) {
      return Optional.of(Mark.POINT);
    }
    return cell.contains(",") && WITH_COMMA.matcher(cell).matches()
        ? Optional.of(Mark.COMMA)
        : Optional.empty();
  }

  /// Whether a character starts the fraction of a cell that [#parse] accepts.
  public boolean isDecimalMark(char c) {
    return c == '.' ? mark != Mark.COMMA : c == ',' && mark != Mark.POINT;
  }

  /// The number in a range of characters, or NaN for a missing value.
  ///
  /// @throws BadCell if it is no number
  public double parse(char[] chars, int start, int length) {
    if (length == 0) {
      return Double.NaN;
    }
    double plain = mark == Mark.POINT ? PlainDecimal.parse(chars, start, length) : Double.NaN;
    if (!Double.isNaN(plain)) {
      return plain;
    }
    // The library also takes Java's "1f" and "0x1p3", which these two tests keep from it.
    char last = chars[start + length - 1];
    if (mark == Mark.POINT && last >= '0' && last <= '9' && !mayBeHex(chars, start, length)) {
      try {
        return JavaDoubleParser.parseDouble(chars, start, length);
      } catch (NumberFormatException e) {
        // The slow path names the cause.
      }
    }
    return parse(new String(chars, start, length));
  }

  public double parse(String raw) {
    String cell = Cells.trim(raw).replace('\u2212', '-');
    if (isMissing(cell)) {
      return Double.NaN;
    }
    if (cell.length() > MAX_CHARS) {
      throw new BadCell(raw, "is not a number");
    }
    boolean unknown = mark == Mark.UNKNOWN || mark == Mark.UNKNOWN_EUROPEAN;
    boolean doubtful =
        unknown
            && (mark == Mark.UNKNOWN_EUROPEAN || cell.contains(","))
            && MAYBE_THOUSANDS.matcher(cell).matches();
    if (!doubtful && mark != Mark.COMMA && WITH_POINT.matcher(cell).matches()) {
      return JavaDoubleParser.parseDouble(cell);
    }
    if (!doubtful && mark != Mark.POINT && WITH_COMMA.matcher(cell).matches()) {
      return JavaDoubleParser.parseDouble(cell.replace(',', '.'));
    }
    double word = word(cell);
    return Double.isNaN(word) ? parseGrouped(cell) : word;
  }

  /// Reads a date, an amount of money or a percentage, by a column's `own` format or else the
  /// table's. Null for any other cell.
  ///
  /// @throws BadCell if it is one of those, but ambiguous or impossible
  public NumberForm.@Nullable Reading readFormatted(String raw, @Nullable CellFormat own) {
    return (own == null ? format : own).read(Cells.trim(raw), this);
  }

  public Mark mark() {
    return mark;
  }

  /// Whether the user named the [#mark].
  public boolean isMarkDeclared() {
    return declared;
  }

  public DateOrder dateOrder() {
    return dateOrder;
  }

  /// Accountants write a dash for 0, and others for a missing value.
  private static String noNumber(String cell) {
    return cell.matches("\\p{Pd}+")
        ? "is not a number; write 0 or leave the cell empty, whichever it means"
        : "is not a number";
  }

  private static BadCell doubtfulMark(String cell) {
    return new BadCell(
        cell,
        "has a mark that may be decimal or group thousands; name the decimal mark with"
            + " --decimal . or --decimal ,");
  }

  private static BadCell againstMark(String cell, Mark mark) {
    return new BadCell(
        cell,
        "is not a number with '" + (mark == Mark.COMMA ? "," : ".") + "' as its decimal mark");
  }

  private double parseGrouped(String cell) {
    Matcher grouped = GROUPED.matcher(cell);
    String decimal = mark == Mark.COMMA ? "," : ".";
    // `1,234.5` shows its own mark, where `1.234.567` might be a version or an address.
    if (grouped.matches()
        && (grouped.group(2) == null
            ? declared && !grouped.group(1).equals(decimal)
            : isDecimalMark(grouped.group(2).charAt(0)))) {
      return JavaDoubleParser.parseDouble(cell.replace(grouped.group(1), "").replace(',', '.'));
    }
    if (!looksNumeric(cell)) {
      throw new BadCell(cell, Decoding.isUndecoded(cell) ? Decoding.NOT_UTF_8 : noNumber(cell));
    }
    if (declared) {
      throw againstMark(cell, mark);
    }
    throw grouped.matches() && !MAYBE_THOUSANDS.matcher(cell).matches()
        ? new BadCell(
            cell,
            "groups thousands; to allow that, name the decimal mark with --decimal . or --decimal ,")
        : doubtfulMark(cell);
  }

  private static boolean mayBeHex(char[] chars, int start, int length) {
    char first = chars[start];
    int afterZero = first == '-' || first == '+' ? 2 : 1;
    return first <= ' ' || (length > afterZero && (chars[start + afterZero] | 0x20) == 'x');
  }

  private static double word(String cell) {
    return switch (cell.toLowerCase(Locale.ROOT)) {
      case "true" -> 1;
      case "false" -> 0;
      case "inf", "+inf", "infinity", "+infinity" -> Double.POSITIVE_INFINITY;
      case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
      default -> Double.NaN;
    };
  }
}
