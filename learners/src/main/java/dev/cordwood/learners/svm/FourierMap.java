package dev.cordwood.learners.svm;

import dev.cordwood.kernels.dense.Dense;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.support.Checks;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/// Rahimi and Recht's map `φ(x) = √(2/D) cos(Ωx + b)`. With `Ω` normal of deviation `1/σ` and `b`
/// uniform, `φ(x)·φ(z)` estimates the Gaussian kernel `exp(-|x - z|² / 2σ²)`.
final class FourierMap {
  private static final int MAX_ARRAY_LENGTH = Integer.MAX_VALUE - 16;

  final double bandwidth;

  private final int width;
  private final double[] phases;

  /// `width` values for each component.
  private final double[] frequencies;

  private FourierMap(double bandwidth, int width, double[] phases, double[] frequencies) {
    this.bandwidth = bandwidth;
    this.width = width;
    this.phases = phases;
    this.frequencies = frequencies;
  }

  static FourierMap draw(int width, int components, double bandwidth, RandomGenerator random) {
    double[] frequencies = new double[length(width, "features", components)];
    Arrays.setAll(frequencies, i -> random.nextGaussian() / bandwidth);
    return new FourierMap(
        bandwidth, width, random.doubles(components, 0, 2 * Math.PI).toArray(), frequencies);
  }

  static FourierMap read(StateReader in, int width) {
    double bandwidth = in.readDouble();
    double[] phases = in.readDoubles();
    Checks.atLeast("the number of components", phases.length, 1);
    return new FourierMap(
        bandwidth, width, phases, in.readDoubles(length(width, "features", phases.length)));
  }

  void write(StateWriter out) {
    out.writeDouble(bandwidth);
    out.writeDoubles(phases);
    out.writeDoubles(frequencies);
  }

  int components() {
    return phases.length;
  }

  /// The components of some row-major rows, row-major.
  double[] map(double[] rows) {
    int components = components();
    double[] mapped = new double[length(rows.length / width, "rows", components)];
    double amplitude = Math.sqrt(2.0 / components);
    for (int start = 0, at = 0; start < rows.length; start += width) {
      for (int i = 0; i < components; i++) {
        double angle = Dense.dot(frequencies, i * width, rows, start, width) + phases[i];
        mapped[at++] = amplitude * Math.cos(angle);
      }
    }
    return mapped;
  }

  private static int length(int count, String what, int components) {
    if ((long) count * components > MAX_ARRAY_LENGTH) {
      throw new DataException(
          "%d %s with %d components each are too many; use fewer of either"
              .formatted(count, what, components));
    }
    return count * components;
  }
}
