package dev.cordwood.learners.odac;

import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/// Running Pearson correlations of all pairs of some series. A pair skips the rows in which either
/// value is NaN.
///
/// Sums are taken from each series' first value, so a large level costs no precision. A complete
/// row then takes one product for each pair; rows with gaps need more sums, which are kept apart
/// and made only when the first one comes.
final class Correlations {
  /// A spread this far below the sum of squares is rounding, and the series is constant.
  private static final double ROUNDING = 1e-13;

  // What is summed for each series, or for each ordered pair in rows with gaps.
  private static final int COUNT = 0;
  private static final int SUM = 1;
  private static final int SQUARES = 2;
  private static final int MOMENTS = 3;

  private final double[] origins;
  private final double[] shifted;
  private final double[] complete;

  /// For each series, its products with the earlier ones.
  private final double[][] products;

  /// For each series, its moments over the rows with gaps in which each other one is present.
  private final List<double[]> partial;

  Correlations(int size) {
    this(new double[size], new double[MOMENTS * size], new double[size][], new ArrayList<>());
    Arrays.fill(origins, Double.NaN);
    Arrays.setAll(products, double[]::new);
  }

  private Correlations(
      double[] origins, double[] complete, double[][] products, List<double[]> partial) {
    this.origins = origins;
    this.shifted = new double[origins.length];
    this.complete = complete;
    this.products = products;
    this.partial = partial;
  }

  static Correlations read(StateReader in, int size) {
    double[] origins = in.readDoubles(size);
    double[] complete = in.readDoubles(MOMENTS * size);
    double[][] products = new double[size][];
    Arrays.setAll(products, in::readDoubles);
    List<double[]> partial = in.readList(() -> in.readDoubles(MOMENTS * size));
    in.require(partial.isEmpty() || partial.size() == size, "a series has no sums");
    return new Correlations(origins, complete, products, partial);
  }

  void write(StateWriter out) {
    out.writeDoubles(origins);
    out.writeDoubles(complete);
    Arrays.stream(products).forEachOrdered(out::writeDoubles);
    out.writeList(partial, out::writeDoubles);
  }

  /// Takes the values of a row at the positions in `series`.
  void add(double[] row, int[] series) {
    boolean gaps = false;
    for (int i = 0; i < series.length; i++) {
      if (Double.isNaN(origins[i])) {
        origins[i] = row[series[i]];
      }
      shifted[i] = row[series[i]] - origins[i];
      gaps |= Double.isNaN(shifted[i]);
    }
    if (gaps) {
      addPartial();
    }
    for (int i = 0; i < shifted.length; i++) {
      if (!gaps) {
        addMoments(complete, i, shifted[i]);
      } else if (Double.isNaN(shifted[i])) {
        shifted[i] = 0;
      }
      addProducts(products[i], shifted[i]);
    }
  }

  /// `√((1 − r) / 2)`: 0 for series that move together, and 1 for opposite ones. Where either is
  /// constant, `r` is taken as 0.
  double distance(int one, int other) {
    double scale = Math.sqrt(spread(one, other)) * Math.sqrt(spread(other, one));
    double covariation =
        products[Math.max(one, other)][Math.min(one, other)]
            - moment(SUM, one, other) * (moment(SUM, other, one) / moment(COUNT, one, other));
    return Math.sqrt((1 - (scale > 0 ? Math.clamp(covariation / scale, -1, 1) : 0)) / 2);
  }

  /// The sample variance of a series.
  double variance(int series) {
    return spread(series, series) / Math.max(1, moment(COUNT, series, series) - 1);
  }

  private void addProducts(double[] sums, double value) {
    double[] values = shifted;
    for (int i = 0; i < sums.length; i++) {
      sums[i] += value * values[i];
    }
  }

  private void addPartial() {
    while (partial.size() < shifted.length) {
      partial.add(new double[complete.length]);
    }
    for (int one = 0; one < shifted.length; one++) {
      for (int other = 0; !Double.isNaN(shifted[one]) && other < shifted.length; other++) {
        if (!Double.isNaN(shifted[other])) {
          addMoments(partial.get(one), other, shifted[one]);
        }
      }
    }
  }

  private static void addMoments(double[] moments, int place, double value) {
    moments[MOMENTS * place + COUNT]++;
    moments[MOMENTS * place + SUM] += value;
    moments[MOMENTS * place + SQUARES] += value * value;
  }

  /// A moment of `one` over the rows that also have `other`.
  private double moment(int kind, int one, int other) {
    return complete[MOMENTS * one + kind]
        + (partial.isEmpty() ? 0 : partial.get(one)[MOMENTS * other + kind]);
  }

  /// The sum of the squared deviations of `one` in the rows that also have `other`.
  private double spread(int one, int other) {
    double sum = moment(SUM, one, other);
    double squares = moment(SQUARES, one, other);
    double spread = squares - sum * (sum / moment(COUNT, one, other));
    return spread > ROUNDING * squares ? spread : 0;
  }
}
