package dev.cordwood.spark.scoring;

import dev.cordwood.engine.Scorer;
import dev.cordwood.spark.rows.FeatureReader;
import org.apache.spark.sql.catalyst.InternalRow;

/// Row-major doubles.
final class DenseBlock implements FeatureBlock {
  private final FeatureReader reader;
  private final int width;
  private final double[] values;
  private int rows;

  DenseBlock(FeatureReader reader, int width, int capacity) {
    this.reader = reader;
    this.width = width;
    this.values = new double[capacity * width];
  }

  @Override
  public boolean add(InternalRow row) {
    reader.read(row, values, rows++ * width);
    return rows * width < values.length;
  }

  @Override
  public void score(Scorer scorer, double[] out) {
    scorer.predict(values, rows, out);
  }

  @Override
  public void clear() {
    rows = 0;
  }
}
