package dev.cordwood.server.input;

import dev.cordwood.engine.cells.CellReading;
import dev.cordwood.engine.cells.DecimalMark;
import dev.cordwood.engine.cells.Notation;
import dev.cordwood.engine.cells.UnreadableCell;
import dev.cordwood.server.limits.MemoryBudget;
import dev.cordwood.table.cells.BadCell;
import dev.cordwood.table.cells.Cells;
import dev.cordwood.table.cells.NumberParser;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// A request's values in the order of their arrival, each as it was sent. Only the model knows
/// whether `7` or `"7"` is a number or a label.
public final class RequestCells {
  public enum Kind {
    /// A float64, of which NaN is a missing value.
    NUMBER,
    WHOLE,
    TRUTH,
    TEXT,
    /// No value. Its text says why, to be told once the cell's row and field are known.
    FAULT
  }

  /// Reads text as a number, with a decimal point.
  public static final NumberParser NUMBERS = new NumberParser(NumberParser.Mark.POINT, true);

  private static final Notation NOTATION =
      new Notation(DecimalMark.POINT, true, Notation.Order.UNKNOWN);

  private static final Kind[] KINDS = Kind.values();

  private static final int FIRST_CAPACITY = 32;

  private final MemoryBudget.Account account;
  private byte[] kinds = new byte[FIRST_CAPACITY];

  /// A number's bits, a whole number, 1 for true, or a text's start and length in `chars`.
  private long[] payloads = new long[FIRST_CAPACITY];

  private char[] chars = {};
  private int charCount;
  private int size;

  public RequestCells(MemoryBudget.Account account) {
    this.account = account;
  }

  public int size() {
    return size;
  }

  public void addNumber(double number) {
    add(Kind.NUMBER, Double.doubleToRawLongBits(number));
  }

  public void addWhole(long whole) {
    add(Kind.WHOLE, whole);
  }

  public void addTruth(boolean truth) {
    add(Kind.TRUTH, truth ? 1 : 0);
  }

  public void addText(String text) {
    add(Kind.TEXT, store(text));
  }

  /// `problem` follows the cell's place in a message, as in "is not UTF-8".
  public void addFault(String problem) {
    add(Kind.FAULT, store(problem));
  }

  /// Drops the last cells, which must not be text.
  void truncate(int newSize) {
    size = newSize;
  }

  public void setNumber(int cell, double number) {
    set(cell, Kind.NUMBER, Double.doubleToRawLongBits(number));
  }

  public void setTruth(int cell, boolean truth) {
    set(cell, Kind.TRUTH, truth ? 1 : 0);
  }

  public void setFault(int cell, String problem) {
    set(cell, Kind.FAULT, store(problem));
  }

  public Kind kind(int cell) {
    return KINDS[kinds[cell]];
  }

  public long whole(int cell) {
    return payloads[cell];
  }

  public boolean truth(int cell) {
    return payloads[cell] != 0;
  }

  /// Any cell as a number. Text is read as a table's cell is, so `NA` is missing.
  ///
  /// @throws BadCell if it is text that spells no number
  public double number(int cell) {
    return switch (kind(cell)) {
      case NUMBER -> Double.longBitsToDouble(payloads[cell]);
      case WHOLE, TRUTH -> (double) payloads[cell];
      case TEXT, FAULT -> parsed(cell);
    };
  }

  /// Any cell as text. A whole number has no point.
  public String text(int cell) {
    return switch (kind(cell)) {
      case NUMBER -> {
        double number = number(cell);
        yield (long) number == number ? Long.toString((long) number) : Double.toString(number);
      }
      case WHOLE -> Long.toString(whole(cell));
      case TRUTH -> Boolean.toString(truth(cell));
      case TEXT, FAULT -> new String(chars, start(cell), length(cell));
    };
  }

  private double parsed(int cell) {
    try {
      return NUMBERS.parse(chars, start(cell), length(cell));
    } catch (BadCell notPlain) {
      CellReading dateOrAmount = formatted(text(cell));
      if (dateOrAmount == null) {
        throw notPlain;
      }
      return dateOrAmount.value();
    }
  }

  /// Reads a date, money or a percentage; null for other text.
  ///
  /// @throws BadCell if it is ambiguous or impossible
  public static @Nullable CellReading formatted(String text) {
    try {
      return NOTATION.read(Cells.trim(text), null);
    } catch (UnreadableCell unreadable) {
      throw new BadCell(unreadable.withoutOptions());
    }
  }

  private int start(int cell) {
    return (int) (payloads[cell] >>> Integer.SIZE);
  }

  private int length(int cell) {
    return (int) payloads[cell];
  }

  private void add(Kind kind, long payload) {
    if (size == kinds.length) {
      int more = size / 2;
      account.charge(more * (1L + Long.BYTES));
      kinds = Arrays.copyOf(kinds, size + more);
      payloads = Arrays.copyOf(payloads, size + more);
    }
    set(size++, kind, payload);
  }

  @SuppressWarnings("EnumOrdinal") // A byte takes a quarter of a reference's room.
  private void set(int cell, Kind kind, long payload) {
    kinds[cell] = (byte) kind.ordinal();
    payloads[cell] = payload;
  }

  private long store(String text) {
    int start = charCount;
    if (text.length() > chars.length - start) {
      long capacity = start * 3L / 2 + text.length() + FIRST_CAPACITY;
      account.charge((capacity - chars.length) * Character.BYTES);
      chars = Arrays.copyOf(chars, Math.toIntExact(capacity));
    }
    text.getChars(0, text.length(), chars, start);
    charCount += text.length();
    return (long) start << Integer.SIZE | text.length();
  }
}
