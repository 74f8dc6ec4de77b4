package dev.cordwood.trainer.stream;

import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// Seeded rows of two numbers from 0 to 1, a number that is often missing, and a category.
final class Feed {
  static final Schema SCHEMA =
      Schema.of(List.of("a", "b", "gaps", "kind")).withCategories(3, List.of());

  /// Two classes that depend on a number and on the category.
  static final ToDoubleFunction<double[]> MIXED = row -> (row[0] > 0.5) != (row[3] == 2) ? 1 : 0;

  static final ToDoubleFunction<double[]> THREE =
      row -> row[1] > 0.7 ? 2 : MIXED.applyAsDouble(row);

  private final SplittableRandom random;

  Feed(long seed) {
    random = new SplittableRandom(seed);
  }

  static double flipped(double[] row) {
    return 1 - MIXED.applyAsDouble(row);
  }

  double[] row() {
    return new double[] {
      random.nextDouble(),
      random.nextDouble(),
      random.nextInt(4) == 0 ? Double.NaN : random.nextGaussian(),
      random.nextInt(5)
    };
  }

  <L extends StreamingLearner> L teach(L learner, int rows, ToDoubleFunction<double[]> concept) {
    for (int i = 0; i < rows; i++) {
      double[] row = row();
      learner.learn(row, concept.applyAsDouble(row));
    }
    return learner;
  }

  double accuracy(StreamingLearner learner, ToDoubleFunction<double[]> concept) {
    return mean(row -> learner.predict(row) == concept.applyAsDouble(row) ? 1 : 0);
  }

  double mean(ToDoubleFunction<double[]> value) {
    return Stream.generate(this::row).limit(2000).mapToDouble(value).average().orElseThrow();
  }

  Dataset dataset(int count, ToDoubleFunction<double[]> concept) {
    List<double[]> rows = Stream.generate(this::row).limit(count).toList();
    float[] targets = new float[count];
    IntStream.range(0, count).forEach(i -> targets[i] = (float) concept.applyAsDouble(rows.get(i)));
    return Dataset.of(rows.stream().flatMapToDouble(Arrays::stream).toArray(), 4, targets);
  }
}
