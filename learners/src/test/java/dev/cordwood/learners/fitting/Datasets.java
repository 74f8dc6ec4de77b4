package dev.cordwood.learners.fitting;

import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/// Training data from rows that a test holds as arrays.
public final class Datasets {
  private Datasets() {}

  public static Dataset dataset(double[][] rows, double[] targets, String... classNames) {
    float[] narrow = new float[targets.length];
    IntStream.range(0, narrow.length).forEach(row -> narrow[row] = (float) targets[row]);
    int width = rows[0].length;
    return Dataset.of(Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray(), width, narrow)
        .withSchema(Schema.of(width).withClasses(List.of(classNames)));
  }
}
