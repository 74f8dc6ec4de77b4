package dev.cordwood.table.cells;

/// Reads cells as text, whatever the file's format.
public final class Cells {
  private Cells() {}

  /// Drops spaces of every kind, padding NULs and stray byte-order marks from both ends.
  public static String trim(String cell) {
    int start = paddingBefore(cell);
    return start == cell.length() ? "" : cell.substring(start, cell.length() - paddingAfter(cell));
  }

  public static int paddingBefore(String cell) {
    int count = 0;
    while (count < cell.length() && isPadding(cell.charAt(count))) {
      count++;
    }
    return count;
  }

  public static int paddingAfter(String cell) {
    int count = 0;
    while (count < cell.length() && isPadding(cell.charAt(cell.length() - 1 - count))) {
      count++;
    }
    return count;
  }

  public static boolean isPadding(char c) {
    return c <= ' ' || c == '\uFEFF' || Character.isSpaceChar(c);
  }

  public static String text(String cell) {
    if (Decoding.isUndecoded(cell)) {
      throw new BadCell(cell, Decoding.NOT_UTF_8);
    }
    return cell;
  }
}
