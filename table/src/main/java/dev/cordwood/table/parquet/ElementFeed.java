package dev.cordwood.table.parquet;

import dev.cordwood.table.cells.BadCell;
import dev.cordwood.table.cells.Words;
import dev.cordwood.table.parquet.format.RowGroup;
import dev.cordwood.table.parquet.format.SchemaNode;
import dev.cordwood.table.parquet.format.ValueType;
import dev.cordwood.table.parquet.pages.DecodeBuffers;
import dev.cordwood.table.parquet.pages.LeafCells;
import dev.cordwood.table.parquet.pages.LeafReader;
import dev.cordwood.table.parquet.pages.LeafValues;
import dev.cordwood.table.parquet.pages.ValueNumbers;
import dev.cordwood.table.read.ColumnRead;
import dev.cordwood.table.read.Selection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/// The elements of a list or a vector, each as a column. A null row is missing in all of them.
final class ElementFeed implements ColumnFeed {
  /// A field that reads an element.
  private record Use(int element, Selection.Target target) {}

  private final PendingBatch.Context context;
  private final int column;
  private final int width;
  private final SchemaNode leaf;
  private final ValueType type;
  private final ElementRows rows;

  /// For each field that takes the values as the numbers that they are, its element and its slot.
  private final int[] numberElements;

  private final int[] numberSlots;
  private final List<Use> others = new ArrayList<>();

  ElementFeed(RowGroup group, ParquetColumns columns, int column, PendingBatch.Context context) {
    List<Integer> elements = columns.get(column).members;
    this.context = context;
    this.column = column;
    this.width = elements.size();
    this.leaf = columns.get(elements.getFirst()).field;
    this.type = leaf.type();
    this.rows = ElementRows.of(columns.get(column), group);
    List<Use> numbers = new ArrayList<>();
    for (int element = 0; element < width; element++) {
      for (Selection.Target target : context.selection().targets(elements.get(element))) {
        boolean isNumber = type.isNumeric() && target.field().kind() == ColumnRead.Kind.NUMBER;
        (isNumber ? numbers : others).add(new Use(element, target));
      }
    }
    this.numberElements = numbers.stream().mapToInt(Use::element).toArray();
    this.numberSlots = numbers.stream().mapToInt(use -> use.target.slot()).toArray();
  }

  @Override
  public void fill(PendingBatch batch, DecodeBuffers scratch) {
    rows.read(batch.rowCount, scratch);
    LeafValues values = rows.values();
    // The two places before the values serve ABSENT and NULL, so that no cell needs a branch.
    double[] numbers = scratch.numbers(values.count() - ElementRows.ABSENT);
    numbers[0] = 0;
    numbers[ElementRows.NULL - ElementRows.ABSENT] = Double.NaN;
    if (numberSlots.length > 0) {
      ValueNumbers.convert(type, values, numbers, -ElementRows.ABSENT);
    }
    List<LeafCells> stored = startStored(batch);
    int[] indexes = new int[width];
    for (int row = 0; row < batch.rowCount; row++) {
      locate(batch, row, indexes);
      copyNumbers(numbers, indexes, batch.numbers(), row, batch.rowCount);
      for (int i = 0; i < others.size(); i++) {
        fillOther(others.get(i), stored.get(i), indexes[others.get(i).element], batch, row);
      }
    }
  }

  @Override
  public List<LeafReader> readers() {
    return rows.readers();
  }

  private void locate(PendingBatch batch, int row, int[] indexes) {
    int length = rows.nextLength();
    try {
      if (length == width) {
        rows.locate(indexes);
        return;
      }
      if (length != ElementRows.NO_LIST) {
        throw new BadCell(
            "the list has %s, and another has %d; give all the same length, or leave the column out with --ignore"
                .formatted(Words.count(length, "element"), width));
      }
    } catch (BadCell bad) {
      batch.refuse(row, column, String.valueOf(bad.getMessage()));
    }
    Arrays.fill(indexes, ElementRows.NULL);
  }

  private void copyNumbers(double[] numbers, int[] indexes, double[] into, int row, int rowCount) {
    for (int i = 0; i < numberSlots.length; i++) {
      into[numberSlots[i] * rowCount + row] =
          numbers[indexes[numberElements[i]] - ElementRows.ABSENT];
    }
  }

  /// The cells for each of [#others]. Those of text fields are given to the batch, to be filled.
  private List<LeafCells> startStored(PendingBatch batch) {
    List<LeafCells> stored = new ArrayList<>();
    for (Use use : others) {
      LeafCells cells = new LeafCells();
      stored.add(cells);
      if (use.target.field().kind() == ColumnRead.Kind.TEXT) {
        FieldCells field =
            new FieldCells(context.place(column), leaf, List.of(cells), batch.rowCount);
        batch.cells().setStored(use.target.slot(), field);
      }
    }
    return stored;
  }

  private void fillOther(Use use, LeafCells cells, int index, PendingBatch batch, int row) {
    boolean hasValue = index != ElementRows.NULL;
    cells.addEntry(hasValue ? 1 : 0);
    if (index >= 0) {
      cells.values.add(rows.values(), type.physical(), index);
    } else if (hasValue) {
      cells.values.addLong(Double.doubleToLongBits(0));
    }
    ColumnRead field = use.target.field();
    if (field.kind() != ColumnRead.Kind.TEXT) {
      try {
        int last = cells.values.count() - 1;
        batch.numbers()[batch.startOf(use.target) + row] =
            hasValue ? batch.convert(field, type, cells.values, last) : Double.NaN;
      } catch (BadCell bad) {
        batch.refuse(row, field.column(), String.valueOf(bad.getMessage()));
      }
    }
  }
}
