package dev.cordwood.trainer.loss;

import dev.cordwood.trainer.data.Labels;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/// Weighted quantiles.
public final class WeightedQuantile {
  private WeightedQuantile() {}

  /// The lowest of the rows' values at which their weight up to there reaches that share of the
  /// whole; 0 when they weigh nothing. Values are rounded to float32.
  public static double of(int[] rows, IntToDoubleFunction valueOfRow, Labels labels, double share) {
    long[] sorted = new long[rows.length];
    double total = 0;
    for (int i = 0; i < rows.length; i++) {
      int bits = Float.floatToRawIntBits((float) valueOfRow.applyAsDouble(rows[i]));
      // Flipping a negative value's magnitude makes the bits sort as the values do.
      sorted[i] = ((long) (bits ^ ((bits >> 31) & Integer.MAX_VALUE)) << Integer.SIZE) | rows[i];
      total += labels.weight(rows[i]);
    }
    Arrays.sort(sorted);
    double reached = 0;
    double value = 0;
    for (int i = 0; i < sorted.length && reached < share * total; i++) {
      reached += labels.weight((int) sorted[i]);
      value = valueOfRow.applyAsDouble((int) sorted[i]);
    }
    return (float) value;
  }
}
