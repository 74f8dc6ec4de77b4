package dev.cordwood.bench.engines;

import dev.cordwood.bench.models.Workload;
import java.util.Arrays;

/// One call's rows as a service holds them: each row's numbers, and then its labels. Every cell has
/// a string of its own, as if it had been parsed from a request.
public final class TextRows {
  public final float[][] numbers;
  public final String[][] labels;

  public TextRows(float[] values, int width, int textFeatures) {
    numbers = new float[values.length / width][];
    labels = new String[numbers.length][textFeatures];
    for (int row = 0; row < numbers.length; row++) {
      int firstLabel = (row + 1) * width - textFeatures;
      numbers[row] = Arrays.copyOfRange(values, row * width, firstLabel);
      Arrays.setAll(labels[row], column -> Workload.label(values[firstLabel + column]));
    }
  }
}
