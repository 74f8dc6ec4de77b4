package dev.cordwood.trainer.data;

import dev.cordwood.kernels.train.Draws;
import dev.cordwood.kernels.train.FeatureCuts;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.support.Checks;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// What `BinSketch` keeps: exact counts of each feature's values while they are few, and the rows
/// whose hash has at least `level` leading zeros. The level rises whenever the sample is too large.
///
/// Sparse rows cost only their entries, and give the cuts that their dense form would.
public final class ValueSketch implements Serializable {
  private static final long serialVersionUID = 1;

  private static final int MAX_COUNTED_NUMBERS = 1024;
  private static final int MAX_COUNTED_CATEGORIES = 1 << 18;
  private static final int SAMPLE_CELLS = 1 << 22;
  private static final int MIN_SAMPLE_ROWS = 1 << 14;
  private static final int MAX_SAMPLE_ROWS = 1 << 16;
  private static final int BLOCK_CELLS = 1 << 14;

  /// A feature is listed if at most one row in so many has an entry for it. An entry costs about
  /// that many times the time and memory of a byte.
  private static final int ROWS_PER_LISTED_ENTRY = 8;

  private final Schema schema;

  /// Null for a feature that has had no value or entry.
  private final @Nullable ValueCounts[] counts;

  private final int capacity;

  /// The dense rows of the sample, by feature.
  private final double[][] sample;

  private byte[] levels = new byte[0];
  private int size;
  private int level;

  /// Null until there are sparse rows.
  private @Nullable SparseSketch sparse;

  public ValueSketch(Schema schema) {
    this.schema = schema;
    this.capacity =
        Math.clamp(SAMPLE_CELLS / schema.featureCount(), MIN_SAMPLE_ROWS, MAX_SAMPLE_ROWS);
    this.sample = new double[schema.featureCount()][];
    Arrays.fill(sample, new double[0]);
    this.counts = new @Nullable ValueCounts[schema.featureCount()];
  }

  /// The bins that a `BinSketch` gives for some batches, found on several threads.
  public static FeatureBins binsOf(
      Schema schema, Consumer<Consumer<Dataset>> batches, int maxBins, int threads) {
    ValueSketch sketch = new ValueSketch(schema);
    AtomicLong nextRow = new AtomicLong();
    try (ThreadTeam team = new ThreadTeam(threads)) {
      batches.accept(batch -> sketch.add(batch, nextRow.getAndAdd(batch.rowCount()), team));
      return sketch.bins(maxBins, team);
    }
  }

  public void add(Dataset batch, long firstRow, ThreadTeam team) {
    RowValues rows = ((RawRows) batch).fitting(schema).values();
    // Rows that a later rise of the level would drop are not worth copying.
    int[] rowsByLevel = new int[Long.SIZE + 1];
    for (int row = 0; row < rows.rowCount(); row++) {
      rowsByLevel[levelOf(firstRow + row)]++;
    }
    makeRoom(rowsByLevel, !(rows instanceof SparseValues));
    if (rows instanceof SparseValues entries) {
      addSparse(entries, firstRow);
    } else {
      addDense(rows, firstRow, team);
    }
  }

  public void merge(ValueSketch other) {
    int[] rowsByLevel = other.rowsByLevel();
    level = Math.max(level, other.level);
    makeRoom(rowsByLevel, other.size > 0);
    size = copyAtLevel(other, size);
    if (other.sparse != null) {
      sparse().merge(other.sparse, level);
    }
    for (int feature = 0; feature < counts.length; feature++) {
      ValueCounts theirs = other.counts[feature];
      if (theirs != null) {
        countsOf(feature).merge(theirs);
      }
    }
  }

  public FeatureBins bins(int maxBins, ThreadTeam team) {
    int valueBins = Checks.maxBins(maxBins) - 1;
    if (size == 0 && sparse == null) {
      throw new DataException("the data has no rows");
    }
    double[][] sampledEntries = sparse == null ? new double[0][] : sparse.sampleByFeature();
    FeatureCuts[] cuts = new FeatureCuts[counts.length];
    FeatureCuts[] midpoints = new FeatureCuts[counts.length];
    int stride = Math.min(counts.length, 8 * team.size());
    team.run(
        stride,
        first -> {
          for (int feature = first; feature < counts.length; feature += stride) {
            Distribution seen = distribution(feature, sampledEntries);
            if (schema.isCategorical(feature)) {
              midpoints[feature] = seen.mostFrequent(valueBins);
              cuts[feature] = seen.categories();
            } else {
              midpoints[feature] = seen.midpoints(valueBins);
              cuts[feature] = seen.aligned(midpoints[feature], valueBins);
            }
          }
        });
    // Bins that have seen any dense row stay dense, which suits every device. So do categories.
    BitSet listed =
        sparse == null || size > 0 ? new BitSet() : sparse.rarerThanOneIn(ROWS_PER_LISTED_ENTRY);
    for (int feature = listed.nextSetBit(0);
        feature >= 0;
        feature = listed.nextSetBit(feature + 1)) {
      listed.set(feature, !schema.isCategorical(feature));
    }
    return new FeatureBins(schema, List.of(cuts), List.of(midpoints), listed);
  }

  private Distribution distribution(int feature, double[][] sampledEntries) {
    ValueCounts counted = counts[feature];
    if (counted == null || counted.isComplete()) {
      Distribution exact = counted == null ? Distribution.EMPTY : counted.distribution();
      exact = sparse == null ? exact : exact.plus(schema.absentValue(), sparse.absences(feature));
      if (exact.values().length <= limitOf(feature)) {
        return exact;
      }
    }
    if (sparse == null) {
      return Distribution.of(Arrays.copyOf(sample[feature], size));
    }
    double[] entries = sampledEntries[feature];
    double[] values = Arrays.copyOf(sample[feature], size + entries.length);
    System.arraycopy(entries, 0, values, size, entries.length);
    return Distribution.of(values).plus(schema.absentValue(), sparse.sampleSize() - entries.length);
  }

  private void addDense(RowValues rows, long firstRow, ThreadTeam team) {
    int start = size;
    int[] sampled = new int[Math.min(rows.rowCount(), capacity)];
    for (int row = 0; row < rows.rowCount(); row++) {
      if (levelOf(firstRow + row) >= level) {
        sampled[size - start] = row;
        levels[size++] = (byte) levelOf(firstRow + row);
      }
    }
    team.slices(
        counts.length,
        1,
        (from, to) -> {
          int blockRows = Math.max(16, BLOCK_CELLS / (to - from));
          for (int first = 0; first < rows.rowCount(); first += blockRows) {
            for (int feature = from; feature < to; feature++) {
              count(rows, feature, first, Math.min(blockRows, rows.rowCount() - first));
            }
          }
          for (int first = start; first < size; first += blockRows) {
            for (int feature = from; feature < to; feature++) {
              copy(rows, feature, sampled, first - start, Math.min(blockRows, size - first), start);
            }
          }
        });
  }

  private void count(RowValues rows, int feature, int first, int count) {
    ValueCounts counted = countsOf(feature);
    for (int row = first; row < first + count && counted.isComplete(); row++) {
      counted.add(rows.value(row, feature), 1);
    }
  }

  /// Puts the value of row `sampled[i]` at the sample's place `start + i`.
  private void copy(RowValues rows, int feature, int[] sampled, int first, int count, int start) {
    for (int i = first; i < first + count; i++) {
      sample[feature][start + i] = rows.value(sampled[i], feature);
    }
  }

  private void addSparse(SparseValues rows, long firstRow) {
    for (int entry = rows.start(0); entry < rows.start(rows.rowCount()); entry++) {
      countsOf(rows.column(entry)).add(rows.stored(entry), 1);
    }
    sparse().count(rows);
    for (int row = 0; row < rows.rowCount(); row++) {
      if (levelOf(firstRow + row) >= level) {
        sparse().sample(rows, row, levelOf(firstRow + row));
      }
    }
  }

  private ValueCounts countsOf(int feature) {
    ValueCounts counted = counts[feature];
    if (counted == null) {
      counted = new ValueCounts(limitOf(feature));
      counts[feature] = counted;
    }
    return counted;
  }

  private int limitOf(int feature) {
    return schema.isCategorical(feature) ? MAX_COUNTED_CATEGORIES : MAX_COUNTED_NUMBERS;
  }

  private SparseSketch sparse() {
    if (sparse == null) {
      sparse = new SparseSketch(counts.length);
    }
    return sparse;
  }

  private int[] rowsByLevel() {
    int[] rows = sparse == null ? new int[Long.SIZE + 1] : sparse.rowsByLevel();
    for (int row = 0; row < size; row++) {
      rows[levels[row]]++;
    }
    return rows;
  }

  /// Raises the level until the coming rows fit beside the present ones.
  private void makeRoom(int[] comingByLevel, boolean someAreDense) {
    int[] presentByLevel = rowsByLevel();
    long[] atLeast = new long[comingByLevel.length + 1];
    for (int each = comingByLevel.length - 1; each >= 0; each--) {
      atLeast[each] = atLeast[each + 1] + presentByLevel[each] + comingByLevel[each];
    }
    while (atLeast[level] > capacity) {
      level++;
    }
    if (Arrays.stream(presentByLevel, 0, level).sum() > 0) {
      size = copyAtLevel(this, 0);
      if (sparse != null) {
        sparse.dropBelow(level);
      }
    }
    if (someAreDense && atLeast[level] > levels.length) {
      levels =
          Arrays.copyOf(levels, Math.clamp(2L * levels.length, (int) atLeast[level], capacity));
      Arrays.setAll(sample, feature -> Arrays.copyOf(sample[feature], levels.length));
    }
  }

  /// Copies the dense rows that reach the level to the places from `start` on, and returns the end.
  private int copyAtLevel(ValueSketch from, int start) {
    int end = start;
    for (int row = 0, count = from.size; row < count; row++) {
      if (from.levels[row] >= level) {
        for (int feature = 0; feature < counts.length; feature++) {
          sample[feature][end] = from.sample[feature][row];
        }
        levels[end++] = from.levels[row];
      }
    }
    return end;
  }

  private static int levelOf(long row) {
    return Long.numberOfLeadingZeros(Draws.bits(0, row));
  }
}
