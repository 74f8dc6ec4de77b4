package dev.cordwood.suite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.device.Device;
import dev.cordwood.device.DeviceException;
import dev.cordwood.kernels.offload.Accelerator;
import dev.cordwood.kernels.offload.Accelerator.Traffic;
import dev.cordwood.trainer.BinSketch;
import dev.cordwood.trainer.BinnedDataset;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.TrainingData;
import dev.cordwood.trainer.boost.GrownTree;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.gbdt.TrainingRun;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/// What training costs besides its kernels: waits, copies and memory. These counts hold on any
/// card.
@ParameterizedClass
@MethodSource("dev.cordwood.suite.BackEnds#devices")
class TrainingTrafficTest {
  private static final int FEATURES = 28;

  private final Device device;

  TrainingTrafficTest(Device device) {
    this.device = device;
  }

  @Test
  void aRoundOf255Leaves() {
    TrainingGrowthCase test =
        new TrainingGrowthCase(
            List.of(table(4000, FEATURES, FEATURES)),
            GbdtTrainer.builder().rounds(1).maxLeaves(255).minLeafRows(4));
    assertThat(assertCheap(test).nodes()).hasSize(2 * 255 - 1);
  }

  @Test
  void aChainOf255Leaves() {
    GrownTree tree = assertCheap(TrainingGrowthCase.lopsided(255, FEATURES, 4));
    assertThat(TrainingGrowthCase.depth(tree)).isEqualTo(254);
  }

  /// Ties go to the first feature, so copies of the features change no tree.
  @Test
  void whatComesBackDoesNotGrowWithTheFeatures() {
    GbdtTrainer.Builder trainer = GbdtTrainer.builder().maxLeaves(15);
    Traffic few = inARound(trainer, table(1000, 5, 5));
    Traffic many = inARound(trainer, table(1000, 5, 100));
    assertThat(many.toHost()).isEqualTo(few.toHost()).isPositive();
    assertThat(many.waits()).isEqualTo(few.waits());
    assertThat(many.launches()).isEqualTo(few.launches());
  }

  @Test
  void rankingCopiesNeitherMarginsNorGradients() {
    TrainingGrowthCase test = TrainingGrowthCase.ranking(100);
    Traffic round = inARound(test.trainer(), test.batches().getFirst());
    assertThat(round.toHost() + round.toDevice()).isLessThan(test.batches().getFirst().rowCount());
  }

  @Test
  void binsStayOnTheDeviceThatMadeThem() {
    BackEnds.require(device);
    Dataset batch = table(2000, FEATURES, FEATURES);
    BinnedDataset.Builder builder =
        BinnedDataset.builder(new BinSketch(batch.schema()).add(batch).bins(256)).device(device);
    IntStream.range(0, 5).forEach(unused -> builder.add(batch));
    GbdtTrainer.Builder trainer = GbdtTrainer.builder().rounds(2).maxLeaves(4);
    BinnedDataset kept = builder.build();
    try (BinnedDataset onHost = kept.orderedBy(new double[FEATURES]);
        TrainingRun expected = trainer.device(Device.CPU).build().newRun(onHost).start();
        TrainingRun run = trainer.device(device).build().newRun(kept).start()) {
      assertThat(sentAtTheStart(onHost) - sentAtTheStart(kept)).isEqualTo(kept.byteSize());
      // The run has a share of its own in the device's copy.
      kept.close();
      run.step();
      expected.step();
      assertThat(run.margins()).isEqualTo(expected.margins());
    }
  }

  @Test
  void aRunAllocatesNothingAfterItsStart() {
    try (TestMachine machine = new TestMachine(device)) {
      GbdtTrainer trainer =
          TrainingTest.trainer()
              .loss(Loss.logistic())
              .rounds(4)
              .goss(0.2, 0.2)
              .featureShare(0.5)
              .device(device)
              .build();
      try (TrainingRun run = trainer.newRun(TrainingTest.data(500, y -> y > 0 ? 1 : 0)).start()) {
        int reserved = machine.driver.open;
        run.complete().close();
        assertThat(machine.driver.open).isEqualTo(reserved).isPositive();
      }
      assertThat(machine.driver.open).isZero();
    }
  }

  @Test
  void aFeatureWithTooManyCategoriesIsRefusedByName() {
    double[] values = IntStream.range(0, 24_000).mapToDouble(at -> at / 2 % 300).toArray();
    Dataset data =
        Dataset.of(values, 2, Bits.floats(new SplittableRandom(1).doubles(12_000).toArray()))
            .withSchema(Schema.of(List.of("age", "town")).withCategories(1, List.of()));
    assertRefused(data, "feature 'town', which has 300 categories");
  }

  @Test
  void aSparseFeatureIsRefusedByName() {
    int rows = 5000;
    Dataset data =
        Dataset.sparse(
            IntStream.rangeClosed(0, rows).toArray(),
            IntStream.range(0, rows).toArray(),
            Bits.floats(new SplittableRandom(1).doubles(rows).toArray()),
            rows,
            Bits.floats(new SplittableRandom(2).doubles(rows).toArray()));
    assertRefused(data, "which is sparse");
  }

  /// Both when the device would bin the rows, and when they come binned.
  private void assertRefused(Dataset data, String cause) {
    BackEnds.require(device);
    GbdtTrainer trainer = GbdtTrainer.builder().device(device).build();
    try (BinnedDataset binned = BinnedDataset.of(data, 256)) {
      for (TrainingData rows : List.of(data, binned)) {
        assertThatThrownBy(() -> trainer.train(rows))
            .isInstanceOf(DeviceException.class)
            .hasMessageContainingAll(device + " is not available", cause, "cpu and auto can");
      }
    }
  }

  private GrownTree assertCheap(TrainingGrowthCase test) {
    Accelerator accelerator = BackEnds.accelerator(device);
    Consumer<Runnable> counter =
        work -> {
          Traffic before = accelerator.traffic();
          work.run();
          Traffic round = accelerator.traffic().since(before);
          assertThat(round.waits()).isBetween(1L, 39L);
          assertThat(round.toHost()).isLessThan(1_000_000);
        };
    return test.assertAgrees(accelerator.training(), counter).getFirst();
  }

  private Traffic inARound(GbdtTrainer.Builder trainer, Dataset data) {
    Accelerator accelerator = BackEnds.accelerator(device);
    try (TrainingRun run = trainer.device(device).build().newRun(data).start()) {
      Traffic before = accelerator.traffic();
      run.step();
      return accelerator.traffic().since(before);
    }
  }

  private long sentAtTheStart(BinnedDataset data) {
    Accelerator accelerator = BackEnds.accelerator(device);
    Traffic before = accelerator.traffic();
    GbdtTrainer.builder().device(device).build().newRun(data).start().close();
    return accelerator.traffic().since(before).toDevice();
  }

  /// The features after the `distinct` ones repeat them.
  private static Dataset table(int rows, int distinct, int features) {
    SplittableRandom random = new SplittableRandom(1);
    double[] values = new double[rows * features];
    float[] targets = new float[rows];
    for (int row = 0; row < rows; row++) {
      double[] x = random.doubles(distinct, -2, 2).toArray();
      for (int feature = 0; feature < features; feature++) {
        values[row * features + feature] = x[feature % distinct];
      }
      double waves = Arrays.stream(x).map(Math::sin).sum();
      targets[row] = (float) (x[0] * x[1] + Math.exp(x[2]) + waves + random.nextGaussian());
    }
    return Dataset.of(values, features, targets);
  }
}
