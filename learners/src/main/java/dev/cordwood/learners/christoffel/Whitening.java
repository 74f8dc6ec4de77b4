package dev.cordwood.learners.christoffel;

import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;

/// The affine map that gives the fitted rows mean 0, variance 1 and no correlation. The Christoffel
/// polynomial is the same after any such map, but the powers of raw columns would not fit a double.
final class Whitening {
  /// With less variance of its own, a column follows from the others. What is left of it may be
  /// rounding noise, and is not magnified.
  private static final double MIN_OWN_VARIANCE = 1e-10;

  private static final int BLOCK_ROWS = 256;

  /// Powers of two that bring each column near 1 exactly, so that no sum overflows.
  private final double[] scales;

  private final double[] means;
  private final double[] deviations;
  private final TriangularMatrix correlationFactor;

  private Whitening(
      double[] scales, double[] means, double[] deviations, TriangularMatrix correlationFactor) {
    this.scales = scales;
    this.means = means;
    this.deviations = deviations;
    this.correlationFactor = correlationFactor;
  }

  static Whitening of(double[] rows, int width) {
    Whitening plain =
        new Whitening(
            new double[width], new double[width], new double[width], new TriangularMatrix(width));
    for (int feature = 0; feature < width; feature++) {
      plain.measure(rows, feature);
    }
    int rowCount = rows.length / width;
    TriangularMatrix products = new TriangularMatrix(width);
    double[] block = new double[BLOCK_ROWS * width];
    double[] scratch = new double[block.length];
    for (int first = 0; first < rowCount; first += BLOCK_ROWS) {
      int count = Math.min(BLOCK_ROWS, rowCount - first);
      plain.standardise(rows, first, count, block);
      products.addProducts(1, block, count, scratch);
    }
    TriangularMatrix factor =
        products.factor(rowCount, (unused, own) -> own < MIN_OWN_VARIANCE ? 1 : own);
    return new Whitening(plain.scales, plain.means, plain.deviations, factor);
  }

  static Whitening read(StateReader in, int width) {
    return new Whitening(
        in.readDoubles(width),
        in.readDoubles(width),
        in.readDoubles(width),
        TriangularMatrix.read(in, width));
  }

  void write(StateWriter out) {
    out.writeDoubles(scales);
    out.writeDoubles(means);
    out.writeDoubles(deviations);
    correlationFactor.write(out);
  }

  /// Maps `count` rows, from row `first` on, to the start of `out`.
  void apply(double[] rows, int first, int count, double[] out) {
    standardise(rows, first, count, out);
    correlationFactor.solve(out, count);
  }

  double[] apply(double[] rows) {
    double[] out = new double[rows.length];
    apply(rows, 0, rows.length / scales.length, out);
    return out;
  }

  private void standardise(double[] rows, int first, int count, double[] out) {
    int width = scales.length;
    for (int at = 0; at < count * width; at += width) {
      for (int feature = 0; feature < width; feature++) {
        out[at + feature] =
            (rows[first * width + at + feature] * scales[feature] - means[feature])
                / deviations[feature];
      }
    }
  }

  private void measure(double[] rows, int feature) {
    int width = scales.length;
    int rowCount = rows.length / width;
    double largest = 0;
    for (int at = feature; at < rows.length; at += width) {
      largest = Math.max(largest, Math.abs(rows[at]));
    }
    double scale = largest == 0 ? 1 : Math.scalb(1.0, -Math.getExponent(largest));
    // Counted from the first value, the mean of a constant column is exact.
    double origin = rows[feature] * scale;
    double sum = 0;
    for (int at = feature; at < rows.length; at += width) {
      sum += rows[at] * scale - origin;
    }
    double mean = origin + sum / rowCount;
    double squares = 0;
    for (int at = feature; at < rows.length; at += width) {
      double deviation = rows[at] * scale - mean;
      squares += deviation * deviation;
    }
    scales[feature] = scale;
    means[feature] = mean;
    deviations[feature] = squares == 0 ? 1 : Math.sqrt(squares / rowCount);
  }
}
