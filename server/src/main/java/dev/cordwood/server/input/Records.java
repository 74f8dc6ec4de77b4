package dev.cordwood.server.input;

import dev.cordwood.server.limits.MemoryBudget;
import dev.cordwood.server.limits.RequestLimits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/// Rows that each name their own fields. The columns are all the names that occur.
public final class Records implements InputRows {
  private static final int FIRST_CAPACITY = 32;

  private final RequestCells cells;
  private final MemoryBudget.Account account;
  private final int firstCell;
  private final List<String> names = new ArrayList<>(FIRST_CAPACITY);
  private final Map<String, Integer> columnsByName = HashMap.newHashMap(FIRST_CAPACITY);
  private int[] columns = new int[FIRST_CAPACITY];
  private int[] rowEnds = new int[2];
  private int rowCount;

  Records(RequestCells cells, MemoryBudget.Account account) {
    this.cells = cells;
    this.account = account;
    this.firstCell = cells.size();
  }

  @Override
  public RequestCells cells() {
    return cells;
  }

  @Override
  public int rowCount() {
    return rowCount;
  }

  @Override
  public List<String> names() {
    return names;
  }

  /// The first cell of a row, which may be the one after the last.
  public int startOf(int row) {
    return row == 0 ? firstCell : rowEnds[row - 1];
  }

  public int columnOf(int cell) {
    return columns[cell];
  }

  /// Names the next cell.
  void addField(String name) {
    Integer column = columnsByName.putIfAbsent(name, names.size());
    if (column == null) {
      column = names.size();
      RequestLimits.checkColumns(column + 1);
      account.chargeName(name);
      names.add(name);
    }
    columns = withRoomAt(columns, cells.size());
    columns[cells.size()] = column;
  }

  void endRow() {
    rowEnds = withRoomAt(rowEnds, rowCount);
    rowEnds[rowCount++] = cells.size();
  }

  private int[] withRoomAt(int[] array, int index) {
    if (index < array.length) {
      return array;
    }
    account.charge(index / 2 * (long) Integer.BYTES);
    return Arrays.copyOf(array, index + index / 2);
  }
}
