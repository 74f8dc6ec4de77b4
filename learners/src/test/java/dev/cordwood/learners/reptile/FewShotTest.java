package dev.cordwood.learners.reptile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.learners.fitting.Datasets;
import dev.cordwood.testkit.PublicTable;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.metric.Evaluation;
import dev.cordwood.trainer.metric.Metrics;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/// Sets a Reptile start against two plain ones. A task is a list of rows, each with its target
/// last.
class FewShotTest {
  private static final int SHOTS = 10;

  /// The RMSE on new tasks after adapting to ten rows of each.
  private record Errors(double reptile, double pooled, double random) {}

  private final SplittableRandom random = new SplittableRandom(1);

  @Test
  void adaptsToSineWavesFromTenPoints() {
    List<List<double[]>> waves = Stream.generate(this::wave).limit(300).toList();
    Errors errors = compare(waves.subList(0, 200), waves.subList(200, 300));
    assertThat(errors.reptile).isLessThan(errors.pooled / 2).isLessThan(errors.random / 2);
  }

  @Test
  void adaptsToRegionsOfCalifornia() throws IOException {
    Map<String, List<double[]>> squares = new TreeMap<>();
    for (double[] row :
        PublicTable.read("california_housing.csv").numbers(0, 1, 2, 3, 5, 6, 7, 8)) {
      squares
          .computeIfAbsent(
              Math.floor(2 * row[0]) + " " + Math.floor(2 * row[1]), key -> new ArrayList<>())
          .add(Arrays.copyOfRange(row, 2, row.length));
    }
    List<List<double[]>> regions =
        squares.values().stream().filter(rows -> rows.size() >= 40).toList();
    List<List<double[]>> known = new ArrayList<>();
    List<List<double[]>> fresh = new ArrayList<>();
    for (int region = 0; region < regions.size(); region++) {
      if (region % 3 == 0) {
        for (int draw = 0; draw < 10; draw++) {
          List<double[]> rows = new ArrayList<>(regions.get(region));
          Collections.shuffle(rows, random);
          fresh.add(rows.subList(0, Math.min(rows.size(), 200)));
        }
      } else {
        known.add(regions.get(region));
      }
    }
    Errors errors = compare(known, fresh);
    assertThat(errors.reptile).isLessThan(errors.pooled).isLessThan(0.9 * errors.random);
  }

  private List<double[]> wave() {
    double amplitude = random.nextDouble(0.1, 5);
    double phase = random.nextDouble(2 * Math.PI);
    return random
        .doubles(50, -5, 5)
        .mapToObj(x -> new double[] {x, amplitude * Math.sin(x + phase)})
        .toList();
  }

  private static Errors compare(List<List<double[]>> known, List<List<double[]>> fresh) {
    Dataset all = dataset(known.stream().flatMap(List::stream).toList());
    int[] tasks =
        IntStream.range(0, known.size())
            .flatMap(task -> known.get(task).stream().mapToInt(i -> task))
            .toArray();
    ReptileTrainer trainer = ReptileTrainer.builder().build();
    ReptileTrainer idle =
        ReptileTrainer.builder().reptile(Reptile.builder().rounds(0).build()).build();
    return new Errors(
        error(trainer.train(all, tasks), fresh),
        error(trainer.train(all, new int[tasks.length]), fresh),
        error(idle.train(all, tasks), fresh));
  }

  /// Each task counts the same.
  private static double error(ReptileNetwork start, List<List<double[]>> tasks) {
    double squares = 0;
    for (List<double[]> task : tasks) {
      ReptileNetwork adapted = start.adapt(dataset(task.subList(0, SHOTS)));
      List<double[]> rest = task.subList(SHOTS, task.size());
      float[] predictions = new float[rest.size()];
      for (int row = 0; row < predictions.length; row++) {
        predictions[row] = (float) adapted.predict(features(rest.get(row)));
      }
      squares += Math.pow(Evaluation.of(predictions, dataset(rest)).measure(Metrics.rmse()), 2);
    }
    return Math.sqrt(squares / tasks.size());
  }

  private static Dataset dataset(List<double[]> rows) {
    return Datasets.dataset(
        rows.stream().map(FewShotTest::features).toArray(double[][]::new),
        rows.stream().mapToDouble(row -> row[row.length - 1]).toArray());
  }

  private static double[] features(double[] row) {
    return Arrays.copyOf(row, row.length - 1);
  }
}
