package dev.cordwood.trainer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Matrix;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// The noise is five times larger for some categories, and for rows whose last feature is high.
class IntervalWidthTest {
  private static final Samples SEEN = new Samples(6000, 1);
  private static final Samples UNSEEN = new Samples(6000, 2);
  private static final int NOISE = 5;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void easyAndHardRowsAreCoveredAlike(boolean bagged) {
    GbdtTrainer.Builder trainer =
        (bagged ? GbdtTrainer.randomForest().minLeafRows(5).rounds(12) : Samples.trainer(40))
            .interval(0.9);
    try (Forest forest = Forest.load(Samples.bytes(trainer.build().train(noisy(SEEN))));
        Forest constant = trainer.constantWidth(true).build().train(noisy(SEEN))) {
      float[] ends = UNSEEN.score(forest, Output.INTERVAL);
      float[] fixed = UNSEEN.score(constant, Output.INTERVAL);
      IntPredicate hard = row -> isHard(UNSEEN, row);
      assertThat(coverage(ends, row -> true)).isBetween(0.88, 0.92);
      assertThat(coverage(ends, hard)).isBetween(0.85, 0.94);
      assertThat(coverage(ends, hard.negate())).isBetween(0.86, 0.94);
      assertThat(coverage(fixed, hard)).isLessThan(0.8);
      assertThat(width(ends, hard)).isGreaterThan(2.5 * width(ends, hard.negate()));
      assertThat(width(ends, row -> true)).isLessThan(0.95 * width(fixed, row -> true));
      assertThat(width(fixed, hard)).isCloseTo(width(fixed, hard.negate()), within(1e-5));
      assertThat(UNSEEN.score(forest, Output.MARGIN))
          .isEqualTo(UNSEEN.score(constant, Output.MARGIN));
    }
  }

  @Test
  void sparseRowsSupplyTheFeaturesThatOnlyTheWidthReads() {
    try (Forest forest = Samples.trainer(1).maxLeaves(2).interval(0.9).build().train(noisy(SEEN));
        Scorer scorer = Scorer.builder(forest).output(Output.INTERVAL).build()) {
      int[] starts =
          IntStream.rangeClosed(0, UNSEEN.count).map(row -> row * Samples.WIDTH).toArray();
      int[] columns =
          IntStream.range(0, UNSEEN.values.length).map(i -> i % Samples.WIDTH).toArray();
      float[] ends = new float[3 * UNSEEN.count];
      scorer.predict(Matrix.sparse(starts, columns, UNSEEN.values), ends);
      assertThat(ends).isEqualTo(UNSEEN.score(forest, Output.INTERVAL));
      assertThat(width(ends, row -> isHard(UNSEEN, row))).isGreaterThan(width(ends, row -> true));
    }
  }

  @Test
  void threadsChangeNothing() {
    GbdtTrainer.Builder trainer = Samples.trainer(3).interval(0.8);
    assertThat(Samples.bytes(trainer.build().train(noisy(SEEN))))
        .isEqualTo(Samples.bytes(trainer.threads(3).build().train(noisy(SEEN))));
  }

  private static boolean isHard(Samples samples, int row) {
    int at = row * Samples.WIDTH;
    return samples.values[at + NOISE] > 1 || samples.values[at + Samples.CATEGORY] % 6 == 2;
  }

  private static float[] targets(Samples samples) {
    SplittableRandom random = new SplittableRandom(Float.floatToIntBits(samples.values[0]));
    float[] targets = new float[samples.count];
    for (int row = 0; row < targets.length; row++) {
      double noise = isHard(samples, row) ? 2.5 : 0.5;
      targets[row] = (float) (samples.signal[row] + noise * random.nextGaussian());
    }
    return targets;
  }

  private static Dataset noisy(Samples samples) {
    return Dataset.of(samples.values, Samples.WIDTH, targets(samples)).withSchema(Samples.SCHEMA);
  }

  private static double coverage(float[] ends, IntPredicate rows) {
    float[] targets = targets(UNSEEN);
    return IntStream.range(0, UNSEEN.count)
        .filter(rows)
        .map(row -> ends[3 * row + 1] <= targets[row] && targets[row] <= ends[3 * row + 2] ? 1 : 0)
        .average()
        .orElseThrow();
  }

  private static double width(float[] ends, IntPredicate rows) {
    return IntStream.range(0, UNSEEN.count)
        .filter(rows)
        .mapToDouble(row -> ends[3 * row + 2] - ends[3 * row + 1])
        .average()
        .orElseThrow();
  }
}
