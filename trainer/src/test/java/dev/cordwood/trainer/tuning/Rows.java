package dev.cordwood.trainer.tuning;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Matrix;
import dev.cordwood.engine.Scorer;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/// Seeded rows of four features, of which the last is noise.
final class Rows {
  static final Schema SCHEMA = Schema.of(List.of("a", "b", "c", "noise"));
  static final int WIDTH = 4;

  final int count;
  final double[] values;
  private final double[] noisySignal;

  Rows(int count, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    this.count = count;
    this.values = random.doubles((long) count * WIDTH, -2, 2).toArray();
    this.noisySignal =
        IntStream.range(0, count)
            .map(row -> row * WIDTH)
            .mapToDouble(
                at ->
                    values[at]
                        + Math.sin(values[at + 1])
                        - values[at + 2] / 2
                        + random.nextGaussian())
            .toArray();
  }

  float[] targets(DoubleUnaryOperator target) {
    float[] targets = new float[count];
    for (int row = 0; row < count; row++) {
      targets[row] = (float) target.applyAsDouble(noisySignal[row]);
    }
    return targets;
  }

  Dataset with(float[] targets) {
    return Dataset.of(values, WIDTH, targets).withSchema(SCHEMA);
  }

  Dataset numbers() {
    return with(targets(y -> y));
  }

  Dataset twoClasses() {
    return with(targets(y -> y > 1 ? 1 : 0));
  }

  float[] predict(Forest forest, double[] offsets) {
    try (Scorer scorer = Scorer.builder(forest).build()) {
      float[] out = new float[count * scorer.outputWidth()];
      Matrix rows = Matrix.rowMajor(values, count);
      scorer.predict(offsets.length == 0 ? rows : rows.withOffsets(offsets), out);
      return out;
    }
  }
}
