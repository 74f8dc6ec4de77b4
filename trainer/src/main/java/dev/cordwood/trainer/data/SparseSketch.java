package dev.cordwood.trainer.data;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;

/// What a [ValueSketch] keeps of its sparse rows, beside the counts of their stored values.
final class SparseSketch implements Serializable {
  private static final long serialVersionUID = 1;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record SampledRow(int level, int[] features, double[] values) implements Serializable {}

  private final ArrayList<SampledRow> sample = new ArrayList<>();
  private final long[] entryCounts;
  private long rowCount;

  SparseSketch(int featureCount) {
    entryCounts = new long[featureCount];
  }

  void count(SparseValues rows) {
    rowCount += rows.rowCount();
    for (int entry = rows.start(0); entry < rows.start(rows.rowCount()); entry++) {
      entryCounts[rows.column(entry)]++;
    }
  }

  void sample(SparseValues rows, int row, int level) {
    int start = rows.start(row);
    int count = rows.start(row + 1) - start;
    SampledRow copy = new SampledRow(level, new int[count], new double[count]);
    for (int i = 0; i < count; i++) {
      copy.features[i] = rows.column(start + i);
      copy.values[i] = rows.stored(start + i);
    }
    sample.add(copy);
  }

  /// Samples those of the other's rows that reach the level.
  void merge(SparseSketch other, int level) {
    rowCount += other.rowCount;
    Arrays.setAll(entryCounts, feature -> entryCounts[feature] + other.entryCounts[feature]);
    sample.addAll(other.sample);
    dropBelow(level);
  }

  void dropBelow(int level) {
    sample.removeIf(row -> row.level < level);
  }

  int[] rowsByLevel() {
    int[] rows = new int[Long.SIZE + 1];
    sample.forEach(row -> rows[row.level]++);
    return rows;
  }

  int sampleSize() {
    return sample.size();
  }

  /// The number of rows without an entry for the feature.
  long absences(int feature) {
    return rowCount - entryCounts[feature];
  }

  BitSet rarerThanOneIn(int rows) {
    BitSet rare = new BitSet();
    for (int feature = 0; feature < entryCounts.length; feature++) {
      rare.set(feature, entryCounts[feature] * rows <= rowCount);
    }
    return rare;
  }

  /// The values that the sample stores for each feature.
  double[][] sampleByFeature() {
    int[] counts = new int[entryCounts.length];
    for (SampledRow row : sample) {
      for (int feature : row.features) {
        counts[feature]++;
      }
    }
    double[] none = new double[0];
    double[][] columns = new double[counts.length][];
    Arrays.setAll(columns, feature -> counts[feature] == 0 ? none : new double[counts[feature]]);
    for (SampledRow row : sample) {
      for (int i = 0; i < row.features.length; i++) {
        columns[row.features[i]][--counts[row.features[i]]] = row.values[i];
      }
    }
    return columns;
  }
}
