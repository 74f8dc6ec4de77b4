package dev.cordwood.spark.training;

import dev.cordwood.spark.rows.NumberColumn;
import dev.cordwood.trainer.DataException;
import java.io.Serializable;
import java.util.Iterator;
import java.util.TreeMap;
import org.apache.spark.sql.catalyst.InternalRow;

/// What the first pass learns: how many rows each partition has, how wide they are, and the largest
/// target.
final class RowCounts implements Serializable {
  private static final long serialVersionUID = 1;

  private final TreeMap<Integer, Long> rowsByPartition = new TreeMap<>();
  private int width;
  private float largest = Float.NEGATIVE_INFINITY;

  RowCounts(int partition, Iterator<InternalRow> rows, RowFormat format) {
    NumberColumn labels = format.labels();

    long count = 0;
    for (; rows.hasNext(); count++) {
      InternalRow row = rows.next();
      width = width == 0 ? format.width(row) : width;
      largest = Math.max(largest, (float) labels.number(row));
    }
    rowsByPartition.put(partition, count);
  }

  RowCounts merge(RowCounts other) {
    rowsByPartition.putAll(other.rowsByPartition);
    width = Math.max(width, other.width);
    largest = Math.max(largest, other.largest);

    return this;
  }

  /// The number of features.
  ///
  /// @throws DataException if there are no rows, or none has features
  int width() {
    if (width == 0) {
      throw new DataException(
          rowsByPartition.values().stream().allMatch(rows -> rows == 0)
              ? "the data has no rows"
              : "every row's features are null or empty");
    }
    return width;
  }

  /// The largest target, which is all that a loss needs to count the classes.
  float largestTarget() {
    return largest;
  }

  /// The number of each partition's first row among all rows, and then the count of all.
  long[] firstRows() {
    long[] firstRows = new long[rowsByPartition.size() + 1];
    rowsByPartition.forEach(
        (partition, rows) -> firstRows[partition + 1] = firstRows[partition] + rows);
    return firstRows;
  }
}
