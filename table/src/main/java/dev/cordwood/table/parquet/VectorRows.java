package dev.cordwood.table.parquet;

import dev.cordwood.table.cells.BadCell;
import dev.cordwood.table.parquet.format.RowGroup;
import dev.cordwood.table.parquet.format.SchemaNode;
import dev.cordwood.table.parquet.format.ValueType;
import dev.cordwood.table.parquet.pages.DecodeBuffers;
import dev.cordwood.table.parquet.pages.LeafReader;
import dev.cordwood.table.parquet.pages.LeafValues;
import dev.cordwood.table.parquet.pages.ValueNumbers;
import java.util.Arrays;
import java.util.List;

/// The rows of a Spark ML vector. A dense one (type 1) has only `values`. A sparse one (type 0)
/// also has its `size`, and the `indices` of those values.
final class VectorRows implements ElementRows {
  private static final double SPARSE = 0;

  private final ValueType indexType;
  private final LeafReader kindReader;
  private final LeafReader sizeReader;
  private final ListRows indices;
  private final ListRows values;
  private double[] kinds = {};
  private double[] sizes = {};
  private int row;

  VectorRows(SchemaNode vector, RowGroup group) {
    List<SchemaNode> fields = vector.children();
    this.indexType = fields.get(2).leaves().getFirst().type();
    this.kindReader = new LeafReader(group, fields.get(0));
    this.sizeReader = new LeafReader(group, fields.get(1));
    this.indices = new ListRows(fields.get(2), group);
    this.values = new ListRows(fields.get(3), group);
  }

  @Override
  public List<LeafReader> readers() {
    return List.of(
        kindReader, sizeReader, indices.readers().getFirst(), values.readers().getFirst());
  }

  @Override
  public void read(int rowCount, DecodeBuffers scratch) {
    kinds = new double[rowCount];
    sizes = new double[rowCount];
    kindReader.readNumbers(rowCount, kinds, 0, scratch);
    sizeReader.readNumbers(rowCount, sizes, 0, scratch);
    indices.read(rowCount, scratch);
    values.read(rowCount, scratch);
    row = -1;
  }

  @Override
  public LeafValues values() {
    return values.values();
  }

  @Override
  public int nextLength() {
    row++;
    indices.nextLength();
    int stored = values.nextLength();
    if (Double.isNaN(kinds[row])) {
      return NO_LIST;
    }
    return kinds[row] == SPARSE ? Math.max((int) sizes[row], 0) : stored;
  }

  @Override
  public void locate(int[] indexes) {
    if (kinds[row] != SPARSE) {
      values.locate(indexes);
      return;
    }
    if (indices.valueCount() != values.valueCount()) {
      throw new BadCell(
          "the sparse vector has %d indices for %d values"
              .formatted(indices.valueCount(), values.valueCount()));
    }
    Arrays.fill(indexes, ABSENT);
    for (int i = 0; i < values.valueCount(); i++) {
      long place = (long) ValueNumbers.at(indexType, indices.values(), indices.firstValue() + i);
      if (place < 0 || place >= indexes.length) {
        throw new BadCell(
            "the sparse vector has the index %d, and its size is %d"
                .formatted(place, indexes.length));
      }
      indexes[(int) place] = values.firstValue() + i;
    }
  }
}
