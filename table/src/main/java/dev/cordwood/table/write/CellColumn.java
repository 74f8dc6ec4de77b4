package dev.cordwood.table.write;

import dev.cordwood.table.Table;
import dev.cordwood.table.TableException;
import dev.cordwood.table.cells.Words;
import dev.cordwood.table.read.OpenTable;
import dev.cordwood.table.read.Source;
import dev.cordwood.table.read.StoredCells;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// An output column that is not a number of the results: a kept column, or a label.
///
/// @param kind what its text stands for
/// @param storedType the type that it keeps instead, if it does
public record CellColumn(String name, Kind kind, StoredCells.@Nullable Type storedType) {
  private static final long MAX_EXACT_IN_DOUBLE = 1L << 53;

  public enum Kind {
    TEXT,
    INTEGER,
    BYTES
  }

  /// Columns of which the first are copies of the `kept` ones of a table. Those that it declares as
  /// integers or as raw bytes stay so, and with `keepsTypes` all that Parquet stores do.
  public static List<CellColumn> keeping(
      Table table, List<Integer> kept, List<String> names, boolean keepsTypes) {
    Source source = OpenTable.of(table).source;
    List<CellColumn> columns = new ArrayList<>();
    for (int column : kept) {
      Kind kind = source.holdsBytes(column) ? Kind.BYTES : Kind.TEXT;
      columns.add(
          new CellColumn(
              names.get(columns.size()),
              source.holdsIntegers(column) ? Kind.INTEGER : kind,
              keepsTypes ? source.storedType(column) : null));
    }
    for (String name : names.subList(kept.size(), names.size())) {
      columns.add(new CellColumn(name, Kind.TEXT, null));
    }
    return columns;
  }

  /// A cell of the kind `INTEGER`. A later part may hold it as `3.0`, as pandas writes a column
  /// that has a missing value.
  public long integer(String cell) {
    try {
      return Long.parseLong(cell);
    } catch (NumberFormatException notPlain) {
      try {
        return undamaged(new BigDecimal(cell).longValueExact(), cell);
      } catch (NumberFormatException | ArithmeticException other) {
        notPlain.addSuppressed(other);
        throw new TableException(
            "the column %s is one of integers, and a later cell is %s; to keep that, write CSV"
                .formatted(Words.quote(name), Words.quote(cell)),
            notPlain);
      }
    }
  }

  private long undamaged(long value, String cell) {
    if (value > MAX_EXACT_IN_DOUBLE || value < -MAX_EXACT_IN_DOUBLE) {
      throw new TableException(
          "the column %s is one of integers, and a later cell is %s, a float that has lost its last digits; write that part with integers"
              .formatted(Words.quote(name), Words.quote(cell)));
    }
    return value;
  }
}
