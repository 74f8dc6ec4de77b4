package dev.cordwood.trainer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.BinTest;
import dev.cordwood.kernels.train.Draws;
import dev.cordwood.kernels.train.FixedPoint;
import dev.cordwood.kernels.train.Histograms;
import dev.cordwood.kernels.train.PortableMath;
import dev.cordwood.kernels.train.RowSample;
import dev.cordwood.kernels.train.TrainingBackend;
import dev.cordwood.kernels.train.TrainingRows;
import dev.cordwood.kernels.train.cpu.CpuTraining;
import dev.cordwood.kernels.train.cpu.Team;
import dev.cordwood.trainer.data.BinnedRows;
import dev.cordwood.trainer.loss.Squared;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// The CPU's training kernels against the plain definitions in their interfaces.
class CpuKernelTest {
  @Test
  void portableMathIsCloseToTheJdks() {
    new SplittableRandom(1)
        .doubles(100_000, -700, 700)
        .forEach(
            x -> {
              assertThat(PortableMath.exp(x) / Math.exp(x)).isCloseTo(1, within(1e-9));
              assertThat(PortableMath.log(Math.exp(x)) / x).isCloseTo(1, within(1e-9));
            });
  }

  /// The larger size takes the vector kernel, and overflows a thread's counts unless it sums its
  /// rows in several runs.
  @ParameterizedTest
  @CsvSource({"900, 1, 0, 1", "9000, 2, 0.2, 0.125", "280000, 3, 0, 0.9"})
  void binsAndHistogramsFollowTheirDefinitions(int count, int threads, double top, double chance) {
    Samples rows = new Samples(count, 3);
    rows.values[0] = Float.POSITIVE_INFINITY;
    rows.values[1] = Float.NEGATIVE_INFINITY;
    rows.values[3] = -0f;
    // Whole targets make many ties for GOSS.
    float[] targets = rows.targets(Math::rint);
    RowSample sample = new RowSample(5, top, chance);
    float[] factors = factors(sample, targets);
    try (BinnedRows data = (BinnedRows) BinnedDataset.of(rows.numbers(), 256);
        Team team = new Team(threads);
        TrainingBackend backend =
            new CpuTraining(team)
                .open(
                    new TrainingRows(data.matrix(), targets, new float[0], new int[0], 1, 0),
                    new Squared(),
                    new float[count])) {
      BinLayout layout = data.matrix().layout();
      float[] extremes = backend.beginRound(sample);
      FixedPoint scale = FixedPoint.covering(extremes[0], extremes[1]);
      long[] expected = new long[Histograms.length(layout, 1)];
      for (int row = 0; row < count; row++) {
        boolean right = rows.values[row * Samples.WIDTH + 3] > 0;
        for (int feature = 0; feature < Samples.WIDTH && right && factors[row] > 0; feature++) {
          int at =
              Histograms.start(layout, 0, feature)
                  + Histograms.SUMS
                      * data.bins()
                          .features()
                          .get(feature)
                          .bin(rows.values[row * Samples.WIDTH + feature]);
          expected[at + Histograms.GRADIENT] +=
              (int) (-targets[row] * factors[row] * scale.gradientFactor());
          expected[at + Histograms.HESSIAN] += (int) (factors[row] * scale.hessianFactor());
          expected[at + Histograms.COUNT]++;
        }
      }
      long[] found = new long[expected.length];
      backend.beginTree(0, scale, BitSet.valueOf(new long[] {0b111111}));
      backend.histogram(0, found);
      backend.split(0, new BinTest(3, BitSet.valueOf(new long[] {0b11})), 1);
      backend.childHistograms(0, 1, 2, new long[found.length], found);
      assertThat(found).isEqualTo(expected);
    }
  }

  /// What each row's gradient is multiplied by; 0 outside the sample.
  private static float[] factors(RowSample sample, float[] targets) {
    Set<Integer> kept =
        IntStream.range(0, targets.length)
            .boxed()
            .sorted(Comparator.comparingLong(row -> -sample.rank(Math.abs(targets[row]), row)))
            .limit((int) (sample.topShare() * targets.length))
            .collect(Collectors.toSet());
    int[] drawn =
        IntStream.range(0, targets.length)
            .filter(
                row -> !kept.contains(row) && Draws.unit(sample.key(), row) < sample.drawChance())
            .toArray();
    float[] factors = new float[targets.length];
    kept.forEach(row -> factors[row] = 1);
    Arrays.stream(drawn)
        .forEach(
            row ->
                factors[row] =
                    kept.isEmpty()
                        ? 1
                        : (float) ((double) (targets.length - kept.size()) / drawn.length));
    return factors;
  }
}
