package dev.cordwood.spark.scoring;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Importance;
import dev.cordwood.engine.Matrix;
import dev.cordwood.engine.Scorer;
import dev.cordwood.spark.rows.PackedReader;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;

/// Compressed rows, so that a vector of hashed terms costs its entries rather than its size.
final class SparseBlock implements FeatureBlock {
  private final PackedReader reader;
  private final int width;

  /// For a forest that takes an absent entry as missing: the features that it splits on. Each row
  /// starts with a 0 for them, which a later entry replaces.
  private final int[] zeroed;

  private int[] starts = new int[2];
  private int[] columns = new int[0];
  private double[] values = new double[0];
  private int rows;
  private int end;

  SparseBlock(Forest forest, PackedReader reader) {
    this.reader = reader;
    this.width = forest.featureCount();
    this.zeroed = forest.absentValue() == 0 ? new int[0] : splitFeatures(forest);
  }

  @Override
  public boolean add(InternalRow row) {
    PackedReader.Entries entries = reader.sparse(row);
    if (entries == null) {
      reserve(width);
      reader.read(row, values, end);
      for (int feature = 0; feature < width; feature++) {
        columns[end++] = feature;
      }
    } else {
      reserve(zeroed.length + entries.values().numElements());
      for (int feature : zeroed) {
        put(feature, 0);
      }
      for (int entry = 0; entry < entries.values().numElements(); entry++) {
        put(entries.indices().getInt(entry), entries.values().getDouble(entry));
      }
    }
    if (++rows == starts.length) {
      starts = Arrays.copyOf(starts, 2 * rows);
    }
    starts[rows] = end;
    return end < MAX_VALUES;
  }

  @Override
  public void score(Scorer scorer, double[] out) {
    scorer.predict(Matrix.sparse(Arrays.copyOf(starts, rows + 1), columns, values), out);
  }

  @Override
  public void clear() {
    rows = 0;
    end = 0;
  }

  private void put(int feature, double value) {
    columns[end] = feature;
    values[end++] = value;
  }

  private void reserve(int entries) {
    if (end + entries > values.length) {
      int size = Math.max(end + entries, 2 * end);
      columns = Arrays.copyOf(columns, size);
      values = Arrays.copyOf(values, size);
    }
  }

  private static int[] splitFeatures(Forest forest) {
    double[] splits = forest.importance(Importance.COUNT).orElseThrow();
    return IntStream.range(0, splits.length).filter(feature -> splits[feature] > 0).toArray();
  }
}
