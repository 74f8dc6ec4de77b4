package dev.cordwood.trainer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.trainer.data.BinnedRows;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BinningTest {
  /// More rows than the sketch samples.
  private static final Samples ROWS = new Samples(100_000, 5);

  private static final float[] TARGETS = ROWS.targets(y -> y);

  @Test
  void binsHoldEqualSharesAndFewValuesGetOneEach() {
    Bins bins = new BinSketch(Samples.SCHEMA).add(ROWS.numbers()).bins(21);
    double[] cuts = bins.cuts(0);
    assertThat(cuts).hasSize(19);
    for (int i = 0; i < cuts.length; i++) {
      double cut = cuts[i];
      long below =
          IntStream.range(0, ROWS.count)
              .filter(row -> ROWS.values[row * Samples.WIDTH] <= cut)
              .count();
      assertThat((double) below / ROWS.count).isCloseTo((i + 1) / 20.0, within(0.006));
    }
    assertThat(bins.cuts(3)).containsExactly(0.5, 1.5, 2.5, 3.5, 4.5, 5.5);
    assertThat(bins.binCount(Samples.CATEGORY)).isEqualTo(13);
  }

  @Test
  void aCommonValueAndARareFlagKeepBinsOfTheirOwn() {
    float[] rows = new float[2 * 300_000];
    for (int row = 0; row < 300_000; row += 10) {
      rows[2 * row] = row - 150_000;
    }
    rows[2 * 77_777 + 1] = 1;
    Bins bins = new BinSketch(Schema.of(2)).add(Dataset.of(rows, 2, new float[300_000])).bins(32);
    assertThat(bins.binCount(0)).isEqualTo(32);
    assertThat(Arrays.stream(bins.cuts(0)).filter(cut -> Math.abs(cut) < 200)).hasSize(2);
    assertThat(bins.cuts(1)).containsExactly(0.5);
  }

  @Test
  void batchingMergingAndColumnOrderChangeNothing() {
    BinSketch merged =
        Samples.sent(new BinSketch(Samples.SCHEMA, 70_000).add(batch(70_000, 100_000)));
    merged.merge(
        new BinSketch(Samples.SCHEMA)
            .add(batch(0, 1))
            .add(batch(1, 40_000))
            .add(batch(40_000, 70_000)));
    BinnedDataset.Builder builder =
        BinnedDataset.builder(Samples.sent(merged.bins(256))).threads(2);
    IntStream.range(0, 10).forEach(i -> builder.add(batch(10_000 * i, 10_000 * (i + 1))));
    GbdtTrainer trainer = Samples.trainer(3).featureShare(0.7).build();
    byte[] expected = Samples.bytes(trainer.train(ROWS.numbers()));
    try (BinnedDataset batched = builder.build();
        BinnedDataset reordered = batched.orderedBy(new double[] {0, 1, 5, 2, 9, 3})) {
      assertThat(Samples.bytes(trainer.train(batched))).isEqualTo(expected);
      assertThat(Samples.bytes(trainer.train(reordered))).isEqualTo(expected);
      assertThat(((BinnedRows) reordered).matrix().layout().byteOf(Samples.CATEGORY)).isZero();
    }
  }

  @Test
  void allBatchesShareThreadsThatEndWithTheBuilder() throws InterruptedException {
    Bins bins = new BinSketch(Samples.SCHEMA).add(batch(0, 50)).bins(8);
    Set<Thread> before = trainingThreads();
    BinnedDataset.Builder builder = BinnedDataset.builder(bins).threads(3).add(batch(0, 50));
    Set<Thread> started = trainingThreads();
    started.removeAll(before);
    assertThat(started).hasSize(2);
    builder.add(batch(50, 100));
    Set<Thread> later = trainingThreads();
    later.removeAll(before);
    assertThat(later).isEqualTo(started);
    builder.build().close();
    for (Thread thread : started) {
      assertThat(thread.join(Duration.ofSeconds(30))).isTrue();
    }
  }

  @Test
  void sixteenBinsTakeHalfAByte() {
    Dataset wide =
        Dataset.of(Arrays.copyOf(ROWS.values, 1000 * 40), 40, Arrays.copyOf(TARGETS, 1000));
    try (BinnedDataset packed = BinnedDataset.of(wide, 16);
        BinnedDataset whole = BinnedDataset.of(wide, 17)) {
      assertThat(packed.byteSize()).isEqualTo(20_000);
      assertThat(whole.byteSize()).isEqualTo(40_000);
    }
  }

  @Test
  void binnedRowsScoreAsRawOnes() {
    Samples unseen = new Samples(2000, 6);
    try (BinnedDataset data = BinnedDataset.of(new Samples(3000, 7).threeClasses(), 16);
        Forest forest = Samples.trainer(10).loss(Loss.softmax()).build().train(data);
        BinnedDataset same = BinnedDataset.builder(data.bins()).add(unseen.threeClasses()).build();
        BinnedDataset other = BinnedDataset.of(unseen.threeClasses(), 16)) {
      assertThat(same.margins(forest)).isEqualTo(unseen.score(forest, Output.MARGIN));
      assertThat(same.predict(forest)).isEqualTo(unseen.score(forest, Output.PREDICTION));
      assertThatThrownBy(() -> other.predict(forest))
          .hasMessageContaining("not trained with these bins");
    }
  }

  @Test
  void aRefusedBatchLosesNothingAndAClosedSetSaysSo() {
    BinnedDataset.Builder builder =
        BinnedDataset.builder(new BinSketch(Samples.SCHEMA).add(batch(0, 50)).bins(8))
            .add(batch(0, 50));
    assertThatThrownBy(() -> builder.add(batch(0, 2).withWeights(new float[2])))
        .hasMessageContaining("weights");
    assertThatThrownBy(
            () -> builder.add(Dataset.of(new float[] {0, 0, 0, 0, 12, 0}, 6, new float[1])))
        .hasMessageContaining("from 0 to 11");
    BinnedDataset data = builder.add(batch(50, 60)).build();
    assertThat(data.rowCount()).isEqualTo(60);
    data.close();
    assertThatThrownBy(() -> Samples.trainer(1).build().train(data))
        .hasMessage("the binned data set is closed");
  }

  private static Set<Thread> trainingThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().startsWith("cordwood-train-"))
        .collect(Collectors.toCollection(HashSet::new));
  }

  private static Dataset batch(int from, int to) {
    return Dataset.of(
        Arrays.copyOfRange(ROWS.values, from * Samples.WIDTH, to * Samples.WIDTH),
        Samples.WIDTH,
        Arrays.copyOfRange(TARGETS, from, to));
  }
}
