package dev.cordwood.kernels.train.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.BinMatrix;
import dev.cordwood.kernels.train.BinTest;
import dev.cordwood.kernels.train.Draws;
import dev.cordwood.kernels.train.FeatureCuts;
import dev.cordwood.kernels.train.FixedPoint;
import dev.cordwood.kernels.train.Gradients;
import dev.cordwood.kernels.train.Histograms;
import dev.cordwood.kernels.train.RowSample;
import dev.cordwood.kernels.train.TrainingBackend;
import dev.cordwood.kernels.train.TrainingRows;
import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// The CPU's training kernels against the plain definitions in their interfaces.
class CpuTrainingTest {
  private static final int WIDTH = 6;

  /// Numbers in bytes and in half bytes, and a category with codes that have no bin.
  private static final List<FeatureCuts> CUTS =
      List.of(
          grid(254),
          grid(100),
          grid(254),
          new FeatureCuts(new double[] {0.5, 1.5, 2.5}, false),
          new FeatureCuts(new double[] {0, 1, 2, 3, 5, 8}, true),
          grid(17));

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Floats(float[] values) implements Rows {
    @Override
    public boolean holdsDoubles() {
      return false;
    }

    @Override
    public double value(int row, int column) {
      return values[row * WIDTH + column];
    }

    @Override
    public void readColumns(int[] columns, int firstRow, int count, float[][] into) {
      throw new UnsupportedOperationException("binning reads cell by cell");
    }

    @Override
    public void readRow(int row, int[] columns, double[] into) {
      throw new UnsupportedOperationException("binning reads cell by cell");
    }
  }

  /// The larger size takes the vector kernel, and overflows a thread's counts unless it sums its
  /// rows in several runs.
  @ParameterizedTest
  @CsvSource({"900, 1, 0, 1", "9000, 2, 0.2, 0.125", "280000, 3, 0, 0.9"})
  void binsAndHistogramsFollowTheirDefinitions(int count, int threads, double top, double chance) {
    SplittableRandom random = new SplittableRandom(3);
    float[] values = new float[count * WIDTH];
    for (int at = 0; at < values.length; at++) {
      boolean whole = at % WIDTH == 3 || at % WIDTH == 4;
      values[at] =
          random.nextInt(20) == 0
              ? Float.NaN
              : whole ? random.nextInt(7) : (float) random.nextGaussian();
    }
    values[0] = Float.POSITIVE_INFINITY;
    values[1] = Float.NEGATIVE_INFINITY;
    values[3] = -0f;
    // Whole targets make many ties for GOSS.
    float[] targets = new float[count];
    IntStream.range(0, count).forEach(row -> targets[row] = random.nextInt(-4, 5));
    RowSample sample = new RowSample(5, top, chance);
    float[] factors = factors(sample, targets);
    BinLayout layout = new BinLayout(CUTS, IntStream.range(0, WIDTH).toArray());
    BinMatrix bins =
        new BinMatrix(
            layout, count, Arena.ofAuto().allocate((long) count * layout.rowBytes(), Long.BYTES));
    Gradients.OnHost squaredError =
        (margins, pairs) -> {
          for (int row = 0; row < count; row++) {
            pairs[0][2 * row] = margins[row] - targets[row];
            pairs[0][2 * row + 1] = 1;
          }
        };
    try (ThreadTeam team = new ThreadTeam(threads)) {
      CpuTraining cpu = new CpuTraining(team);
      cpu.bin(new Floats(values), count, CUTS, layout, bins.bytes());
      TrainingBackend backend =
          cpu.open(
              new TrainingRows(bins, targets, new float[0], new int[0], 1, 0),
              squaredError,
              new float[count]);
      float[] extremes = backend.beginRound(sample);
      FixedPoint scale = FixedPoint.covering(extremes[0], extremes[1]);
      long[] expected = new long[Histograms.length(layout, 1)];
      for (int row = 0; row < count; row++) {
        boolean right = values[row * WIDTH + 3] > 0;
        for (int feature = 0; feature < WIDTH && right && factors[row] > 0; feature++) {
          int at =
              Histograms.start(layout, 0, feature)
                  + Histograms.SUMS * CUTS.get(feature).bin(values[row * WIDTH + feature]);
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

  private static FeatureCuts grid(int count) {
    return new FeatureCuts(
        IntStream.range(0, count).mapToDouble(i -> 6.0 * i / count - 3).toArray(), false);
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
