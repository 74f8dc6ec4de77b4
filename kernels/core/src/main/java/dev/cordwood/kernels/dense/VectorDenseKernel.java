package dev.cordwood.kernels.dense;

import static dev.cordwood.kernels.dense.Dense.PARTIAL_SUMS;
import static jdk.incubator.vector.VectorOperators.D2F;
import static jdk.incubator.vector.VectorOperators.F2D;

import dev.cordwood.kernels.cpu.VectorSupport;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/// Holds one partial sum in each lane. Vectors of fewer than eight lanes make several passes, each
/// over its own terms. Lanes are added one by one, since `reduceLanes` promises no order.
final class VectorDenseKernel implements DenseKernel {
  private static final VectorSpecies<Double> DOUBLES =
      VectorSpecies.of(double.class, VectorShape.forBitSize(VectorSupport.bits()));

  /// One float for each lane of [#DOUBLES].
  private static final VectorSpecies<Float> FLOATS =
      VectorSpecies.of(float.class, VectorShape.forBitSize(VectorSupport.bits() / 2));

  /// The scoring kernels' wider floats share the Vector API's type profiles with these. Unless it
  /// is told their exact class, the JIT may therefore box them.
  private static final Class<? extends FloatVector> EXACT_FLOATS =
      FLOATS.vectorType().asSubclass(FloatVector.class);

  private static final int LANES = DOUBLES.length();
  private static final int STEP = 2 * PARTIAL_SUMS;

  @Override
  public int vectorBits() {
    return DOUBLES.vectorBitSize();
  }

  @Override
  public double dot(double[] left, int leftAt, double[] right, int rightAt, int length) {
    double total = 0;
    int paired = length & -STEP;
    for (int first = 0; first < PARTIAL_SUMS; first += LANES) {
      int l = leftAt + first;
      int r = rightAt + first;
      DoubleVector sums = DoubleVector.zero(DOUBLES);
      for (int i = 0; i < paired; i += STEP) {
        DoubleVector low =
            DoubleVector.fromArray(DOUBLES, left, l + i)
                .mul(DoubleVector.fromArray(DOUBLES, right, r + i));
        DoubleVector high =
            DoubleVector.fromArray(DOUBLES, left, l + i + PARTIAL_SUMS)
                .mul(DoubleVector.fromArray(DOUBLES, right, r + i + PARTIAL_SUMS));
        sums = low.add(high).add(sums);
      }
      if (paired < length) {
        sums =
            DoubleVector.fromArray(DOUBLES, left, l + paired)
                .mul(DoubleVector.fromArray(DOUBLES, right, r + paired))
                .add(sums);
      }
      for (int lane = 0; lane < LANES; lane++) {
        total += sums.lane(lane);
      }
    }
    return total;
  }

  @Override
  public double minimumNorm(double[] left, int leftAt, double[] right, int rightAt, int length) {
    double total = 0;
    int paired = length & -STEP;
    for (int first = 0; first < PARTIAL_SUMS; first += LANES) {
      int l = leftAt + first;
      int r = rightAt + first;
      DoubleVector sums = DoubleVector.zero(DOUBLES);
      for (int i = 0; i < paired; i += STEP) {
        DoubleVector low =
            DoubleVector.fromArray(DOUBLES, left, l + i)
                .min(DoubleVector.fromArray(DOUBLES, right, r + i));
        DoubleVector high =
            DoubleVector.fromArray(DOUBLES, left, l + i + PARTIAL_SUMS)
                .min(DoubleVector.fromArray(DOUBLES, right, r + i + PARTIAL_SUMS));
        sums = low.abs().add(high.abs()).add(sums);
      }
      if (paired < length) {
        sums =
            DoubleVector.fromArray(DOUBLES, left, l + paired)
                .min(DoubleVector.fromArray(DOUBLES, right, r + paired))
                .abs()
                .add(sums);
      }
      for (int lane = 0; lane < LANES; lane++) {
        total += sums.lane(lane);
      }
    }
    return total;
  }

  @Override
  public double sumOfSquares(float[] values, int at, int length) {
    double total = 0;
    int paired = length & -STEP;
    for (int first = 0; first < PARTIAL_SUMS; first += LANES) {
      int start = at + first;
      DoubleVector sums = DoubleVector.zero(DOUBLES);
      for (int i = 0; i < paired; i += STEP) {
        DoubleVector low =
            (DoubleVector)
                EXACT_FLOATS
                    .cast(FloatVector.fromArray(FLOATS, values, start + i))
                    .convertShape(F2D, DOUBLES, 0);
        DoubleVector high =
            (DoubleVector)
                EXACT_FLOATS
                    .cast(FloatVector.fromArray(FLOATS, values, start + i + PARTIAL_SUMS))
                    .convertShape(F2D, DOUBLES, 0);
        sums = low.mul(low).add(high.mul(high)).add(sums);
      }
      if (paired < length) {
        DoubleVector last =
            (DoubleVector)
                EXACT_FLOATS
                    .cast(FloatVector.fromArray(FLOATS, values, start + paired))
                    .convertShape(F2D, DOUBLES, 0);
        sums = last.mul(last).add(sums);
      }
      for (int lane = 0; lane < LANES; lane++) {
        total += sums.lane(lane);
      }
    }
    return total;
  }

  @Override
  public void divide(double[] values, double[] out, int at, int length, double divisor) {
    for (int i = at; i < at + length; i += LANES) {
      DoubleVector.fromArray(DOUBLES, values, i).div(divisor).intoArray(out, i);
    }
  }

  @Override
  public void multiply(float[] values, float[] out, int at, int length, double factor) {
    for (int i = at; i < at + length; i += LANES) {
      DoubleVector wide =
          (DoubleVector)
              EXACT_FLOATS
                  .cast(FloatVector.fromArray(FLOATS, values, i))
                  .convertShape(F2D, DOUBLES, 0);
      EXACT_FLOATS.cast(wide.mul(factor).convertShape(D2F, FLOATS, 0)).intoArray(out, i);
    }
  }
}
