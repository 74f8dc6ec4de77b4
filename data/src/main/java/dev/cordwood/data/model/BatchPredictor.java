package dev.cordwood.data.model;

import dev.cordwood.engine.Matrix;
import java.util.List;
import java.util.Optional;

/// One output of a model, for batches of rows on any number of threads.
public interface BatchPredictor extends AutoCloseable {
  /// An array for the results of some rows, once it is known that `rows` holds that many.
  static float[] roomFor(double[] rows, int rowCount, int featureCount, int resultCount) {
    if (rowCount < 0 || (long) rowCount * featureCount > rows.length) {
      throw new IllegalArgumentException(
          "%d rows of %d values do not fit an array of %d"
              .formatted(rowCount, featureCount, rows.length));
    }
    return new float[Math.multiplyExact(rowCount, resultCount)];
  }

  /// One for each result of a row.
  List<String> resultNames();

  /// The names to write in place of class numbers; empty to write the numbers.
  List<String> classNames();

  /// All are row-major. `offsets` is empty unless the rows have some.
  ///
  /// @throws RefusedRow if the model cannot take one of the rows
  float[] predict(double[] rows, int rowCount, double[] offsets);

  /// Whether it has [#predictColumns].
  default boolean takesColumns() {
    return false;
  }

  /// As [#predict], from features that are column-major.
  default float[] predictColumns(double[] columns, int rowCount, double[] offsets) {
    throw new UnsupportedOperationException("this model takes rows");
  }

  /// As [#predict], from rows that are sparse. Only a forest has it.
  default float[] predictSparse(Matrix rows, int rowCount, double[] offsets) {
    throw new UnsupportedOperationException("this model takes dense rows");
  }

  /// Whether a batch of this size would go to a GPU.
  default boolean usesDevice(int rowCount) {
    return false;
  }

  /// How it scores, if there is a choice.
  default Optional<String> description() {
    return Optional.empty();
  }

  @Override
  default void close() {}
}
