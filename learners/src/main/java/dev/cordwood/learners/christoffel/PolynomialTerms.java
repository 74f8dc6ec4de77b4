package dev.cordwood.learners.christoffel;

import dev.cordwood.trainer.DataException;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;

/// The products of one polynomial for each feature whose degrees add up to at most a limit. They
/// are ordered by total degree.
final class PolynomialTerms {
  /// Inverting a matrix of this side takes minutes.
  static final int MAX_COUNT = 4096;

  /// Three triangles of doubles are kept, and several squares are made while one is inverted.
  private static final int KEPT_BYTES_PER_CELL = 12;

  private static final int WORKING_BYTES_PER_CELL = 48;

  final int degree;
  final int featureCount;
  final int count;

  private final PolynomialBasis basis;

  /// Each term is an earlier one, its parent, times the polynomial of its last feature.
  private final int[] parents;

  /// That polynomial's place in a table by feature and then degree.
  private final int[] factors;

  /// The size must have passed [#requireRoom].
  PolynomialTerms(PolynomialBasis basis, int degree, int featureCount) {
    this.basis = basis;
    this.degree = degree;
    this.featureCount = featureCount;
    this.count = count(degree, featureCount).intValueExact();
    this.parents = new int[count];
    this.factors = new int[count];
    int[] totals = new int[count];
    int[] nextFeatures = new int[count];
    int term = 1;
    for (int total = 1; total <= degree; total++) {
      for (int parent = term - 1; parent >= 0; parent--) {
        for (int feature = nextFeatures[parent]; feature < featureCount; feature++, term++) {
          parents[term] = parent;
          factors[term] = feature * (degree + 1) + total - totals[parent];
          totals[term] = total;
          nextFeatures[term] = feature + 1;
        }
      }
    }
  }

  /// Refuses a detector that is too large, before anything is allocated for it.
  static void requireRoom(List<Integer> degrees, int featureCount) {
    long cells = 0;
    long largest = 0;
    for (int degree : degrees) {
      BigInteger count = count(degree, featureCount);
      if (count.compareTo(BigInteger.valueOf(MAX_COUNT)) > 0) {
        throw new DataException(
            String.format(
                Locale.ROOT,
                "degree %d with %d features makes %,d terms, and at most %,d fit; lower the degree or use fewer features",
                degree,
                featureCount,
                count,
                MAX_COUNT));
      }
      cells += count.pow(2).longValue();
      largest = Math.max(largest, count.pow(2).longValue());
    }
    // An update works on a copy.
    long needed = 2 * KEPT_BYTES_PER_CELL * cells + WORKING_BYTES_PER_CELL * largest;
    long room = Math.min(Runtime.getRuntime().maxMemory(), Integer.MAX_VALUE);
    if (needed > room) {
      throw new DataException(
          "the detector needs %d MiB, and %d fit; lower the degree, or use fewer features or members"
              .formatted(needed >> 20, room >> 20));
    }
  }

  /// The length of the table that [#expand] needs.
  int tableLength() {
    return featureCount * (degree + 1);
  }

  /// Writes the terms of `rowCount` rows, from row `first` on, to the start of `out`.
  void expand(double[] rows, int first, int rowCount, double[] table, double[] out) {
    for (int row = 0; row < rowCount; row++) {
      for (int feature = 0; feature < featureCount; feature++) {
        double x = rows[(first + row) * featureCount + feature];
        basis.evaluate(x, degree, table, feature * (degree + 1));
      }
      int at = row * count;
      // Polynomials of degree 0 are constants, and a constant factor of a term changes no score.
      out[at] = 1;
      for (int term = 1; term < count; term++) {
        out[at + term] = out[at + parents[term]] * table[factors[term]];
      }
    }
  }

  private static BigInteger count(int degree, int featureCount) {
    BigInteger count = BigInteger.ONE;
    for (int step = 1; step <= degree; step++) {
      count = count.multiply(BigInteger.valueOf((long) featureCount + step));
      count = count.divide(BigInteger.valueOf(step));
    }
    return count;
  }
}
