package dev.cordwood.kernels.dense;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.testkit.Allocations;
import dev.cordwood.testkit.VectorWidth;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/// The build runs this class once for each vector width and once without vectors. Each run holds
/// its kernel, and the scalar twin, to the bits of the stated order.
class DenseTest {
  private static final int[] LENGTHS =
      IntStream.concat(IntStream.rangeClosed(0, 70), IntStream.of(127, 128, 1000, 1024, 1033))
          .toArray();

  private final Random random = new Random(1);
  private final double[] left = random.doubles(1040).map(this::spread).toArray();
  private final double[] right = random.doubles(1040).map(this::spread).toArray();
  private final float[] floats = new float[left.length];
  private final DenseKernel twin = new ScalarDenseKernel();

  DenseTest() {
    IntStream.range(0, floats.length).forEach(i -> floats[i] = (float) left[i]);
  }

  @Test
  void thisRunHasTheKernelThatItClaims() {
    VectorWidth.require(Dense.vectorBits());
  }

  @Test
  void sumsHaveTheStatedOrderBeforeAndAfterCompilation() {
    checkBits();
    warmUntilNothingIsAllocated();
    checkBits();
  }

  @Test
  void shortRowsGiveWhatAPlainLoopGives() {
    double sum = 0;
    for (int length = 0; length < 16; length++) {
      assertThat(Dense.dot(left, 0, right, 0, length)).isEqualTo(sum);
      sum += left[length] * right[length];
    }
  }

  @Test
  void aNanReachesTheSumFromEveryPlace() {
    for (int place = 0; place < 27; place++) {
      double[] holed = left.clone();
      holed[place] = Double.NaN;
      assertThat(Dense.dot(holed, 0, right, 0, 27)).isNaN();
      assertThat(Dense.minimumNorm(holed, 0, right, 0, 27)).isNaN();
      assertThat(Dense.minimumNorm(right, 0, holed, 0, 27)).isNaN();
    }
  }

  @Test
  void aStretchPastTheEndIsRefused() {
    assertThatThrownBy(() -> Dense.dot(left, 1030, right, 0, 16))
        .isInstanceOf(IndexOutOfBoundsException.class);
  }

  private void checkBits() {
    for (int length : LENGTHS) {
      double dot = ordered(length, i -> left[3 + i] * right[5 + i]);
      double norm = ordered(length, i -> Math.abs(Math.min(left[3 + i], right[5 + i])));
      double squares = ordered(length, i -> (double) floats[3 + i] * floats[3 + i]);
      assertThat(Dense.dot(left, 3, right, 5, length)).isEqualTo(dot);
      assertThat(Dense.minimumNorm(left, 3, right, 5, length)).isEqualTo(norm);
      if (length % Dense.PARTIAL_SUMS == 0) {
        assertThat(twin.dot(left, 3, right, 5, length)).isEqualTo(dot);
        assertThat(twin.minimumNorm(left, 3, right, 5, length)).isEqualTo(norm);
        assertThat(twin.sumOfSquares(floats, 3, length)).isEqualTo(squares);
      }
      checkNormalised(length, squares);
    }
  }

  private void checkNormalised(int length, double floatSquares) {
    double norm = Math.sqrt(ordered(length, i -> left[3 + i] * left[3 + i]));
    double[] expected = left.clone();
    float[] expectedFloats = floats.clone();
    for (int i = 3; i < 3 + length; i++) {
      expected[i] /= norm;
      expectedFloats[i] = (float) (floats[i] * (1 / Math.sqrt(floatSquares)));
    }
    double[] actual = left.clone();
    float[] actualFloats = floats.clone();
    Dense.normalize(actual, actual, 3, length);
    Dense.normalize(actualFloats, actualFloats, 3, length);
    assertThat(actual).isEqualTo(expected);
    assertThat(actualFloats).isEqualTo(expectedFloats);
  }

  /// A vector that the compiler fails to keep in a register shows up as garbage.
  private void warmUntilNothingIsAllocated() {
    double[] out = new double[left.length];
    float[] floatsOut = new float[left.length];
    Allocations.assertNoneOnceWarm(
        () -> {
          for (int length : LENGTHS) {
            out[0] = Dense.dot(left, 3, right, 5, length);
            out[1] = Dense.minimumNorm(left, 3, right, 5, length);
            Dense.normalize(left, out, 3, length);
            Dense.normalize(floats, floatsOut, 3, length);
          }
        });
  }

  private static double ordered(int length, IntToDoubleFunction term) {
    double[] sums = new double[8];
    int next = 0;
    while (length - next >= 8) {
      boolean paired = length - next >= 16;
      for (int k = 0; k < 8; k++) {
        sums[k] += term.applyAsDouble(next + k) + (paired ? term.applyAsDouble(next + k + 8) : 0);
      }
      next += paired ? 16 : 8;
    }
    double total = 0;
    for (double sum : sums) {
      total += sum;
    }
    for (; next < length; next++) {
      total += term.applyAsDouble(next);
    }
    return total;
  }

  /// Mixed signs and sizes, so that another order gives other bits.
  private double spread(double unit) {
    return Math.scalb(unit - 0.5, random.nextInt(12));
  }
}
