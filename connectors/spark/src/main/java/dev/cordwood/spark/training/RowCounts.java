package dev.cordwood.spark.training;

import dev.cordwood.spark.rows.NumberColumn;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.distributed.DistributedTraining;
import java.io.Serializable;
import java.util.Iterator;
import java.util.TreeMap;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructField;

/// What the first pass learns: how many rows each partition has, how wide they are, and the largest
/// target.
final class RowCounts implements Serializable {
  private static final long serialVersionUID = 1;

  private record Counts(long training, long validation) implements Serializable {}

  private final TreeMap<Integer, Counts> byPartition = new TreeMap<>();
  private int width;
  private int targetWidth;
  private float largest = Float.NEGATIVE_INFINITY;

  RowCounts(int partition, Iterator<InternalRow> rows, RowFormat format) {
    NumberColumn labels = format.labels();
    long training = 0;
    long validation = 0;
    while (rows.hasNext()) {
      InternalRow row = rows.next();
      width = width == 0 ? format.width(row) : width;
      double[] targets = labels.numbers(row);
      targetWidth = Math.max(targetWidth, targets.length);
      if (format.isHeldOut(row)) {
        validation++;
      } else {
        training++;
        for (double target : targets) {
          largest = Math.max(largest, (float) target);
        }
      }
    }
    byPartition.put(partition, new Counts(training, validation));
  }

  RowCounts merge(RowCounts other) {
    byPartition.putAll(other.byPartition);
    width = Math.max(width, other.width);
    targetWidth = Math.max(targetWidth, other.targetWidth);
    largest = Math.max(largest, other.largest);
    return this;
  }

  /// The number of features.
  int width() {
    return width;
  }

  /// The counts, as the trainer takes them.
  ///
  /// @throws DataException if the rows have nothing to train on, or to validate on
  DistributedTraining.Extent extent(RowFormat format) {
    long[] firstRows = new long[byPartition.size() + 1];
    byPartition.forEach(
        (partition, rows) -> firstRows[partition + 1] = firstRows[partition] + rows.training());
    long[] heldOut = byPartition.values().stream().mapToLong(Counts::validation).toArray();
    var extent = new DistributedTraining.Extent(firstRows, heldOut, targetWidth, largest);
    if (extent.trainingCount() + extent.validationCount() == 0) {
      throw new DataException("the data has no rows");
    }
    if (width == 0 || targetWidth == 0) {
      throw new DataException(
          width == 0 ? "every row's features are null or empty" : "every row's label is empty");
    }
    StructField validation = format.validation();
    if (validation != null && Math.min(extent.trainingCount(), extent.validationCount()) == 0) {
      throw new DataException(
          "column '%s' marks %s row for validation"
              .formatted(validation.name(), extent.trainingCount() == 0 ? "every" : "no"));
    }
    return extent;
  }
}
