package dev.cordwood.table.parquet;

import dev.cordwood.table.parquet.format.RowGroup;
import dev.cordwood.table.parquet.format.SchemaNode;
import dev.cordwood.table.parquet.pages.DecodeBuffers;
import dev.cordwood.table.parquet.pages.LeafCells;
import dev.cordwood.table.parquet.pages.LeafReader;
import dev.cordwood.table.parquet.pages.LeafValues;
import java.util.List;

/// The rows of a list of single values.
final class ListRows implements ElementRows {
  private final LeafReader reader;
  private final LeafCells cells = new LeafCells();

  /// The definition levels from which the list, an element and its value are there.
  private final int listLevel;

  private final int elementLevel;
  private final int valueLevel;

  private int firstEntry;
  private int endEntry;
  private int firstValue;
  private int endValue;

  ListRows(SchemaNode list, RowGroup group) {
    SchemaNode leaf = list.leaves().getFirst();
    this.reader = new LeafReader(group, leaf);
    // A bare repeated field cannot tell null from empty, and then both are null.
    this.listLevel = list.definitionLevel();
    this.elementLevel = list.isRepeated() ? listLevel : listLevel + 1;
    this.valueLevel = leaf.definitionLevel();
  }

  @Override
  public List<LeafReader> readers() {
    return List.of(reader);
  }

  @Override
  public void read(int rowCount, DecodeBuffers scratch) {
    reader.read(rowCount, cells, scratch);
    endEntry = 0;
    endValue = 0;
  }

  @Override
  public LeafValues values() {
    return cells.values;
  }

  @Override
  public int nextLength() {
    firstEntry = endEntry;
    firstValue = endValue;
    endEntry = cells.rowEnd(firstEntry);
    endValue += cells.countAt(valueLevel, firstEntry, endEntry);
    int level = cells.definition(firstEntry);
    if (level < listLevel) {
      return NO_LIST;
    }
    return level < elementLevel ? 0 : endEntry - firstEntry;
  }

  @Override
  public void locate(int[] indexes) {
    int value = firstValue;
    for (int i = 0; i < indexes.length; i++) {
      indexes[i] = cells.definition(firstEntry + i) == valueLevel ? value++ : NULL;
    }
  }

  /// The index in [#values] of the row's first value.
  int firstValue() {
    return firstValue;
  }

  /// How many of the row's elements are not null.
  int valueCount() {
    return endValue - firstValue;
  }
}
