package dev.cordwood.table.cells;

/// How a table spells its cells and numbers.
///
/// @param delimiter the character between cells
/// @param quoting whether double quotes enclose cells
/// @param numbers knows the decimal mark
public record Dialect(char delimiter, boolean quoting, NumberParser numbers) {
  /// For formats that are not delimited text.
  public static final Dialect CSV =
      new Dialect(',', true, new NumberParser(NumberParser.Mark.POINT, false));
}
