package dev.cordwood.learners.christoffel;

import dev.cordwood.kernels.dense.Dense;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import org.ejml.data.DMatrixRMaj;

/// The lower triangle of a matrix, packed by rows: either half of a symmetric matrix, or a Cholesky
/// factor. Its methods take vectors in blocks, laid end to end, so that a row is read once a block.
final class TriangularMatrix {
  final int size;
  private final double[] values;

  TriangularMatrix(int size) {
    this(size, new double[start(size)]);
  }

  private TriangularMatrix(int size, double[] values) {
    this.size = size;
    this.values = values;
  }

  /// The symmetric part of a square matrix, times a factor.
  static TriangularMatrix of(DMatrixRMaj matrix, double factor) {
    TriangularMatrix half = new TriangularMatrix(matrix.numRows);
    for (int i = 0; i < half.size; i++) {
      for (int j = 0; j <= i; j++) {
        half.values[start(i) + j] = (matrix.get(i, j) + matrix.get(j, i)) / 2 * factor;
      }
    }
    return half;
  }

  static TriangularMatrix read(StateReader in, int size) {
    TriangularMatrix triangle = new TriangularMatrix(size, in.readDoubles(start(size)));
    in.require(triangle.isFinite(), "a matrix is not finite");
    return triangle;
  }

  void write(StateWriter out) {
    out.writeDoubles(values);
  }

  TriangularMatrix copy() {
    return new TriangularMatrix(size, values.clone());
  }

  /// The whole symmetric matrix, times a factor.
  DMatrixRMaj symmetric(double factor) {
    DMatrixRMaj matrix = lower();
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        matrix.set(i, j, matrix.get(i, j) * factor);
        matrix.set(j, i, matrix.get(i, j));
      }
    }
    return matrix;
  }

  /// The matrix with zeros above the diagonal.
  DMatrixRMaj lower() {
    DMatrixRMaj matrix = new DMatrixRMaj(size, size);
    for (int i = 0; i < size; i++) {
      System.arraycopy(values, start(i), matrix.data, i * size, i + 1);
    }
    return matrix;
  }

  boolean isFinite() {
    return Arrays.stream(values).allMatch(Double::isFinite);
  }

  double trace() {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum += values[start(i) + i];
    }
    return sum;
  }

  /// Adds `sign · v vᵀ` for each of `count` vectors. `scratch` is as long as they are.
  void addProducts(double sign, double[] vectors, int count, double[] scratch) {
    if (count == 1) {
      addProduct(sign, vectors);
      return;
    }
    for (int vector = 0; vector < count; vector++) {
      for (int i = 0; i < size; i++) {
        scratch[i * count + vector] = vectors[vector * size + i];
      }
    }
    for (int i = 0; i < size; i++) {
      int row = start(i);
      for (int j = 0; j <= i; j++) {
        values[row + j] += sign * Dense.dot(scratch, i * count, scratch, j * count, count);
      }
    }
  }

  /// Writes `vᵀ A v` for each of `count` vectors, for the symmetric matrix `A`.
  void quadraticForms(double[] vectors, int count, double[] out) {
    Arrays.fill(out, 0, count, 0);
    for (int i = 0; i < size; i++) {
      int row = start(i);
      for (int vector = 0, at = 0; vector < count; vector++, at += size) {
        double value = vectors[at + i];
        out[vector] +=
            value * (2 * Dense.dot(values, row, vectors, at, i) + values[row + i] * value);
      }
    }
  }

  /// Writes `A v` for each of `count` vectors, for the symmetric matrix `A`.
  void multiply(double[] vectors, int count, double[] out) {
    for (int i = 0; i < size; i++) {
      int row = start(i);
      for (int at = 0; at < count * size; at += size) {
        out[at + i] = Dense.dot(values, row, vectors, at, i + 1);
        double value = vectors[at + i];
        for (int j = 0; j < i; j++) {
          out[at + j] += values[row + j] * value;
        }
      }
    }
  }

  /// Replaces each of `count` vectors `v` by `L⁻¹ v`, for the factor `L`.
  void solve(double[] vectors, int count) {
    for (int i = 0; i < size; i++) {
      int row = start(i);
      double pivot = values[row + i];
      for (int at = 0; at < count * size; at += size) {
        vectors[at + i] = (vectors[at + i] - Dense.dot(values, row, vectors, at, i)) / pivot;
      }
    }
  }

  /// The Cholesky factor of this symmetric matrix over `divisor`. From each diagonal value, and
  /// what the earlier rows leave of it, `mend` gives the square of the pivot to use.
  TriangularMatrix factor(double divisor, DoubleBinaryOperator mend) {
    double[] factor = new double[values.length];
    for (int i = 0; i < size; i++) {
      int row = start(i);
      for (int j = 0; j < i; j++) {
        double known = Dense.dot(factor, row, factor, start(j), j);
        factor[row + j] = (values[row + j] / divisor - known) / factor[start(j) + j];
      }
      double diagonal = values[row + i] / divisor;
      double left = diagonal - Dense.dot(factor, row, factor, row, i);
      factor[row + i] = Math.sqrt(mend.applyAsDouble(diagonal, left));
    }
    return new TriangularMatrix(size, factor);
  }

  private void addProduct(double sign, double[] vector) {
    for (int i = 0; i < size; i++) {
      int row = start(i);
      double factor = sign * vector[i];
      for (int j = 0; j <= i; j++) {
        values[row + j] += factor * vector[j];
      }
    }
  }

  private static int start(int row) {
    return row * (row + 1) / 2;
  }
}
