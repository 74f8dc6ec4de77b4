package dev.cordwood.trainer.distributed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.engine.Forest;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.Samples;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DistributedTrainingTest {
  private static final int COUNT = 900;
  private static final Schema SCHEMA = Schema.of(List.of("a", "b"));

  /// The second partition is empty.
  private static final long[] FIRST_ROWS = {0, 200, 200, COUNT};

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
      return Stream.of(2, 0, 1)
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

  static Stream<Loss> losses() {
    return Stream.of(Loss.squared(), Loss.poisson(), Loss.softmax());
  }

  @ParameterizedTest
  @MethodSource("losses")
  void itGivesOneMachinesFileWhicheverJobFindsThePartitionsLost(Loss loss) {
    GbdtTrainer trainer =
        GbdtTrainer.builder().loss(loss).rounds(3).maxLeaves(5).rowShare(0.8).build();
    byte[] alone = Samples.bytes(trainer.train(rows(0, COUNT, 0)));
    Cluster sound = new Cluster(Integer.MAX_VALUE);
    assertThat(Samples.bytes(train(trainer, sound, 0))).isEqualTo(alone);
    for (int job = 1; job <= sound.jobs; job++) {
      assertThat(Samples.bytes(train(trainer, new Cluster(job), 0)))
          .as("job " + job)
          .isEqualTo(alone);
    }
  }

  @Test
  void rowsThatComeBackChangedAreNoticed() {
    assertThatThrownBy(() -> train(GbdtTrainer.builder().build(), new Cluster(6), 1))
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
      train(trainer, new Cluster(Integer.MAX_VALUE), 0).close();
      trainer.train(rows(0, COUNT, 0)).close();
    } finally {
      logger.setFilter(null);
    }
    assertThat(logged).hasSize(2).containsOnly(logged.getFirst());
    assertThat(logged.getFirst()).contains("training diverged");
  }

  private Forest train(GbdtTrainer trainer, Cluster cluster, int changeAfterLoss) {
    IntFunction<DistributedTraining.Batches> partitions =
        partition ->
            sink -> {
              for (int from = (int) FIRST_ROWS[partition];
                  from < FIRST_ROWS[partition + 1];
                  from += 100) {
                sink.accept(rows(from, from + 100, cluster.hasLost() ? changeAfterLoss : 0));
              }
            };
    return DistributedTraining.train(
        trainer, SCHEMA, new Local<>(cluster, partitions), FIRST_ROWS, 2);
  }

  private Dataset rows(int from, int to, int change) {
    float[] targets = new float[to - from];
    float[] weights = new float[to - from];
    for (int row = from; row < to; row++) {
      targets[row - from] = (int) (1.5 * (values[2 * row] + values[2 * row + 1])) + change;
      weights[row - from] = row % 4;
    }
    return Dataset.of(Arrays.copyOfRange(values, 2 * from, 2 * to), 2, targets)
        .withSchema(SCHEMA)
        .withWeights(weights);
  }
}
