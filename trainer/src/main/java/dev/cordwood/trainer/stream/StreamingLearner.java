package dev.cordwood.trainer.stream;

import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.state.StateFormat;
import dev.cordwood.trainer.stream.common.DatasetRows;
import dev.cordwood.trainer.stream.common.RowRules;
import dev.cordwood.trainer.support.Checks;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;

/// A model that learns from one row at a time, and can predict between any two. It belongs to one
/// thread at a time, for predictions too.
///
/// A class is a number from 0. A row that is refused, with a [dev.cordwood.trainer.DataException],
/// leaves the learner as it was. Rows are neither changed nor kept.
public interface StreamingLearner {
  /// The features and classes that it was built for.
  Schema schema();

  /// The number of values in a row.
  default int featureCount() {
    return schema().featureCount();
  }

  /// The number of classes so far, which is at least 2; or 0 if the targets are not classes.
  int classCount();

  /// The number of rows learned since the start or the last [#reset].
  long rowCount();

  /// Learns a row that counts `weight` times. A row of weight 0 is checked and left out.
  void learn(double[] row, double target, double weight);

  /// Learns a row of weight 1.
  default void learn(double[] row, double target) {
    learn(row, target, 1);
  }

  /// Learns the rows of a data set in order, `epochs` times over. If one is refused, none is
  /// learned.
  ///
  /// @throws dev.cordwood.trainer.DataException also if the data's schema contradicts the learner's
  default void learn(Dataset data, int epochs) {
    Checks.atLeast("epochs", epochs, 1);
    DatasetRows rows = DatasetRows.checkedFor(this, data);
    for (int epoch = 0; epoch < epochs; epoch++) {
      for (int row = 0; row < rows.count(); row++) {
        learn(rows.values(row), rows.target(row), rows.weight(row));
      }
    }
  }

  /// The likeliest class, or the value of the target.
  double predict(double[] row);

  /// Predicts each of some row-major rows.
  default void predict(double[] rows, int rowCount, double[] out) {
    int width = featureCount();
    if (rowCount < 0 || (long) rowCount * width > rows.length || rowCount > out.length) {
      throw new IllegalArgumentException(
          "%d rows of %d values do not fit arrays of %d and %d"
              .formatted(rowCount, width, rows.length, out.length));
    }
    double[] row = new double[width];
    for (int i = 0; i < rowCount; i++) {
      System.arraycopy(rows, i * width, row, 0, width);
      out[i] = predict(row);
    }
  }

  /// The probability of each of the [#classCount] classes. By default the predicted class has all
  /// of it, and a prediction that is no class spreads it evenly.
  ///
  /// @throws IllegalStateException if the targets are not classes
  default double[] probabilities(double[] row) {
    if (classCount() == 0) {
      throw RowRules.noClasses();
    }
    double[] chances = new double[classCount()];
    double predicted = predict(row);
    if (predicted >= 0 && predicted < chances.length) {
      chances[(int) predicted] = 1;
    } else {
      Arrays.fill(chances, 1.0 / chances.length);
    }
    return chances;
  }

  /// Forgets all rows, and goes on as a new learner with the same settings would.
  void reset();

  /// The settings and all that was learned, in a versioned form that later releases read.
  byte[] toBytes();

  /// Takes over the state in the [#toBytes] of a learner with the same settings, and goes on
  /// exactly as that one would have.
  ///
  /// @throws dev.cordwood.trainer.DataException if the bytes are damaged or of another learner
  void restore(byte[] saved);

  /// Writes [#toBytes] to a file, which appears whole or not at all.
  ///
  /// @throws UncheckedIOException if the file cannot be written
  default void save(Path file) {
    StateFormat.writeFile(file, toBytes());
  }

  /// As [#restore(byte\[\])], from a file.
  ///
  /// @throws UncheckedIOException if the file cannot be read
  default void restore(Path file) {
    var unused =
        StateFormat.readFile(
            file,
            saved -> {
              restore(saved);
              return this;
            });
  }
}
