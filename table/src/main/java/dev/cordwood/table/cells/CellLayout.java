package dev.cordwood.table.cells;

/// What a text table puts around every label of a column.
///
/// @param before the most characters of padding to drop at the start
/// @param after the same at the end
/// @param quotesEmptyText whether the empty label is written `""`, so that a bare cell is missing
public record CellLayout(int before, int after, boolean quotesEmptyText) {
  public static final CellLayout NONE = new CellLayout(0, 0, false);

  public static final int ALL = Integer.MAX_VALUE;

  /// Also drops what is never text, such as the byte-order mark of a file that was appended.
  public String strip(String cell) {
    int start = 0;
    int end = cell.length();
    while (start < end && isLayout(cell.charAt(start), start < before)) {
      start++;
    }
    while (start < end && isLayout(cell.charAt(end - 1), cell.length() - end < after)) {
      end--;
    }
    return cell.substring(start, end);
  }

  private static boolean isLayout(char c, boolean inPadding) {
    return inPadding ? Cells.isPadding(c) : c == '\uFEFF' || c == 0 || c == 0x1A;
  }
}
