package dev.cordwood.spark.scoring;

import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.model.InvalidRowException;
import java.util.Arrays;
import org.apache.spark.ml.linalg.DenseVector;

/// One query's results for a block of rows, as the values of Spark's public API.
final class BlockResults {
  /// The most rows that a block may have.
  final int capacity;

  private final FeatureBlock rows;
  private final Scorer scorer;
  private final Result.Shape shape;
  private final int width;
  private final double[] values;

  BlockResults(Query query, FeatureBlock rows, int maxRows) {
    OpenForest open = query.open();
    this.rows = rows;
    this.scorer = open.scorer(query.result(), query.rounds());
    this.shape = query.result().shape(open.forest());
    this.width = scorer.outputWidth();
    this.capacity = FeatureBlock.rowsOf(width, maxRows);
    this.values = new double[capacity * width];
  }

  void score() {
    try {
      rows.score(scorer, values);
    } catch (InvalidRowException refused) {
      // Its place in a block would only mislead.
      throw new IllegalArgumentException("the model refuses a row: " + refused.problem());
    }
  }

  Object get(int row) {
    return switch (shape) {
      case NUMBER -> values[row];
      case VECTOR -> vector(Arrays.copyOfRange(values, row * width, (row + 1) * width));
      case BOTH_PROBABILITIES ->
          width == 2
              ? vector(values[2 * row], values[2 * row + 1])
              : vector(1 - values[row], values[row]);
      case BOTH_MARGINS -> vector(-values[row], values[row]);
    };
  }

  private static Object vector(double... entries) {
    return new DenseVector(entries);
  }
}
