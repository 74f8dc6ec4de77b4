package dev.cordwood.table;

import dev.cordwood.table.read.ColumnRead;
import dev.cordwood.table.read.TableAccess;
import dev.cordwood.table.read.TrimmingLookup;
import java.util.function.ToDoubleFunction;

/// One column to read, and how. A column may be read by several fields.
public final class Field {
  static {
    TableAccess.install(new TableInternals());
  }

  final ColumnRead read;

  Field(ColumnRead read) {
    this.read = read;
  }

  /// The column that it reads.
  public int column() {
    return read.column();
  }

  /// Reads numbers, with truth values as 1 and 0 and missing values as NaN. A date or timestamp is
  /// its seconds since 1970-01-01 UTC, money its bare amount and a percentage a fraction of 1, each
  /// with one of the table's warnings. In text, those are read only under the options of a
  /// `dev.cordwood.data.TableSource`, which bring the engine's rules for them.
  public static Field number(int column) {
    return new Field(ColumnRead.number(column));
  }

  /// Reads labels as numbers. `codes` gives NaN for a label that it does not know, and is called
  /// from several threads. A cell that it does not know is tried again trimmed, and in other
  /// Unicode forms.
  public static Field label(int column, ToDoubleFunction<String> codes) {
    return label(column, codes, unused -> Double.NaN);
  }

  /// As [#label(int, ToDoubleFunction)], for a reader that has a number for every label. An unknown
  /// label, even an empty one, is trimmed and given to `otherwise`.
  public static Field label(
      int column, ToDoubleFunction<String> codes, ToDoubleFunction<String> otherwise) {
    return new Field(ColumnRead.label(column, new TrimmingLookup(codes, otherwise)));
  }

  /// Reads cells as they are, for [RowBatch#text].
  public static Field text(int column) {
    return new Field(ColumnRead.text(column));
  }
}
