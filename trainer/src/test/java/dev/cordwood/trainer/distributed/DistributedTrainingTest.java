package dev.cordwood.trainer.distributed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.engine.Forest;
import dev.cordwood.trainer.Calibration;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.Samples;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.gbdt.TrainingRun;
import dev.cordwood.trainer.metric.Metrics;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DistributedTrainingTest {
  private static final int COUNT = 900;
  private static final Schema SCHEMA = Schema.of(List.of("a", "b"));

  /// The second partition is empty.
  private static final int[] FIRST_ROWS = {0, 200, 200, 300, COUNT};

  private static final int BATCH = 100;

  /// Queries end where partitions do, but cross the ends of batches.
  private static final int QUERY = 40;

  private static final Problem SQUARED = new Problem(Loss.squared(), 1);

  /// The rows to validate on.
  private enum HeldOut implements IntPredicate {
    NONE,
    /// All of the third partition, and none of the first.
    SOME;

    @Override
    public boolean test(int row) {
      return this == SOME && row >= 200 && (row < 400 || row % 5 == 0);
    }
  }

  private final double[] values = new SplittableRandom(1).doubles(2 * COUNT).toArray();

  /// Counts a cluster's jobs, before one of which it loses all that it has cached.
  private static final class Cluster {
    final int losingJob;
    int jobs;

    Cluster(int losingJob) {
      this.losingJob = losingJob;
    }

    boolean hasLost() {
      return jobs >= losingJob;
    }
  }

  private record Local<P>(Cluster cluster, IntFunction<P> values)
      implements DistributedTraining.Partitions<P> {
    @Override
    public <R extends Serializable> R reduce(
        DistributedTraining.Task<P, R> task, DistributedTraining.Merger<R> merger) {
      cluster.jobs++;
      return Stream.of(2, 0, 3, 1)
          .map(partition -> task.run(partition, () -> values.apply(partition)))
          .reduce(merger::merge)
          .orElseThrow();
    }

    @Override
    public <R extends Serializable> DistributedTraining.Partitions<R> cache(
        DistributedTraining.Task<P, R> task) {
      Map<List<Object>, R> kept = new HashMap<>();
      return new Local<>(
          cluster,
          partition ->
              kept.computeIfAbsent(
                  List.of(partition, cluster.hasLost()),
                  key -> task.run(partition, () -> values.apply(partition))));
    }

    @Override
    public <V extends Serializable> DistributedTraining.Shared<V> broadcast(V value) {
      V afterLoss = Samples.sent(value);
      return () -> cluster.hasLost() ? afterLoss : value;
    }
  }

  /// A loss, and the number of targets that each row has for it.
  record Problem(Loss loss, int width) {}

  static Stream<Problem> problems() {
    return Stream.concat(
        Stream.of(
                Loss.squared(),
                Loss.pseudoHuber(0.5),
                Loss.quantile(0.8),
                Loss.absolute(),
                Loss.gamma(),
                Loss.poisson(),
                Loss.tweedie(1.3),
                Loss.logistic(),
                Loss.softmax(),
                Loss.focal(2, 1, 2, 3),
                Loss.lambdaRank())
            .map(loss -> new Problem(loss, 1)),
        Stream.of(Loss.multiLabel(), Loss.quantile(0.25)).map(loss -> new Problem(loss, 2)));
  }

  @ParameterizedTest
  @MethodSource("problems")
  void itGivesOneMachinesFileWhicheverJobFindsThePartitionsLost(Problem problem) {
    GbdtTrainer trainer =
        GbdtTrainer.builder().loss(problem.loss()).rounds(3).maxLeaves(5).rowShare(0.8).build();
    assertThat(Samples.bytes(train(trainer, problem, HeldOut.NONE, sound(), 0)))
        .isEqualTo(Samples.bytes(alone(trainer, problem, HeldOut.NONE)));
    byte[] validated = Samples.bytes(alone(trainer, problem, HeldOut.SOME));
    Cluster sound = sound();
    assertThat(Samples.bytes(train(trainer, problem, HeldOut.SOME, sound, 0))).isEqualTo(validated);
    for (int job = 1; job <= sound.jobs; job++) {
      assertThat(Samples.bytes(train(trainer, problem, HeldOut.SOME, new Cluster(job), 0)))
          .as("job " + job)
          .isEqualTo(validated);
    }
  }

  @Test
  void itStopsEarlyWhereOneMachineDoes() {
    Problem problem = new Problem(Loss.logistic(), 1);
    GbdtTrainer trainer =
        GbdtTrainer.builder()
            .loss(problem.loss())
            .learningRate(0.5)
            .earlyStopping(3)
            .metric(Metrics.auc())
            .build();
    Forest spread = train(trainer, problem, HeldOut.SOME, new Cluster(30), 0);
    assertThat(spread.treeCount()).isBetween(4, 99);
    assertThat(Samples.bytes(spread))
        .isEqualTo(Samples.bytes(alone(trainer, problem, HeldOut.SOME)));
  }

  @Test
  void itKeepsToConstraintsAsOneMachineDoes() {
    GbdtTrainer.Builder builder = GbdtTrainer.builder().rounds(4);
    byte[] free = Samples.bytes(alone(builder.build(), SQUARED, HeldOut.NONE));
    GbdtTrainer trainer = builder.monotone(0, -1).monotone(1, 1).interaction(0).build();
    assertThat(Samples.bytes(train(trainer, SQUARED, HeldOut.NONE, sound(), 0)))
        .isEqualTo(Samples.bytes(alone(trainer, SQUARED, HeldOut.NONE)))
        .isNotEqualTo(free);
  }

  @Test
  void whatNeedsOneMachineIsRefusedByName() {
    Loss own = Loss.custom("mine", (margins, targets, gradients, hessians) -> {});
    Map.of(
            "the custom loss 'mine'", GbdtTrainer.builder().loss(own),
            "GOSS", GbdtTrainer.builder().goss(0.2, 0.1),
            "a prediction interval", GbdtTrainer.builder().interval(0.9),
            "a random forest", GbdtTrainer.randomForest(),
            "several quantiles", GbdtTrainer.builder().loss(Loss.quantiles(0.1, 0.9)),
            "a calibration", GbdtTrainer.builder().calibration(Calibration.SIGMOID),
            "class weights", GbdtTrainer.builder().balanceClasses(true),
            "a validation share", GbdtTrainer.builder().validationShare(0.2),
            "needs validation rows", GbdtTrainer.builder().earlyStopping(2))
        .forEach(
            (words, builder) ->
                assertThatThrownBy(() -> train(builder.build(), SQUARED, HeldOut.NONE, sound(), 0))
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContaining(words));
  }

  @Test
  void rowsThatComeBackChangedAreNoticed() {
    assertThatThrownBy(
            () -> train(GbdtTrainer.builder().build(), SQUARED, HeldOut.NONE, new Cluster(6), 1))
        .isInstanceOf(DataException.class)
        .hasMessageContaining("the rows changed");
  }

  @Test
  void aRunThatDivergesLogsOneMachinesWarning() {
    GbdtTrainer trainer = GbdtTrainer.builder().rounds(3).learningRate(3).build();
    List<String> logged = new ArrayList<>();
    Logger logger = Logger.getLogger("dev.cordwood.trainer");
    logger.setFilter(record -> !logged.add(record.getMessage()));
    try {
      train(trainer, SQUARED, HeldOut.NONE, sound(), 0).close();
      alone(trainer, SQUARED, HeldOut.NONE).close();
    } finally {
      logger.setFilter(null);
    }
    assertThat(logged).hasSize(2).containsOnly(logged.getFirst());
    assertThat(logged.getFirst()).contains("training diverged");
  }

  private static Cluster sound() {
    return new Cluster(Integer.MAX_VALUE);
  }

  private Forest alone(GbdtTrainer trainer, Problem problem, IntPredicate heldOut) {
    TrainingRun.Builder plan =
        trainer.newRun(rows(problem, between(0, COUNT, heldOut.negate()), 0));
    int[] validation = between(0, COUNT, heldOut);
    if (validation.length > 0) {
      plan.validation(rows(problem, validation, 0));
    }
    try (TrainingRun run = plan.start()) {
      return run.complete();
    }
  }

  private Forest train(
      GbdtTrainer trainer,
      Problem problem,
      IntPredicate heldOut,
      Cluster cluster,
      int changeAfterLoss) {
    IntFunction<DistributedTraining.Batches> partitions =
        partition ->
            (training, validation) -> {
              int change = cluster.hasLost() ? changeAfterLoss : 0;
              for (int at = FIRST_ROWS[partition]; at < FIRST_ROWS[partition + 1]; at += BATCH) {
                int[] kept = between(at, at + BATCH, heldOut.negate());
                if (kept.length > 0) {
                  training.accept(rows(problem, kept, change));
                }
                if (kept.length < BATCH) {
                  validation.accept(rows(problem, between(at, at + BATCH, heldOut), change));
                }
              }
            };
    DistributedTraining.Extent extent =
        new DistributedTraining.Extent(
            Arrays.stream(FIRST_ROWS)
                .mapToLong(end -> between(0, end, heldOut.negate()).length)
                .toArray(),
            IntStream.range(1, FIRST_ROWS.length)
                .mapToLong(i -> between(FIRST_ROWS[i - 1], FIRST_ROWS[i], heldOut).length)
                .toArray(),
            problem.width(),
            2);
    return DistributedTraining.train(trainer, SCHEMA, new Local<>(cluster, partitions), extent);
  }

  private static int[] between(int from, int to, IntPredicate chosen) {
    return IntStream.range(from, to).filter(chosen).toArray();
  }

  private Dataset rows(Problem problem, int[] numbers, int change) {
    int width = problem.width();
    float[] targets = new float[numbers.length * width];
    float[] weights = new float[numbers.length];
    for (int i = 0; i < targets.length; i++) {
      int row = numbers[i / width];
      double level = i % width == 0 ? values[2 * row] + values[2 * row + 1] : 2 * values[2 * row];
      targets[i] = target(problem.loss(), level, row) + change;
      weights[i / width] = row % 7 * 0.3f;
    }
    return Dataset.of(
            Arrays.stream(numbers)
                .flatMap(row -> IntStream.of(2 * row, 2 * row + 1))
                .mapToDouble(at -> values[at])
                .toArray(),
            2,
            targets)
        .withSchema(SCHEMA)
        .withWeights(weights)
        .withGroups(Arrays.stream(numbers).map(DistributedTrainingTest::query).toArray());
  }

  /// `level` is from 0 to 2.
  private static float target(Loss loss, double level, int row) {
    return switch (loss.name()) {
      case "logistic", "multi-label" -> level + row % 11 / 10.0 > 1.5 ? 1 : 0;
      case "quantile", "absolute", "pseudo-huber" -> (float) (level - 1);
      case "gamma" -> (float) Math.exp(level);
      default -> (int) (1.5 * level);
    };
  }

  private static int query(int row) {
    return row < 300 ? row / QUERY : (row - 300) / QUERY + COUNT;
  }
}
