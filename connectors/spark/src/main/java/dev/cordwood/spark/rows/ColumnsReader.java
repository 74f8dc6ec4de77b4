package dev.cordwood.spark.rows;

import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;

/// A column for each feature.
final class ColumnsReader implements FeatureReader {
  private final CellReader[] cells;
  private final int[] ordinals;

  ColumnsReader(List<CellReader> cells, int[] ordinals) {
    this.cells = cells.toArray(CellReader[]::new);
    this.ordinals = ordinals;
  }

  @Override
  public void read(InternalRow row, double[] into, int at) {
    for (int feature = 0; feature < cells.length; feature++) {
      into[at + feature] = CellReader.read(cells[feature], row, ordinals[feature]);
    }
  }
}
