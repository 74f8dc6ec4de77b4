package dev.cordwood.table.cells;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Reads cells that are numbers only by a convention: dates, money and percentages. What they mean
/// is a model's business, so a table is given these rules, and has none of its own.
public interface CellFormat {
  /// Reads no such cell.
  CellFormat NONE = (unusedCell, unusedParser) -> null;

  /// Null for a trimmed cell of another kind. `table` knows how the table spells its numbers.
  ///
  /// @throws BadCell if the cell is ambiguous or impossible
  NumberForm.@Nullable Reading read(String cell, NumberParser table);

  /// The value of a cell that is a plain number.
  default double ofNumber(double number) {
    return number;
  }

  /// Whether its cells are dates, so that plain numbers in their place deserve a warning.
  default boolean isDate() {
    return false;
  }

  /// The order that trimmed cells prove, as `31/01/2024` does, if they agree.
  default DateOrder orderShownBy(Stream<String> cells) {
    return DateOrder.UNKNOWN;
  }
}
