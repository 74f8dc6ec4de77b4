package dev.cordwood.parity;

import dev.cordwood.engine.importer.ModelReader;
import dev.cordwood.engine.model.Model;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.layout.Section;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/// Training rows with awkward columns, and rows to score that sit on a model's edges.
final class EdgeRows {
  static final int WIDTH = 7;
  static final int FEW_CATEGORIES = 5;
  static final int MANY_CATEGORIES = 6;

  private static final double[] ODD_VALUES = {
    Double.NaN,
    0,
    -0.0,
    1e-36,
    -1e-36,
    1e-35f,
    -1e-35f,
    Math.nextUp((double) 1e-35f),
    Math.nextDown((double) -1e-35f),
    1e-34,
    -0.5,
    -1,
    0.5,
    1.9999999999,
    2.5,
    64,
    1000,
    (1 << 24) - 1,
    1 << 24,
    3e9,
    1e30,
    -1e30
  };

  final double[] values;
  final double[] signal;

  /// The columns: normal with gaps, mostly zero, epoch seconds, small integers, normal without
  /// gaps, and two of category codes.
  EdgeRows(int rowCount) {
    SplittableRandom random = new SplittableRandom(rowCount);
    values = new double[rowCount * WIDTH];
    signal = new double[rowCount];
    for (int row = 0; row < rowCount; row++) {
      double[] x = {
        random.nextGaussian(),
        random.nextInt(3) == 0 ? random.nextGaussian() : 0,
        1.7e9 + random.nextInt(3000),
        random.nextInt(-3, 4),
        random.nextGaussian(),
        random.nextInt(4),
        random.nextInt(70)
      };
      signal[row] =
          x[0]
              + Math.signum(x[1])
              + Math.sin(x[2] / 100)
              + x[3] * x[4] / 2
              + x[5] % 2
              + Math.sin(x[6] * x[6])
              + random.nextGaussian() / 2
              - 0.5;
      for (int column : new int[] {0, 1, MANY_CATEGORIES}) {
        if (random.nextInt(10) == 0) {
          x[column] = Double.NaN;
          signal[row] += column == 1 ? -1 : 1;
        }
      }
      System.arraycopy(x, 0, values, row * WIDTH, WIDTH);
    }
  }

  float[] labels(DoubleUnaryOperator fromSignal) {
    return floats(Arrays.stream(signal).map(fromSignal).toArray());
  }

  /// Training rows in which some cells are moved to a threshold, next to one, or to an odd value.
  double[] probes(Path modelFile, int rowCount) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    double[] probes = Arrays.copyOf(values, rowCount * WIDTH);
    try (Model model = ModelReader.read(modelFile)) {
      PackedForest forest = model.packed();
      for (int i = 0; i < probes.length; i++) {
        int node = random.nextInt(forest.count(Section.NODES));
        int tag = PackedNode.tag(forest.nodes(), node);
        int row = i / WIDTH * WIDTH;
        if (random.nextInt(8) == 0) {
          probes[i] = ODD_VALUES[random.nextInt(ODD_VALUES.length)];
        } else if (!PackedNode.has(
            tag, PackedNode.LEAF | PackedNode.CONTINUATION | PackedNode.CATEGORICAL)) {
          probes[row + forest.inputColumn(PackedNode.feature(tag))] =
              near(forest.threshold(node), random);
        }
      }
    }
    return probes;
  }

  static double near(double threshold, SplittableRandom random) {
    double t = Math.clamp(threshold, -1e30, 1e30);
    double up = Math.nextUp((float) t);
    double[] choices = {
      t,
      Math.nextUp(t),
      Math.nextDown(t),
      (float) t,
      up,
      Math.nextUp((float) up),
      Math.nextDown((float) t),
      (t + up) / 2,
      Math.nextDown(up)
    };
    return choices[random.nextInt(choices.length)];
  }

  static float[] floats(double[] values) {
    float[] floats = new float[values.length];
    for (int i = 0; i < values.length; i++) {
      floats[i] = (float) values[i];
    }
    return floats;
  }

  static double[] doubles(float[]... rows) {
    return Arrays.stream(rows)
        .flatMapToDouble(row -> IntStream.range(0, row.length).mapToDouble(i -> row[i]))
        .toArray();
  }
}
