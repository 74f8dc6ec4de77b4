package dev.cordwood.data.explain;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.Matrix;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// One of the [SampledRows].
///
/// @param columns the ascending features of the values, or null if every feature has one
/// @param labels the cell of each hashed feature
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record ExplainedRow(long line, int @Nullable [] columns, double[] values, List<String> labels) {
  /// The rows are all sparse, or all dense.
  static Matrix matrixOf(List<ExplainedRow> rows) {
    int[] starts = new int[rows.size() + 1];
    for (int row = 0; row < rows.size(); row++) {
      starts[row + 1] = Math.addExact(starts[row], rows.get(row).values.length);
    }
    boolean isSparse = rows.getFirst().isSparse();
    double[] values = new double[starts[rows.size()]];
    int[] columns = new int[isSparse ? values.length : 0];
    for (int row = 0; row < rows.size(); row++) {
      ExplainedRow each = rows.get(row);
      System.arraycopy(each.values, 0, values, starts[row], each.values.length);
      if (isSparse) {
        System.arraycopy(requireNonNull(each.columns), 0, columns, starts[row], each.values.length);
      }
    }
    return isSparse ? Matrix.sparse(starts, columns, values) : Matrix.rowMajor(values, rows.size());
  }

  boolean isSparse() {
    return columns != null;
  }

  double value(int feature, double absent) {
    int at = placeOf(feature);
    return at >= 0 ? values[at] : absent;
  }

  /// A copy in which a feature has another value.
  ExplainedRow with(int feature, double value) {
    int found = placeOf(feature);
    if (found >= 0) {
      double[] changed = values.clone();
      changed[found] = value;
      return new ExplainedRow(line, columns, changed, labels);
    }
    int at = -found - 1;
    int[] moreColumns = Arrays.copyOf(requireNonNull(columns), values.length + 1);
    double[] moreValues = Arrays.copyOf(values, values.length + 1);
    System.arraycopy(columns, at, moreColumns, at + 1, values.length - at);
    System.arraycopy(values, at, moreValues, at + 1, values.length - at);
    moreColumns[at] = feature;
    moreValues[at] = value;
    return new ExplainedRow(line, moreColumns, moreValues, labels);
  }

  /// As a binary search gives it.
  private int placeOf(int feature) {
    return columns == null ? feature : Arrays.binarySearch(columns, feature);
  }
}
