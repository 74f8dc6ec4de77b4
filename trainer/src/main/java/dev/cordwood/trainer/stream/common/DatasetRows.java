package dev.cordwood.trainer.stream.common;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.data.RawRows;
import dev.cordwood.trainer.data.Schemas;
import dev.cordwood.trainer.stream.StreamingLearner;
import dev.cordwood.trainer.support.RowChecks;
import java.util.Arrays;

/// A data set, read row by row as a [StreamingLearner] takes it.
public record DatasetRows(RawRows raw) {
  /// The rows, all of which the learner would take.
  public static DatasetRows checkedFor(StreamingLearner learner, Dataset data) {
    DatasetRows rows = new DatasetRows((RawRows) data);
    requireAgreement(data.schema(), learner.schema());
    if (rows.raw.labels().width() != 1) {
      throw new DataException(
          "a streaming learner takes one target a row, not " + rows.raw.labels().width());
    }
    for (int row = 0; row < rows.count(); row++) {
      try {
        learner.learn(rows.values(row), rows.target(row), 0);
      } catch (DataException bad) {
        throw new DataException("row " + (row + 1) + ": " + bad.getMessage());
      }
    }
    return rows;
  }

  public int count() {
    return raw.rowCount();
  }

  public double[] values(int row) {
    double[] values = new double[raw.schema().featureCount()];
    Arrays.setAll(values, feature -> raw.values().value(row, feature));
    return values;
  }

  public double target(int row) {
    return raw.labels().targets()[row];
  }

  public double weight(int row) {
    return raw.labels().weight(row);
  }

  /// Codes that stand for other labels or classes would be learned without a sign of trouble.
  private static void requireAgreement(Schema given, Schema own) {
    Schemas.requireAgreement(given, own);
    for (int feature = 0; feature < own.featureCount(); feature++) {
      if (given.isCategorical(feature) && !own.isCategorical(feature)) {
        throw new DataException(
            RowChecks.nameOf(own, feature) + " is numeric for the learner, but not in the data");
      }
    }
  }
}
