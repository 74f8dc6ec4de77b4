package dev.cordwood.data.columns;

import dev.cordwood.table.Field;
import java.util.AbstractList;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.function.IntUnaryOperator;

/// Fields of plain numbers that are made only when asked for, as a sparse table may have millions.
public final class NumberFields extends AbstractList<Field> implements RandomAccess {
  private final int size;
  private final IntUnaryOperator columns;

  /// `columns` gives each field's column.
  public NumberFields(int size, IntUnaryOperator columns) {
    this.size = size;
    this.columns = columns;
  }

  @Override
  public Field get(int index) {
    return Field.number(columns.applyAsInt(Objects.checkIndex(index, size)));
  }

  @Override
  public int size() {
    return size;
  }
}
