package dev.cordwood.table.read;

import dev.cordwood.table.cells.BadCell;
import dev.cordwood.table.cells.NumberForm;
import dev.cordwood.table.cells.NumberParser;
import java.util.BitSet;
import java.util.List;

/// Reads the cells of one batch as numbers, with dates, money and percentages, and notes the
/// columns that hold those.
public final class NumberCells {
  private final List<String> columnNames;
  private final NumberParser parser;
  private final ReadWarnings findings;

  /// Failing as a plain number is slow, so a column that has done so is tried that way last.
  private final BitSet formatted = new BitSet(0);

  NumberCells(List<String> columnNames, NumberParser parser, ReadWarnings findings) {
    this.columnNames = columnNames;
    this.parser = parser;
    this.findings = findings;
  }

  /// NaN for a missing value.
  ///
  /// @throws BadCell if the cell is no number
  public double parse(String cell, ColumnRead field) {
    return parse(cell.toCharArray(), 0, cell.length(), field);
  }

  /// As [#parse(String, ColumnRead)], for a range of characters.
  public double parse(char[] chars, int start, int length, ColumnRead field) {
    int column = field.column();
    if (formatted.get(column)) {
      double value = parseFormatted(new String(chars, start, length), field);
      return Double.isNaN(value) ? parser.parse(chars, start, length) : value;
    }
    try {
      return parser.parse(chars, start, length);
    } catch (BadCell notPlain) {
      double value = parseFormatted(new String(chars, start, length), field);
      if (Double.isNaN(value)) {
        throw notPlain;
      }
      formatted.set(column);
      return value;
    }
  }

  private double parseFormatted(String cell, ColumnRead field) {
    NumberForm.Reading reading = parser.readFormatted(cell, field.format());
    if (reading == null) {
      return Double.NaN;
    }
    findings.readAs(field, columnNames, reading.form(), cell);
    return reading.value();
  }
}
