package dev.cordwood.suite;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.device.Device;
import dev.cordwood.kernels.device.training.TrainingKernel;
import dev.cordwood.kernels.train.TrainingDevice;
import dev.cordwood.testkit.Depth;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.boost.GrownTree;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/// A device must choose the splits that the CPU chooses.
@ParameterizedClass
@MethodSource("dev.cordwood.suite.BackEnds#devices")
class TrainingSearchTest {
  private final Device device;

  TrainingSearchTest(Device device) {
    this.device = device;
  }

  static IntStream seeds() {
    return IntStream.range(0, Depth.cases(Integer.getInteger("cordwood.seeds", 60)));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void randomSettings(int seed) {
    TrainingGrowthCase.random(seed, seed % 2 == 0 ? 300 : 2500).assertAgrees(training());
  }

  /// Long steps towards a rare class run into the bound, where the best free cut may not win.
  @Test
  void boundedValues() {
    SplittableRandom random = new SplittableRandom(3);
    double[] values = random.doubles(2 * 800).toArray();
    double[] targets =
        IntStream.range(0, 800)
            .mapToDouble(row -> Math.floor(Math.pow(values[2 * row] + values[2 * row + 1], 9)))
            .toArray();
    List<GrownTree> trees =
        new TrainingGrowthCase(
                List.of(Dataset.of(values, 2, Bits.floats(targets))),
                GbdtTrainer.builder()
                    .loss(Loss.poisson())
                    .rounds(4)
                    .learningRate(1)
                    .maxLeaves(8)
                    .minLeafRows(2))
            .assertAgrees(training());
    assertThat(trees.getFirst().binned().values()).contains(2f);
  }

  /// The smaller has room for two histograms, so most leaves lose theirs and build both children's.
  @ParameterizedTest
  @ValueSource(ints = {290_000, 1_000_000})
  void aSmallDeviceWithSmallGroups(int memoryBytes) {
    WatchedDriver driver = new WatchedDriver(device, memoryBytes);
    driver.groupLimit = 8;
    TrainingGrowthCase test = TrainingGrowthCase.random(4, 1500);
    test.trainer().depthWise(false).maxLeaves(40).minLeafRows(2).minGain(0).rounds(1);
    List<GrownTree> trees = test.assertAgrees(driver.accelerator().training());
    assertThat(trees.getFirst().nodes()).hasSize(79);
    assertThat(driver.open).isZero();
  }

  @Test
  void theDeviceFollowsALopsidedTreeUnderConstraints() {
    WatchedDriver driver = new WatchedDriver(device, 1 << 24);
    driver.groupLimit = 8;
    TrainingGrowthCase test = TrainingGrowthCase.lopsided(60, 3, 6);
    test.trainer().maxLeaves(90).maxDepth(45).monotone(1, 1).monotone(2, -1).l1(0.001);
    List<GrownTree> trees = test.assertAgrees(driver.accelerator().training());
    assertThat(TrainingGrowthCase.depth(trees.getFirst())).isEqualTo(45);
    assertThat(driver.launched).contains(TrainingKernel.FOLLOW_SPLITS);
  }

  /// It has more nodes than are sent at a time, and more leaves than there are histograms.
  @Test
  void aTreeWithoutALimit() {
    SplittableRandom random = new SplittableRandom(3);
    Dataset noise =
        Dataset.of(
            random.doubles(2 * 900).toArray(), 2, Bits.floats(random.doubles(900).toArray()));
    List<GrownTree> trees =
        new TrainingGrowthCase(
                List.of(noise),
                GbdtTrainer.builder().rounds(1).maxLeaves(Integer.MAX_VALUE).minLeafRows(1).l2(0))
            .assertAgrees(training());
    assertThat(trees.getFirst().nodes()).hasSizeGreaterThan(1500);
  }

  @Test
  void ranking() {
    WatchedDriver driver = new WatchedDriver(device, 1 << 24);
    TrainingGrowthCase.ranking(45).assertAgrees(driver.accelerator().training());
    assertThat(driver.launched).contains(TrainingKernel.DERIVE_LAMBDAS);
  }

  @Test
  void aVeryLongQueryStaysOnTheHost() {
    WatchedDriver driver = new WatchedDriver(device, 1 << 24);
    TrainingGrowthCase.ranking(new int[8193]).assertAgrees(driver.accelerator().training());
    assertThat(driver.launched).doesNotContain(TrainingKernel.DERIVE_LAMBDAS);
  }

  private TrainingDevice training() {
    return BackEnds.accelerator(device).training();
  }
}
