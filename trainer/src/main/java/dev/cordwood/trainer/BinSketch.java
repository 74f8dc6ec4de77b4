package dev.cordwood.trainer;

import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.data.RawRows;
import dev.cordwood.trainer.data.SparseValues;
import dev.cordwood.trainer.data.ValueSketch;
import java.io.Serializable;

/// Learns where to cut each feature, from any number of rows in bounded memory.
///
/// It counts a feature's values exactly while they are few, and otherwise uses a sample of some
/// tens of thousands of rows, chosen by a hash of their numbers. So the bins do not depend on how
/// the rows were batched, or on the order in which sketches were merged. It is not thread-safe.
public final class BinSketch implements Serializable {
  private static final long serialVersionUID = 1;

  private final Schema schema;
  private final ValueSketch values;
  private long nextRow;

  /// An empty sketch.
  public BinSketch(Schema schema) {
    this(schema, 0);
  }

  /// An empty sketch for a part of a larger set, whose rows are numbered from `firstRow`. The
  /// parts' numbers should not overlap.
  public BinSketch(Schema schema, long firstRow) {
    this.schema = schema;
    this.values = new ValueSketch(schema);
    this.nextRow = firstRow;
  }

  /// Takes in the next rows.
  public BinSketch add(Dataset batch) {
    if (((RawRows) batch).values() instanceof SparseValues
        && batch.schema().absentValue() == 0
        && schema.absentValue() != 0) {
      throw new DataException(
          "a sketch of sparse rows needs a schema withAbsentAsZero(), such as their own");
    }
    try (ThreadTeam alone = new ThreadTeam(1)) {
      values.add(batch, nextRow, alone);
    }
    nextRow += batch.rowCount();
    return this;
  }

  /// Takes in all that another sketch has seen.
  public BinSketch merge(BinSketch other) {
    if (!schema.equals(other.schema)) {
      throw new DataException("the sketches have different schemas");
    }
    values.merge(other.values);
    return this;
  }

  /// Bins of about equal row counts. `maxBins`, from 3 to 256, includes one for missing values; a
  /// feature with at most 16 is stored in 4 bits. It does not limit categories: only those that are
  /// too rare to split on, among more than 255, count as missing.
  public Bins bins(int maxBins) {
    try (ThreadTeam alone = new ThreadTeam(1)) {
      return values.bins(maxBins, alone);
    }
  }
}
