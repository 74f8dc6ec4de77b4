package dev.cordwood.engine.model;

import static java.util.Objects.requireNonNull;

import dev.cordwood.kernels.Rows;
import org.jspecify.annotations.Nullable;

/// A reusable view of rows in which a model's [MissingMarker] reads as NaN.
public final class MarkedRows implements Rows {
  private @Nullable Rows given;
  private @Nullable MissingMarker marker;

  public Rows view(Rows rows, MissingMarker missing) {
    given = rows;
    marker = missing;
    return this;
  }

  public void clear() {
    if (given != null) {
      given = null;
      marker = null;
    }
  }

  @Override
  public boolean holdsDoubles() {
    return requireNonNull(given).holdsDoubles();
  }

  @Override
  public double value(int row, int column) {
    return unmarked(column, requireNonNull(given).value(row, column));
  }

  @Override
  public void readColumns(int[] columns, int firstRow, int count, float[][] into) {
    Rows rows = requireNonNull(given);
    MissingMarker missing = requireNonNull(marker);
    rows.readColumns(columns, firstRow, count, into);
    for (int i = 0; i < columns.length; i++) {
      float[] values = into[i];
      for (int row = 0; row < count; row++) {
        if (missing.mayMark(values[row])
            && missing.marks(columns[i], rows.value(firstRow + row, columns[i]))) {
          values[row] = Float.NaN;
        }
      }
    }
  }

  @Override
  public void readRow(int row, int[] columns, double[] into) {
    requireNonNull(given).readRow(row, columns, into);
    for (int i = 0; i < columns.length; i++) {
      into[i] = unmarked(columns[i], into[i]);
    }
  }

  private double unmarked(int column, double value) {
    return requireNonNull(marker).marks(column, value) ? Double.NaN : value;
  }
}
