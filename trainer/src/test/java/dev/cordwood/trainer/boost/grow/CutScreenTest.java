package dev.cordwood.trainer.boost.grow;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.FeatureCuts;
import dev.cordwood.kernels.train.FeatureSums;
import dev.cordwood.kernels.train.FixedPoint;
import dev.cordwood.kernels.train.Histograms;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// The screen against the search that it stands in for.
class CutScreenTest {
  private final Random random = new Random(1);

  @ParameterizedTest
  @CsvSource({
    "256, 0, true, 1",
    "256, 3, false, 1",
    "37, 3, true, 1",
    "3, 0, false, 1",
    "2, 0, true, 1",
    "37, 0, true, 2000",
    "9, 0, false, 900"
  })
  void itRulesOutAFeatureJustAboveItsBestGain(
      int binCount, double l2, boolean missing, int minRows) {
    GrowthRules rules =
        new GrowthRules(
            false, 2, GrowthRules.UNLIMITED, minRows, 0, 0, 0, l2, 0, Map.of(), List.of());
    NewtonStep newton = new NewtonStep(rules, FixedPoint.covering(8, 0.25f));
    double[] cuts = IntStream.range(0, binCount - 2).asDoubleStream().toArray();
    BinLayout layout = new BinLayout(List.of(new FeatureCuts(cuts, false)), new int[] {0});
    CutScreen screen = new CutScreen(newton, rules);
    int compared = 0;
    for (int trial = 0; trial < 200; trial++) {
      long[] histogram = randomHistogram(binCount, missing);
      GradientSums all = GradientSums.of(FeatureSums.of(histogram, layout, 0), 0, 1);
      double bound = Double.POSITIVE_INFINITY;
      double value = newton.value(all.gradient(), all.hessian(), l2, -bound, bound);
      OpenLeaf leaf = new OpenLeaf(0, 0, all, value, -bound, bound, new BitSet());
      SplitCandidate best =
          new SplitSearch(rules, newton, 1, leaf, FeatureSums.of(histogram, layout, 0), 0)
              .amongNumbers(FeatureCuts.MISSING_BIN, null, screen);
      if (best != null) {
        double gain = best.gain() + newton.gain(all.gradient(), all.hessian(), l2, value);
        screen.load(histogram, 0, binCount);
        boolean missingGoesLeft = missing && best.test().leftBins().get(FeatureCuts.MISSING_BIN);
        assertThat(screen.rulesOut(missingGoesLeft, all, gain)).isFalse();
        assertThat(screen.rulesOut(false, all, gain * (1 + 1e-8))).isTrue();
        assertThat(screen.rulesOut(true, all, gain * (1 + 1e-8))).isTrue();
        compared++;
      }
    }
    assertThat(compared).isGreaterThan(100);
  }

  private long[] randomHistogram(int binCount, boolean missing) {
    long[] histogram = new long[binCount * Histograms.SUMS];
    for (int bin = missing ? 0 : 1; bin < binCount; bin++) {
      int at = bin * Histograms.SUMS;
      long count = random.nextLong(1, 1000);
      histogram[at + Histograms.GRADIENT] = random.nextLong(-count << 29, count << 30);
      histogram[at + Histograms.HESSIAN] = random.nextLong(count << 28, count << 30);
      histogram[at + Histograms.COUNT] = count;
    }
    return histogram;
  }
}
