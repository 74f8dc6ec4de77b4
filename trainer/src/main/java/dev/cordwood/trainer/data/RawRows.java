package dev.cordwood.trainer.data;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;
import java.util.Arrays;

/// A [Dataset]. Messages count rows from 1.
public record RawRows(RowValues values, Schema schema, Labels labels) implements Dataset {
  public static RawRows of(RowValues values, float[] targets) {
    Schema schema = Schema.of(values.width());
    if (values instanceof SparseValues) {
      schema = schema.withAbsentAsZero();
    } else if (values.length() == 0) {
      throw new DataException("the data has no rows");
    } else if (values.length() % values.width() != 0) {
      throw new DataException(
          values.length() + " values are not whole rows of " + values.width() + " features");
    }
    int rows = values.rowCount();
    if (targets.length == 0 || targets.length % rows != 0) {
      throw new DataException("there are " + targets.length + " targets for " + rows + " rows");
    }
    for (int i = 0; i < targets.length; i++) {
      if (!Float.isFinite(targets[i])) {
        throw new DataException(
            "the target of row "
                + (i / (targets.length / rows) + 1)
                + " is "
                + targets[i]
                + "; drop that row or give it a target");
      }
    }
    return new RawRows(
        values, schema, new Labels(rows, targets, new float[0], new int[0], new int[0]));
  }

  @Override
  public int rowCount() {
    return labels.rowCount();
  }

  @Override
  public RawRows withSchema(Schema other) {
    boolean losesZeros =
        values instanceof SparseValues && schema.absentValue() == 0 && other.absentValue() != 0;
    return under(losesZeros ? other.withAbsentAsZero() : other);
  }

  private RawRows under(Schema other) {
    if (other.featureCount() != values.width()) {
      throw new DataException(
          "the rows have "
              + values.width()
              + " features, and "
              + other.featureCount()
              + " are expected");
    }
    RowValues read =
        values instanceof SparseValues sparse ? sparse.withAbsent(other.absentValue()) : values;
    RawRows changed = new RawRows(read, other, labels);
    for (int feature = 0; feature < values.width(); feature++) {
      if (other.isCategorical(feature)) {
        changed.checkCodes(feature, other.categories(feature).size());
      }
    }
    return changed;
  }

  /// These rows under a schema that their own, if they were given one, must agree with. Sparse rows
  /// take its value for an absent entry.
  public RawRows fitting(Schema expected) {
    if (schema.equals(expected)) {
      return this;
    }
    RawRows fitted = under(expected);
    Schemas.requireAgreement(schema, expected);
    return fitted;
  }

  @Override
  public Dataset withWeights(float[] weights) {
    requireOneEach("weights", weights.length);
    for (int row = 0; row < weights.length; row++) {
      if (!(weights[row] >= 0 && Float.isFinite(weights[row]))) {
        throw new DataException(
            "the weight of row "
                + (row + 1)
                + " is "
                + weights[row]
                + "; it must be finite, and 0 or more");
      }
    }
    return new RawRows(values, schema, labels.withWeights(weights));
  }

  @Override
  public Dataset withEras(int[] eras) {
    requireOneEach("eras", eras.length);
    return new RawRows(values, schema, labels.withEras(eras));
  }

  @Override
  public Dataset withGroups(int[] groups) {
    requireOneEach("groups", groups.length);
    return new RawRows(values, schema, labels.withGroups(groups));
  }

  /// See [Dataset#withOffsets].
  public Dataset offsetBy(float[] offsets) {
    if (offsets.length == 0 || offsets.length % rowCount() != 0) {
      throw new DataException(
          "there are " + offsets.length + " offsets for " + rowCount() + " rows");
    }
    for (int i = 0; i < offsets.length; i++) {
      if (!Float.isFinite(offsets[i])) {
        throw new DataException(
            "the offset of row %d is %s; it must be a finite number"
                .formatted(i / (offsets.length / rowCount()) + 1, offsets[i]));
      }
    }
    return new RawRows(values, schema, labels.withOffsets(offsets));
  }

  /// Row-major results of a forest's default rounds, with the rows' offsets.
  public float[] score(Forest forest, Output output) {
    labels.requireOffsetsFit(forest);
    try (Scorer scorer = Scorer.builder(forest).output(output).build()) {
      return score(scorer);
    }
  }

  public float[] score(Scorer scorer) {
    float[] results = new float[Math.multiplyExact(rowCount(), scorer.outputWidth())];
    double[] offsets = new double[labels.offsets().length];
    Arrays.setAll(offsets, labels::offset);
    scorer.predict(
        labels.hasOffsets() ? values.matrix().withOffsets(offsets) : values.matrix(), results);
    return results;
  }

  @Override
  public String toString() {
    return "Dataset[" + rowCount() + " rows, " + values.width() + " features]";
  }

  private void checkCodes(int feature, int labelCount) {
    for (int row = 0; row < rowCount(); row++) {
      double code = values.value(row, feature);
      boolean sound =
          code == Math.rint(code)
              && Double.isFinite(code)
              && (labelCount == 0 || (code >= 0 && code < labelCount));
      if (!sound && !Double.isNaN(code)) {
        throw new DataException(
            "row %d has %s for categorical feature %d, which takes whole numbers%s"
                .formatted(
                    row + 1,
                    code,
                    feature,
                    labelCount == 0 ? "" : " from 0 to " + (labelCount - 1)));
      }
    }
  }

  private void requireOneEach(String what, int count) {
    if (count != rowCount()) {
      throw new DataException("there are " + count + " " + what + " for " + rowCount() + " rows");
    }
  }
}
