package dev.cordwood.trainer.data;

import dev.cordwood.kernels.train.Draws;
import dev.cordwood.kernels.train.FeatureCuts;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.support.Checks;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/// What `BinSketch` keeps: exact counts of each feature's values while they are few, and the rows
/// whose hash has at least `level` leading zeros. The level rises whenever the sample is too large.
public final class ValueSketch implements Serializable {
  private static final long serialVersionUID = 1;

  private static final int MAX_COUNTED_NUMBERS = 1024;
  private static final int MAX_COUNTED_CATEGORIES = 1 << 18;
  private static final int SAMPLE_CELLS = 1 << 22;
  private static final int MIN_SAMPLE_ROWS = 1 << 14;
  private static final int MAX_SAMPLE_ROWS = 1 << 16;

  private final Schema schema;
  private final ValueCounts[] counts;
  private final int capacity;
  private final double[][] sample;
  private byte[] levels = new byte[0];
  private int size;
  private int level;

  public ValueSketch(Schema schema) {
    this.schema = schema;
    this.capacity =
        Math.clamp(SAMPLE_CELLS / schema.featureCount(), MIN_SAMPLE_ROWS, MAX_SAMPLE_ROWS);
    this.sample = new double[schema.featureCount()][0];
    this.counts = new ValueCounts[schema.featureCount()];
    Arrays.setAll(
        counts,
        feature ->
            new ValueCounts(
                schema.isCategorical(feature) ? MAX_COUNTED_CATEGORIES : MAX_COUNTED_NUMBERS));
  }

  public void add(RowValues rows, long firstRow) {
    int blockRows = Math.max(16, (1 << 14) / counts.length);
    for (int first = 0; first < rows.rowCount(); first += blockRows) {
      int end = (int) Math.min((long) first + blockRows, rows.rowCount());
      for (int feature = 0; feature < counts.length; feature++) {
        for (int row = first; row < end && counts[feature].isComplete(); row++) {
          counts[feature].add(rows.value(row, feature), 1);
        }
      }
    }
    // Rows that a later rise of the level would drop are not worth copying.
    int[] rowsByLevel = new int[Long.SIZE + 1];
    for (int row = 0; row < rows.rowCount(); row++) {
      rowsByLevel[levelOf(firstRow + row)]++;
    }
    makeRoom(rowsByLevel);
    for (int row = 0; row < rows.rowCount(); row++) {
      if (levelOf(firstRow + row) >= level) {
        for (int feature = 0; feature < counts.length; feature++) {
          sample[feature][size] = rows.value(row, feature);
        }
        levels[size++] = (byte) levelOf(firstRow + row);
      }
    }
  }

  public void merge(ValueSketch other) {
    int[] rowsByLevel = new int[Long.SIZE + 1];
    for (int row = 0; row < other.size; row++) {
      rowsByLevel[other.levels[row]]++;
    }
    level = Math.max(level, other.level);
    makeRoom(rowsByLevel);
    size = copyAtLevel(other, size);
    for (int feature = 0; feature < counts.length; feature++) {
      counts[feature].merge(other.counts[feature]);
    }
  }

  public FeatureBins bins(int maxBins, ThreadTeam team) {
    int valueBins = Checks.maxBins(maxBins) - 1;
    if (size == 0) {
      throw new DataException("the data has no rows");
    }
    FeatureCuts[] cuts = new FeatureCuts[counts.length];
    FeatureCuts[] midpoints = new FeatureCuts[counts.length];
    team.run(
        cuts.length,
        feature -> {
          Distribution seen =
              counts[feature].isComplete()
                  ? counts[feature].distribution()
                  : Distribution.of(Arrays.copyOf(sample[feature], size));
          boolean categorical = schema.isCategorical(feature);
          midpoints[feature] = categorical ? seen.categories(valueBins) : seen.midpoints(valueBins);
          cuts[feature] =
              categorical ? midpoints[feature] : seen.aligned(midpoints[feature], valueBins);
        });
    return new FeatureBins(schema, List.of(cuts), List.of(midpoints));
  }

  /// Raises the level until the coming rows fit beside the present ones.
  private void makeRoom(int[] comingByLevel) {
    long[] atLeast = new long[comingByLevel.length + 1];
    for (int row = 0; row < size; row++) {
      atLeast[levels[row]]++;
    }
    for (int each = comingByLevel.length - 1; each >= 0; each--) {
      atLeast[each] += comingByLevel[each] + atLeast[each + 1];
    }
    while (atLeast[level] > capacity) {
      level++;
    }
    if (atLeast[level] < atLeast[0]) {
      size =
          IntStream.range(0, size).allMatch(row -> levels[row] >= level)
              ? size
              : copyAtLevel(this, 0);
    }
    if (atLeast[level] > levels.length) {
      levels =
          Arrays.copyOf(levels, Math.clamp(2L * levels.length, (int) atLeast[level], capacity));
      Arrays.setAll(sample, feature -> Arrays.copyOf(sample[feature], levels.length));
    }
  }

  /// Copies the rows that reach the level to the places from `start` on, and returns the end.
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
