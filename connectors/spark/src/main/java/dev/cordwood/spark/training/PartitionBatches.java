package dev.cordwood.spark.training;

import dev.cordwood.spark.rows.FeatureReader;
import dev.cordwood.spark.rows.NumberColumn;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.distributed.DistributedTraining;
import java.util.Arrays;
import java.util.Iterator;
import java.util.function.Consumer;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;

/// One reading of a partition's rows, as the trainer's batches.
record PartitionBatches(
    int partition, Iterator<InternalRow> rows, RowFormat format, Schema schema, int targetWidth)
    implements DistributedTraining.Batches {
  private static final int BATCH_VALUES = 1 << 18;

  @Override
  public void forEach(Consumer<Dataset> training, Consumer<Dataset> validation) {
    Batch trained = new Batch("training rows", training);
    Batch heldOut = new Batch("validation rows", validation);
    while (rows.hasNext()) {
      InternalRow row = rows.next();
      (format.isHeldOut(row) ? heldOut : trained).add(row);
    }
    trained.handOver();
    heldOut.handOver();
  }

  /// Fills with the rows of one kind, and hands them to its sink.
  private final class Batch {
    private final String kind;
    private final Consumer<Dataset> sink;
    private final int width = schema.featureCount();
    private final int capacity = Math.ceilDiv(BATCH_VALUES, width + targetWidth);
    private final FeatureReader reader = format.reader(width);
    private final NumberColumn labels = format.labels();
    private final @Nullable NumberColumn weightColumn = format.weights();

    private final double[] values = new double[capacity * width];
    private final float[] targets = new float[capacity * targetWidth];
    private final float[] weights = new float[capacity];
    private final int[] groups = new int[capacity];
    private int count;
    private long done;

    /// Queries are numbered as they come, so one that crosses batches keeps its number.
    private int group;

    private String query = "";

    Batch(String kind, Consumer<Dataset> sink) {
      this.kind = kind;
      this.sink = sink;
    }

    void add(InternalRow row) {
      try {
        reader.read(row, values, count * width);
        labels.read(row, targets, count * targetWidth, targetWidth);
        weights[count] = weightColumn == null ? 1 : (float) weightColumn.weight(row);
      } catch (IllegalArgumentException unusable) {
        throw placed(unusable);
      }
      String previous = query;
      query = format.query(row);
      groups[count] = query.equals(previous) ? group : ++group;
      if (++count == capacity) {
        handOver();
      }
    }

    void handOver() {
      if (count == 0) {
        return;
      }
      try {
        double[] filled = count < capacity ? Arrays.copyOf(values, count * width) : values;
        Dataset batch =
            Dataset.of(filled, width, Arrays.copyOf(targets, count * targetWidth))
                .withSchema(schema);
        batch = weightColumn == null ? batch : batch.withWeights(Arrays.copyOf(weights, count));
        sink.accept(
            format.group() == null ? batch : batch.withGroups(Arrays.copyOf(groups, count)));
      } catch (IllegalArgumentException unusable) {
        throw placed(unusable);
      }
      done += count;
      count = 0;
    }

    /// The trainer counts rows within a batch.
    private DataException placed(IllegalArgumentException unusable) {
      String among = format.validation() == null ? "" : ", among its " + kind;
      DataException placed =
          new DataException(
              "partition %d%s%s: %s"
                  .formatted(
                      partition,
                      among,
                      done == 0 ? "" : ", after its first " + done + " rows",
                      unusable.getMessage()));
      placed.initCause(unusable);
      return placed;
    }
  }
}
