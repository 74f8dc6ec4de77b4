package dev.cordwood.kernels.dense;

import dev.cordwood.kernels.cpu.VectorSupport;
import dev.cordwood.kernels.cpu.jit.Handover;
import java.util.Arrays;
import java.util.Set;

/// Arithmetic on stretches of arrays, with the same bits at every vector width and without vectors.
///
/// That holds because every sum has one order. Terms go to eight partial sums: of each sixteen,
/// terms `k` and `k + 8` are added together and then to sum `k`; of a last eight, term `k` goes to
/// sum `k`. The partial sums and then the remaining terms are added from left to right. So fewer
/// than sixteen terms give what a plain loop gives. No multiplication is fused with an addition.
public final class Dense {
  static final int PARTIAL_SUMS = 8;

  /// From here up, the squares that underflowed are too small to matter.
  private static final double MIN_SAFE_SQUARES = 0x1p-960;

  /// In terms.
  private static final long SMALL_JOB = 1 << 24;

  private static final DenseKernel SCALAR = new ScalarDenseKernel();
  private static final DenseKernel VECTOR =
      VectorSupport.ENABLED ? new VectorDenseKernel() : SCALAR;
  private static final Handover HANDOVER =
      new Handover(new DenseTwins(VECTOR, SCALAR), Set.of("dense"), SMALL_JOB);

  private Dense() {}

  /// The width of the vectors in use, or 0 until the vector kernels have proved faster.
  public static int vectorBits() {
    return (HANDOVER.runsVectors() ? VECTOR : SCALAR).vectorBits();
  }

  /// The sum of the products.
  public static double dot(double[] left, int leftAt, double[] right, int rightAt, int length) {
    int body = body(length);
    double sum = body == 0 ? 0 : kernelFor(body).dot(left, leftAt, right, rightAt, body);
    for (int i = body; i < length; i++) {
      sum += left[leftAt + i] * right[rightAt + i];
    }
    return sum;
  }

  /// The sum of the magnitudes of the smaller of each pair: fuzzy logic's `|x ∧ w|`.
  public static double minimumNorm(
      double[] left, int leftAt, double[] right, int rightAt, int length) {
    int body = body(length);
    double sum = body == 0 ? 0 : kernelFor(body).minimumNorm(left, leftAt, right, rightAt, body);
    for (int i = body; i < length; i++) {
      sum += Math.abs(Math.min(left[leftAt + i], right[rightAt + i]));
    }
    return sum;
  }

  /// Divides a stretch by its Euclidean length, into the same place of `out`, which may be
  /// `values`. A stretch that is all zeros or not all finite gives zeros.
  public static void normalize(double[] values, double[] out, int at, int length) {
    double squares = dot(values, at, values, at, length);
    if (squares >= MIN_SAFE_SQUARES && squares <= Double.MAX_VALUE) {
      double norm = Math.sqrt(squares);
      int body = body(length);
      kernelFor(body).divide(values, out, at, body, norm);
      for (int i = at + body; i < at + length; i++) {
        out[i] = values[i] / norm;
      }
    } else {
      normalizeExtremes(values, out, at, length);
    }
  }

  /// As [#normalize(double[], double[], int, int)]. It works in float64, in which no square of a
  /// float overflows or underflows.
  public static void normalize(float[] values, float[] out, int at, int length) {
    int body = body(length);
    double squares = kernelFor(body).sumOfSquares(values, at, body);
    for (int i = at + body; i < at + length; i++) {
      squares += (double) values[i] * values[i];
    }
    if (squares > 0 && Double.isFinite(squares)) {
      double factor = 1 / Math.sqrt(squares);
      kernelFor(body).multiply(values, out, at, body, factor);
      for (int i = at + body; i < at + length; i++) {
        out[i] = (float) (values[i] * factor);
      }
    } else {
      Arrays.fill(out, at, at + length, 0);
    }
  }

  /// Brings the largest value near 1 by a power of two, which keeps the direction.
  private static void normalizeExtremes(double[] values, double[] out, int at, int length) {
    double largest = 0;
    for (int i = at; i < at + length; i++) {
      largest = Math.max(largest, Math.abs(values[i]));
    }
    if (largest > 0 && Double.isFinite(largest)) {
      double factor = Math.scalb(1.0, -Math.getExponent(largest));
      for (int i = at; i < at + length; i++) {
        out[i] = values[i] * factor;
      }
      normalize(out, out, at, length);
    } else {
      Arrays.fill(out, at, at + length, 0);
    }
  }

  private static DenseKernel kernelFor(int length) {
    if (!VectorSupport.ENABLED || HANDOVER.runsVectors()) {
      return VECTOR;
    }
    HANDOVER.ranScalar(length);
    return SCALAR;
  }

  private static int body(int length) {
    return length & -PARTIAL_SUMS;
  }
}
