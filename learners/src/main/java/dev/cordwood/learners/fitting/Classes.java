package dev.cordwood.learners.fitting;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.support.RowChecks;

/// Checks the classes of rows.
public final class Classes {
  private Classes() {}

  /// The class that the target of a row stands for.
  ///
  /// @throws DataException if it is none, or the schema names others
  public static int of(double target, int row, Schema schema) {
    try {
      return RowChecks.classOf(target, schema.classNames().size());
    } catch (DataException bad) {
      throw new DataException("row " + (row + 1) + ": " + bad.getMessage());
    }
  }

  /// Throws [DataException] unless there is a class for each row, as [#of] takes it.
  public static void require(int[] classes, int rowCount, Schema schema) {
    if (classes.length != rowCount) {
      throw new DataException("there are " + classes.length + " classes for " + rowCount + " rows");
    }
    for (int row = 0; row < rowCount; row++) {
      int unused = of(classes[row], row, schema);
    }
  }
}
