package dev.cordwood.kernels.train.cpu;

import static dev.cordwood.kernels.train.cpu.HistogramKernel.BYTE_SUMS;

import dev.cordwood.kernels.survey.Case;
import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.BinMatrix;
import dev.cordwood.kernels.train.FeatureCuts;
import dev.cordwood.kernels.train.FixedPoint;
import dev.cordwood.testkit.OffHeap;
import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;

/// The training kernels, for `KernelSurvey`.
public final class TrainingCases {
  private static final int ROWS = 400;

  /// A whole strip and a short one.
  private static final int WIDTH = Strip.BYTES + 12;

  private TrainingCases() {}

  public static List<Case> all() {
    return List.of(
        histograms("vector histograms", unused -> VectorHistogramKernel.create()),
        histograms("scalar histograms", unused -> new ScalarHistogramKernel()),
        logisticGradients());
  }

  static Case histograms(String name, Function<BinMatrix, HistogramKernel> maker) {
    SplittableRandom random = new SplittableRandom(4);
    byte[] bytes = new byte[ROWS * WIDTH];
    random.nextBytes(bytes);
    FeatureCuts cuts = new FeatureCuts(IntStream.range(0, 254).asDoubleStream().toArray(), false);
    BinLayout layout =
        new BinLayout(Collections.nCopies(WIDTH, cuts), IntStream.range(0, WIDTH).toArray());
    BinMatrix bins = new BinMatrix(layout, ROWS, OffHeap.copyOf(bytes, Arena.ofAuto()));
    HistogramKernel kernel = maker.apply(bins);
    GatheredRows rows = new GatheredRows(bins);
    rows.scaleBy(FixedPoint.covering(1, 1));
    float[] pairs = floats(random, 2 * ROWS, 0, 1);
    int[] order = IntStream.range(0, ROWS - 1).filter(row -> row % 3 != 0).toArray();
    Strip[] strips = Strip.covering(layout, layout.narrowFeatures()).toArray(Strip[]::new);
    long[] sums = new long[Strip.BYTES * BYTE_SUMS];
    return new Case(
        name,
        () -> {
          rows.load(pairs, order, 0, order.length, kernel);
          long digest = 0;
          for (Strip strip : strips) {
            kernel.add(rows, strip, sums);
            for (long sum : sums) {
              digest = Case.digest(digest, sum);
            }
            Arrays.fill(sums, 0);
          }
          return digest;
        });
  }

  private static Case logisticGradients() {
    SplittableRandom random = new SplittableRandom(5);
    float[] margins = floats(random, ROWS, -30, 30);
    float[] targets = floats(random, ROWS, 0, 1);
    float[] pairs = new float[2 * ROWS];
    BlockLogistic logistic = new BlockLogistic();
    return new Case(
        "logistic gradients",
        () -> {
          long digest = 0;
          // Its loops never allocate, so this is what has the JIT compile and vectorise them.
          for (int pass = 0; pass < 100; pass++) {
            logistic.derive(margins, targets, 0, ROWS, pairs);
          }
          for (float value : pairs) {
            digest = Case.digest(digest, (double) value);
          }
          return digest;
        });
  }

  private static float[] floats(SplittableRandom random, int count, float low, float high) {
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = random.nextFloat(low, high);
    }
    return values;
  }
}
