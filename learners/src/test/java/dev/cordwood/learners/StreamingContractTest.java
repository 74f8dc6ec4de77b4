package dev.cordwood.learners;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.learners.art.Art;
import dev.cordwood.learners.art.ArtMethod;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.state.StateFormat;
import dev.cordwood.trainer.stream.AdaptiveRandomForest;
import dev.cordwood.trainer.stream.HoeffdingTree;
import dev.cordwood.trainer.stream.LinearLearner;
import dev.cordwood.trainer.stream.RateSchedule;
import dev.cordwood.trainer.stream.StreamingBooster;
import dev.cordwood.trainer.stream.StreamingLearner;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/// What every [StreamingLearner] promises. It is here, where all of them can be seen.
class StreamingContractTest {
  private static final Schema NUMBERS = Schema.of(3);
  private static final Schema MIXED = NUMBERS.withCategories(2, List.of());
  private static final RateSchedule BOLD_DRIVER =
      RateSchedule.custom(
          "bold driver",
          0.3,
          (rows, loss, rate) -> Math.clamp(rate * (loss < 0.1 ? 1.01 : 0.99), 0.2, 0.4));

  static Stream<Named<Supplier<StreamingLearner>>> learners() {
    return Stream.concat(
        weighingLearners(),
        Arrays.stream(ArtMethod.values())
            .map(
                method ->
                    named(
                        method.name(), () -> Art.builder(method).build().newClassifier(NUMBERS))));
  }

  /// Those in which rows outvote each other. An ART box keeps the class of its first row.
  static Stream<Named<Supplier<StreamingLearner>>> weighingLearners() {
    return Stream.of(
        named("tree", () -> HoeffdingTree.builder(MIXED).gracePeriod(50).build()),
        named(
            "capped exact tree",
            () ->
                HoeffdingTree.builder(MIXED)
                    .numericSplits(HoeffdingTree.NumericSplits.EXACT)
                    .tieThreshold(1)
                    .gracePeriod(30)
                    .maxBytes(30_000)
                    .build()),
        named(
            "binned tree",
            () ->
                HoeffdingTree.builder(MIXED)
                    .numericSplits(HoeffdingTree.NumericSplits.BINNED)
                    .build()),
        named("regression tree", () -> HoeffdingTree.builder(MIXED).regression(true).build()),
        named(
            "capped model tree",
            () ->
                HoeffdingTree.builder(MIXED)
                    .regression(true)
                    .linearLeaves(true)
                    .gracePeriod(30)
                    .maxBytes(9_000)
                    .build()),
        named(
            "regression forest",
            () -> AdaptiveRandomForest.builder(MIXED).regression(true).trees(4).build()),
        named(
            "regression forest of linear learners",
            () ->
                AdaptiveRandomForest.builder(MIXED)
                    .regression(true)
                    .trees(4)
                    .subspace(3)
                    .members((schema, unused) -> LinearLearner.builder(schema).build())
                    .build()),
        named(
            "booster with a custom schedule",
            () -> StreamingBooster.builder(MIXED).steps(8).schedule(BOLD_DRIVER).build()),
        named(
            "linear with a custom schedule",
            () -> LinearLearner.builder(MIXED).loss(Loss.softmax()).schedule(BOLD_DRIVER).build()),
        named("forest", () -> AdaptiveRandomForest.builder(MIXED).trees(4).build()),
        named(
            "forest of linear learners",
            () ->
                AdaptiveRandomForest.builder(MIXED)
                    .trees(4)
                    .subspace(3)
                    .members(
                        (schema, unused) ->
                            LinearLearner.builder(schema).loss(Loss.softmax()).build())
                    .build()),
        named(
            "booster",
            () ->
                StreamingBooster.builder(MIXED)
                    .loss(Loss.softmax())
                    .steps(8)
                    .schedule(RateSchedule.plateau(0.4, 0.2, 100))
                    .build()),
        named(
            "quantile booster",
            () ->
                StreamingBooster.builder(NUMBERS)
                    .loss(Loss.quantile(0.5))
                    .steps(10)
                    .learningRate(0.4)
                    .build()),
        named(
            "linear",
            () ->
                LinearLearner.builder(MIXED)
                    .loss(Loss.softmax())
                    .schedule(RateSchedule.cosine(0.2, 0.02, 700))
                    .build()));
  }

  @ParameterizedTest
  @MethodSource("learners")
  void learnsAndPredictsRowsAloneAndInBatches(Supplier<StreamingLearner> maker) {
    StreamingLearner learner = teach(maker.get(), 0, 1500);
    double[] rows =
        IntStream.range(5000, 5200)
            .mapToObj(StreamingContractTest::row)
            .flatMapToDouble(Arrays::stream)
            .toArray();
    double[] batch = new double[200];
    byte[] before = learner.toBytes();
    learner.predict(rows, 200, batch);
    assertThat(learner.rowCount()).isEqualTo(1500);
    assertThat(batch)
        .containsExactly(
            IntStream.range(5000, 5200).mapToDouble(i -> learner.predict(row(i))).toArray());
    assertThat(
            IntStream.range(0, 200)
                .filter(i -> Math.round(batch[i]) == target(row(5000 + i), 0))
                .count())
        .isGreaterThan(160);
    if (learner.classCount() > 0) {
      double[] chances = learner.probabilities(row(1));
      assertThat(Arrays.stream(chances).sum()).isCloseTo(1, within(1e-12));
      assertThat(chances[(int) learner.predict(row(1))])
          .isEqualTo(Arrays.stream(chances).max().orElseThrow());
    }
    assertThat(learner.toBytes()).as("predicting changes nothing").isEqualTo(before);
  }

  /// The cuts fall before the first row, before a new class and in the middle of a drift.
  @ParameterizedTest
  @MethodSource("learners")
  void aResumedLearnerGoesOnExactlyAsAnUnbrokenOne(
      Supplier<StreamingLearner> maker, @TempDir Path folder) {
    StreamingLearner resumed = maker.get();
    int from = 0;
    for (int to : new int[] {0, 1, 77, 1499, 1560, 1700, 2000, 2600}) {
      teach(resumed, from, to).save(folder.resolve("learner"));
      resumed = maker.get();
      resumed.restore(folder.resolve("learner"));
      from = to;
    }
    StreamingLearner unbroken = teach(maker.get(), 0, 2600);
    assertThat(resumed.toBytes()).isEqualTo(unbroken.toBytes());
    assertThat(resumed.predict(row(9))).isEqualTo(unbroken.predict(row(9)));
  }

  @ParameterizedTest
  @MethodSource("learners")
  void resetMakesItNew(Supplier<StreamingLearner> maker) {
    StreamingLearner used = teach(maker.get(), 1400, 2200);
    used.reset();
    assertThat(used.rowCount()).isZero();
    assertThat(teach(used, 0, 400).toBytes()).isEqualTo(teach(maker.get(), 0, 400).toBytes());
  }

  @ParameterizedTest
  @MethodSource("learners")
  void aRowWithoutWeightIsLeftOut(Supplier<StreamingLearner> maker) {
    StreamingLearner learner = teach(maker.get(), 0, 10);
    byte[] before = learner.toBytes();
    learner.learn(row(1), 5, 0);
    assertThat(learner.toBytes()).isEqualTo(before);
  }

  @ParameterizedTest
  @MethodSource("weighingLearners")
  void weightsCount(Supplier<StreamingLearner> maker) {
    StreamingLearner learner = maker.get();
    for (int heavy = 0; heavy < 2; heavy++) {
      learner.reset();
      for (int i = 0; i < 400; i++) {
        learner.learn(row(1), i % 2, i % 2 == heavy ? 4 : 0.25);
      }
      assertThat(Math.round(learner.predict(row(1)))).isEqualTo(heavy);
    }
  }

  @ParameterizedTest
  @MethodSource("learners")
  void aBadRowIsRefusedAndLeavesNoTrace(Supplier<StreamingLearner> maker) {
    StreamingLearner learner = teach(maker.get(), 0, 300);
    byte[] before = learner.toBytes();
    Map<String, Runnable> faults =
        Map.of(
            "2 values", () -> learner.learn(new double[2], 0),
            "4 values", () -> learner.predict(new double[4]),
            "Infinity", () -> learner.learn(new double[] {0, Double.POSITIVE_INFINITY, 0}, 0),
            "target is NaN", () -> learner.learn(row(0), Double.NaN),
            "weight is -1", () -> learner.learn(row(0), 2, -1),
            "weight is NaN", () -> learner.learn(row(0), 2, Double.NaN),
            "row 2",
                () ->
                    learner.learn(
                        Dataset.of(new double[] {0, 0, 0, 0, 1 / 0.0, 0}, 3, new float[2]), 1));
    faults.forEach(
        (words, fault) ->
            assertThatThrownBy(fault::run)
                .isInstanceOf(DataException.class)
                .hasMessageContaining(words));
    assertThatThrownBy(() -> learner.predict(new double[5], 2, new double[2]))
        .isInstanceOf(IllegalArgumentException.class);
    assertThat(learner.toBytes()).isEqualTo(before);
  }

  @ParameterizedTest
  @MethodSource("learners")
  void otherBytesAreRefusedAndLeaveNoTrace(Supplier<StreamingLearner> maker) {
    StreamingLearner learner = teach(maker.get(), 0, 300);
    byte[] saved = learner.toBytes();
    byte[] flipped = saved.clone();
    flipped[saved.length / 2] ^= 1;
    assertThatThrownBy(() -> learner.restore(flipped)).hasMessageContaining("damaged");
    assertThatThrownBy(() -> learner.restore(Arrays.copyOf(saved, saved.length - 9)))
        .hasMessageContaining("damaged");
    assertThatThrownBy(() -> learner.restore(new byte[3]))
        .hasMessageContaining("not a saved Cordwood learner");
    assertThatThrownBy(
            () ->
                learner.restore(new StateFormat(StateFormat.kindOf(saved), 99).write(unused -> {})))
        .hasMessageContaining("upgrade");
    learners()
        .map(other -> other.getPayload().get().toBytes())
        .filter(other -> !Arrays.equals(other, maker.get().toBytes()))
        .forEach(
            other ->
                assertThatThrownBy(() -> learner.restore(other)).isInstanceOf(DataException.class));
    assertThat(learner.toBytes()).isEqualTo(saved);
  }

  private static Named<Supplier<StreamingLearner>> named(
      String name, Supplier<StreamingLearner> maker) {
    return Named.of(name, maker);
  }

  private static StreamingLearner teach(StreamingLearner learner, int from, int to) {
    for (int number = from; number < to; number++) {
      learner.learn(row(number), target(row(number), number), 1 + number % 3);
    }
    return learner;
  }

  private static double[] row(int number) {
    SplittableRandom random = new SplittableRandom(number * 7919L).split();
    return new double[] {random.nextDouble(), random.nextDouble(), random.nextInt(2)};
  }

  /// From row 1,500 on the concept is another, with a third class.
  private static int target(double[] row, int number) {
    return number < 1500 ? (row[0] > 0.5 ? 1 : 0) : row[1] > 0.6 ? 2 : row[0] > 0.5 ? 0 : 1;
  }
}
