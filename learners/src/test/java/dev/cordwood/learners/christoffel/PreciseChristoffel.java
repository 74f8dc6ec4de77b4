package dev.cordwood.learners.christoffel;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/// The Christoffel polynomial straight from its definition: raw powers, with 150 digits.
final class PreciseChristoffel {
  private static final MathContext DIGITS = new MathContext(150);

  private final int degree;
  private final int width;
  private final int rowCount;

  /// The sum of `v vᵀ`, after Gaussian elimination.
  private final BigDecimal[][] upper;

  PreciseChristoffel(double[] rows, int width, int degree) {
    this.degree = degree;
    this.width = width;
    this.rowCount = rows.length / width;
    int size = terms(rows, 0).length;
    upper = new BigDecimal[size][size];
    Arrays.stream(upper).forEach(line -> Arrays.fill(line, BigDecimal.ZERO));
    for (int row = 0; row < rowCount; row++) {
      BigDecimal[] v = terms(rows, row);
      for (int i = 0; i < size; i++) {
        for (int j = i; j < size; j++) {
          upper[i][j] = upper[i][j].add(v[i].multiply(v[j]));
        }
      }
    }
    for (int pivot = 0; pivot < size; pivot++) {
      for (int i = pivot + 1; i < size; i++) {
        BigDecimal factor = upper[pivot][i].divide(upper[pivot][pivot], DIGITS);
        for (int j = i; j < size; j++) {
          upper[i][j] = upper[i][j].subtract(factor.multiply(upper[pivot][j]), DIGITS);
        }
      }
    }
  }

  double at(double[] rows, int row) {
    BigDecimal[] v = terms(rows, row);
    double sum = 0;
    for (int pivot = 0; pivot < v.length; pivot++) {
      BigDecimal share = v[pivot].divide(upper[pivot][pivot], DIGITS);
      sum += share.multiply(v[pivot], DIGITS).doubleValue();
      for (int i = pivot + 1; i < v.length; i++) {
        v[i] = v[i].subtract(share.multiply(upper[pivot][i]), DIGITS);
      }
    }
    return sum * rowCount;
  }

  private BigDecimal[] terms(double[] rows, int row) {
    List<BigDecimal> terms = new ArrayList<>();
    collect(
        Arrays.copyOfRange(rows, row * width, (row + 1) * width), 0, degree, BigDecimal.ONE, terms);
    return terms.toArray(BigDecimal[]::new);
  }

  private static void collect(
      double[] row, int feature, int left, BigDecimal product, List<BigDecimal> terms) {
    if (feature == row.length) {
      terms.add(product);
      return;
    }
    for (int power = 0; power <= left; power++) {
      BigDecimal next = product.multiply(new BigDecimal(row[feature]).pow(power, DIGITS), DIGITS);
      collect(row, feature + 1, left - power, next, terms);
    }
  }
}
