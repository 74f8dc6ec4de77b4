package dev.cordwood.learners.artscene;

import dev.cordwood.kernels.dense.Dense;
import java.util.function.DoubleBinaryOperator;

/// The 11 by 11 neighbourhoods along one row of an image, with zeros beyond its border. The band of
/// rows is stored by column, so that each neighbourhood is one stretch of an array.
final class Window {
  private static final int REACH = 5;
  private static final int SIDE = 2 * REACH + 1;

  private final int width;
  private final double[] band;

  Window(int width) {
    this.width = width;
    this.band = new double[(width + 2 * REACH) * SIDE];
  }

  /// Tabulates a weight that is a function of the distances down and to the right.
  static double[] kernel(DoubleBinaryOperator weight) {
    double[] kernel = new double[SIDE * SIDE];
    for (int right = 0; right < SIDE; right++) {
      for (int down = 0; down < SIDE; down++) {
        kernel[right * SIDE + down] = weight.applyAsDouble(down - REACH, right - REACH);
      }
    }
    return kernel;
  }

  void moveTo(double[] plane, int row) {
    for (int down = 0; down < SIDE; down++) {
      int source = row + down - REACH;
      boolean inside = source >= 0 && source < plane.length / width;
      for (int column = 0; column < width; column++) {
        band[(column + REACH) * SIDE + down] = inside ? plane[source * width + column] : 0;
      }
    }
  }

  /// The weighted sum around one pixel of the row.
  double sum(double[] kernel, int column) {
    return Dense.dot(band, column * SIDE, kernel, 0, SIDE * SIDE);
  }
}
