package dev.cordwood.bench.learners;

import dev.cordwood.kernels.dense.Dense;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.BenchmarkParams;

/// Nanoseconds a call for each dense kernel: with vectors, as its scalar twin, and as the loop that
/// anyone would write. The twin runs as it does for users, in a JVM without the Vector API, where
/// the compiler is still free to vectorise what it can.
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 4, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 3, time = 400, timeUnit = TimeUnit.MILLISECONDS)
@Fork(value = 1, jvmArgs = "-Xmx256m")
public class DenseBenchmark {
  /// What is timed.
  public enum Operation {
    DOT,
    MINIMUM_NORM,
    NORMALIZE_DOUBLES,
    NORMALIZE_FLOATS
  }

  @Param public Operation kernel;

  @Param({"8", "20", "1024"})
  public int length;

  private double[] left;
  private double[] right;
  private float[] floats;
  private float[] floatsOut;

  /// Makes the rows, and makes sure that this JVM runs the kernel that the result will name.
  @Setup
  public void fill(BenchmarkParams run) {
    if (run.getBenchmark().endsWith(".vector") != (Dense.vectorBits() > 0)) {
      throw new IllegalStateException(
          run.getBenchmark() + " would run with " + Dense.vectorBits() + "-bit vectors");
    }
    SplittableRandom random = new SplittableRandom(1);
    left = random.doubles(length).toArray();
    right = random.doubles(length).toArray();
    floats = new float[length];
    floatsOut = new float[length];
    for (int i = 0; i < length; i++) {
      floats[i] = (float) left[i];
    }
  }

  @Benchmark
  @Fork(
      value = 1,
      jvmArgs = {"-Xmx256m", "--add-modules=jdk.incubator.vector", "-Dcordwood.pinVectors=true"})
  public double vector() {
    return dense();
  }

  @Benchmark
  public double scalar() {
    return dense();
  }

  @Benchmark
  public double plain() {
    return switch (kernel) {
      case DOT -> plainDot(left, right);
      case MINIMUM_NORM -> plainMinimumNorm(left, right);
      case NORMALIZE_DOUBLES -> plainNormalise(left, right);
      case NORMALIZE_FLOATS -> plainNormalise(floats, floatsOut);
    };
  }

  private double dense() {
    return switch (kernel) {
      case DOT -> Dense.dot(left, 0, right, 0, length);
      case MINIMUM_NORM -> Dense.minimumNorm(left, 0, right, 0, length);
      case NORMALIZE_DOUBLES -> {
        Dense.normalize(left, right, 0, length);
        yield right[0];
      }
      case NORMALIZE_FLOATS -> {
        Dense.normalize(floats, floatsOut, 0, length);
        yield floatsOut[0];
      }
    };
  }

  private static double plainDot(double[] left, double[] right) {
    double sum = 0;
    for (int i = 0; i < left.length; i++) {
      sum += left[i] * right[i];
    }
    return sum;
  }

  private static double plainMinimumNorm(double[] left, double[] right) {
    double sum = 0;
    for (int i = 0; i < left.length; i++) {
      sum += Math.abs(Math.min(left[i], right[i]));
    }
    return sum;
  }

  private static double plainNormalise(double[] values, double[] out) {
    double norm = Math.sqrt(plainDot(values, values));
    for (int i = 0; i < values.length; i++) {
      out[i] = values[i] / norm;
    }
    return out[0];
  }

  private static double plainNormalise(float[] values, float[] out) {
    float squares = 0;
    for (float value : values) {
      squares += value * value;
    }
    float norm = (float) Math.sqrt(squares);
    for (int i = 0; i < values.length; i++) {
      out[i] = values[i] / norm;
    }
    return out[0];
  }
}
