package dev.cordwood.learners.fitting;

import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import java.util.Arrays;

/// Brings columns of any size to a mean of 0 and a standard deviation of 1.
public final class ColumnScales {
  /// The share of values at each end of a column that [#ofBulk] pulls in.
  private static final double TAIL_SHARE = 0.01;

  /// Keeps sums of squares of scaled values finite.
  private static final double LIMIT = 1e100;

  private final double[] centers;

  /// Infinite for a constant column, which then always gives 0.
  private final double[] spreads;

  private ColumnScales(double[] centers, double[] spreads) {
    this.centers = centers;
    this.spreads = spreads;
  }

  /// Leaves the values as they are.
  public static ColumnScales identity(int width) {
    double[] ones = new double[width];
    Arrays.fill(ones, 1);
    return new ColumnScales(new double[width], ones);
  }

  /// From all values of some row-major rows.
  public static ColumnScales of(double[] rows, int width) {
    return measure(rows, width, 0);
  }

  /// From values whose outermost hundredths are pulled in, so that a stray 999999 cannot flatten
  /// its column. A column that varies only there is measured whole.
  public static ColumnScales ofBulk(double[] rows, int width) {
    return measure(rows, width, (int) (TAIL_SHARE * rows.length / width));
  }

  /// Reads what [#write] wrote.
  public static ColumnScales read(StateReader in, int width) {
    double[] centers = in.readDoubles(width);
    double[] spreads = in.readDoubles(width);
    in.require(
        Arrays.stream(centers).allMatch(Double::isFinite)
            && Arrays.stream(spreads).allMatch(spread -> spread > 0),
        "a column's scale is impossible");
    return new ColumnScales(centers, spreads);
  }

  /// Writes the scales, without their number.
  public void write(StateWriter out) {
    out.writeDoubles(centers);
    out.writeDoubles(spreads);
  }

  /// A scaled copy of some row-major rows.
  public double[] scale(double[] rows) {
    double[] scaled = new double[rows.length];
    for (int start = 0; start < rows.length; start += centers.length) {
      for (int column = 0; column < centers.length; column++) {
        // The difference of two halves cannot overflow.
        double half = rows[start + column] / 2 - centers[column] / 2;
        scaled[start + column] = Math.clamp(2 * (half / spreads[column]), -LIMIT, LIMIT);
      }
    }
    return scaled;
  }

  /// The value that is scaled to 0.
  public double center(int column) {
    return centers[column];
  }

  /// What a value's distance from the center is divided by; infinite for a constant column.
  public double spread(int column) {
    return spreads[column];
  }

  /// Whether a column had one value only.
  public boolean isConstant(int column) {
    return Double.isInfinite(spreads[column]);
  }

  /// The value that a scaled one stands for, in a column that is not constant.
  public double restore(int column, double scaled) {
    return centers[column] + scaled * spreads[column];
  }

  private static ColumnScales measure(double[] rows, int width, int tailRows) {
    ColumnScales scales = identity(width);
    double[] values = new double[rows.length / width];
    for (int column = 0; column < width; column++) {
      for (int row = 0; row < values.length; row++) {
        values[row] = rows[row * width + column];
      }
      Arrays.sort(values);
      int last = values.length - 1;
      if (values[tailRows] < values[last - tailRows]) {
        Arrays.fill(values, 0, tailRows, values[tailRows]);
        Arrays.fill(values, values.length - tailRows, values.length, values[last - tailRows]);
      }
      scales.measureSorted(column, values);
    }
    return scales;
  }

  private void measureSorted(int column, double[] values) {
    double lowest = values[0];
    double highest = values[values.length - 1];
    // In units of a power of two near the largest value, squares neither overflow nor vanish.
    double unit = Math.scalb(1.0, Math.getExponent(Math.max(-lowest, highest)));
    double mean = Arrays.stream(values).map(value -> value / unit).sum() / values.length;
    double squares =
        Arrays.stream(values).map(value -> value / unit - mean).map(gap -> gap * gap).sum();
    double spread = unit * Math.sqrt(squares / values.length);
    centers[column] = Math.clamp(unit * mean, lowest, highest);
    spreads[column] = lowest < highest && spread > 0 ? spread : Double.POSITIVE_INFINITY;
  }
}
