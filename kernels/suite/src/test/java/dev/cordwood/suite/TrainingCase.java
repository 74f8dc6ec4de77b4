package dev.cordwood.suite;

import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.BinMatrix;
import dev.cordwood.kernels.train.BinTest;
import dev.cordwood.kernels.train.BinTree;
import dev.cordwood.kernels.train.FeatureCuts;
import dev.cordwood.kernels.train.FixedPoint;
import dev.cordwood.kernels.train.Formula;
import dev.cordwood.kernels.train.Histograms;
import dev.cordwood.kernels.train.RowSample;
import dev.cordwood.kernels.train.TrainingBackend;
import dev.cordwood.kernels.train.TrainingDevice;
import dev.cordwood.kernels.train.TrainingRows;
import dev.cordwood.trainer.data.RowValues;
import dev.cordwood.trainer.loss.BinaryFocal;
import dev.cordwood.trainer.loss.Logistic;
import dev.cordwood.trainer.loss.Poisson;
import dev.cordwood.trainer.loss.PseudoHuber;
import dev.cordwood.trainer.loss.Quantile;
import dev.cordwood.trainer.loss.Softmax;
import dev.cordwood.trainer.loss.SoftmaxFocal;
import dev.cordwood.trainer.loss.Squared;
import dev.cordwood.trainer.loss.TargetKind;
import dev.cordwood.trainer.loss.Tweedie;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/// Seeded rows, and a script of random trees that drives any back end through all of its calls.
final class TrainingCase {
  private static final int[] CUT_COUNTS = {254, 3, 14, 0, 15, 1, 100, 7, 254, 40, 2};
  private static final int SPLITS = 5;

  /// The bins, extremes, histograms and margins that came back, in order.
  final List<long[]> answers = new ArrayList<>();

  private final Random random;
  private final int rowCount;
  private final List<FeatureCuts> cuts = new ArrayList<>();
  private final BinLayout layout;
  private final Formula formula;
  private final int outputs;
  private final int eraCount;
  private final boolean weighted;

  TrainingCase(int seed, int rowCount, Formula.Kind kind) {
    this.random = new Random(seed * 0x9E3779B97F4A7C15L);
    this.rowCount = rowCount;
    for (int feature = 0; feature < CUT_COUNTS.length - seed % 4; feature++) {
      double[] values = IntStream.range(0, CUT_COUNTS[feature]).asDoubleStream().toArray();
      cuts.add(new FeatureCuts(values, feature % 4 == 2));
    }
    List<Integer> order = new ArrayList<>(IntStream.range(0, cuts.size()).boxed().toList());
    Collections.shuffle(order, random);
    this.layout = new BinLayout(cuts, order.stream().mapToInt(Integer::intValue).toArray());
    double[] alphas = {0.25, 0.75, 2};
    this.formula =
        switch (kind) {
          case SQUARED -> new Squared();
          case PSEUDO_HUBER -> new PseudoHuber(1.4);
          case QUANTILE -> new Quantile(0.3);
          case POISSON -> new Poisson();
          case TWEEDIE -> new Tweedie(1.4);
          case LOGISTIC -> new Logistic(TargetKind.CHANCES);
          case BINARY_FOCAL -> new BinaryFocal(1.4, alphas);
          case SOFTMAX -> new Softmax();
          case SOFTMAX_FOCAL -> new SoftmaxFocal(1.4, alphas);
        };
    this.outputs = formula instanceof Formula.Joint || seed % 5 == 1 ? 3 : 1;
    this.eraCount = seed % 3 == 2 ? 4 : 1;
    this.weighted = seed % 2 == 1;
  }

  /// Runs a round of each kind of sample.
  TrainingCase runOn(TrainingDevice device) {
    float[] margins = Bits.floats(random.doubles(rowCount * (long) outputs, -4, 4).toArray());
    // Equal margins give equal ranks, and extreme ones reach the limits of exp and log.
    Arrays.fill(margins, 0, margins.length / 2, 0.5f);
    boolean bounded =
        formula.kind() != Formula.Kind.POISSON && formula.kind() != Formula.Kind.TWEEDIE;
    margins[margins.length - 1] = bounded && formula.kind() != Formula.Kind.SQUARED ? -800 : 4;
    try (TrainingBackend backend = device.open(rows(device), formula, margins)) {
      for (double[] shares : new double[][] {{0, 1}, {0.3, 0.2}, {0, 0.5}, {0.0001, 0.9}}) {
        float[] extremes =
            backend.beginRound(new RowSample(random.nextLong(), shares[0], shares[1]));
        note(extremes);
        for (int output = 0; output < outputs; output++) {
          grow(
              backend, output, FixedPoint.covering(extremes[2 * output], extremes[2 * output + 1]));
        }
        note(backend.margins());
      }
    }
    return this;
  }

  private TrainingRows rows(TrainingDevice device) {
    double[] values = new double[rowCount * cuts.size()];
    Arrays.setAll(values, cell -> randomValue(CUT_COUNTS[cell % cuts.size()]));
    long[] bins = new long[Math.ceilDiv(rowCount * layout.rowBytes(), Long.BYTES)];
    MemorySegment bytes = MemorySegment.ofArray(bins);
    device.bin(new RowValues.Doubles(values, cuts.size()), rowCount, cuts, layout, bytes);
    answers.add(bins);
    int targetCount = formula instanceof Formula.Joint ? rowCount : rowCount * outputs;
    int classes = formula instanceof Formula.Joint ? outputs : 2;
    return new TrainingRows(
        new BinMatrix(layout, rowCount, bytes),
        Bits.floats(random.ints(targetCount, 0, classes).asDoubleStream().toArray()),
        Bits.floats(random.ints(weighted ? rowCount : 0, 0, 4).mapToDouble(i -> i * 0.7).toArray()),
        random.ints(eraCount > 1 ? rowCount : 0, 0, eraCount).toArray(),
        eraCount,
        3_000_000_000L);
  }

  private double randomValue(int cutCount) {
    double near = random.nextInt(-1, cutCount + 1);
    return switch (random.nextInt(20)) {
      case 0 -> Double.NaN;
      case 1 -> Math.nextUp(near);
      case 2 -> Math.nextDown(near);
      case 3 -> near / 0;
      default -> near;
    };
  }

  private void grow(TrainingBackend backend, int output, FixedPoint scale) {
    BitSet features =
        random.nextBoolean() ? randomSet(cuts.size(), 0.6) : randomSet(cuts.size(), 1);
    backend.beginTree(output, scale, features);
    int nodes = 2 * SPLITS + 1;
    long[][] histograms = new long[nodes][Histograms.length(layout, eraCount)];
    backend.histogram(0, histograms[0]);
    note(histograms[0], features);
    BinTree tree =
        new BinTree(
            output,
            new BinTest[nodes],
            new int[nodes],
            Bits.floats(random.doubles(nodes, -1, 1).toArray()));
    List<Integer> leaves = new ArrayList<>(List.of(0));
    for (int left = 1; left < nodes; left += 2) {
      int parent = leaves.remove(/* index */ random.nextInt(leaves.size()));
      int feature = random.nextInt(cuts.size());
      tree.tests()[parent] = new BinTest(feature, randomSet(layout.binCount(feature), 0.5));
      tree.lefts()[parent] = left;
      backend.split(parent, tree.tests()[parent], left);
      int built = left + random.nextInt(2);
      int derived = 2 * left + 1 - built;
      histograms[derived] = histograms[parent];
      backend.childHistograms(parent, built, derived, histograms[built], histograms[derived]);
      note(histograms[built], features);
      note(histograms[derived], features);
      leaves.addAll(List.of(left, left + 1));
    }
    backend.finishTree(tree);
  }

  private BitSet randomSet(int size, double share) {
    BitSet set = new BitSet();
    IntStream.range(0, size).forEach(i -> set.set(i, random.nextDouble() < share));
    return set;
  }

  private void note(float[] values) {
    answers.add(
        IntStream.range(0, values.length)
            .mapToLong(i -> Float.floatToIntBits(values[i]))
            .toArray());
  }

  private void note(long[] histogram, BitSet features) {
    for (int era = 0; era < eraCount; era++) {
      for (int feature : features.stream().toArray()) {
        int start = Histograms.start(layout, era, feature);
        answers.add(
            Arrays.copyOfRange(
                histogram, start, start + Histograms.SUMS * layout.binCount(feature)));
      }
    }
  }
}
