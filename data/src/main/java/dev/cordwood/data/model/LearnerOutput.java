package dev.cordwood.data.model;

import dev.cordwood.data.columns.ResultColumns;
import dev.cordwood.data.support.SettingException;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.trainer.DataException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/// One output of a learner, laid out as a forest's is.
///
/// @param results turns a row into its results
record LearnerOutput(
    LearnerPredictor model,
    List<String> resultNames,
    List<String> classNames,
    UnaryOperator<double[]> results)
    implements BatchPredictor {
  static LearnerOutput of(LearnerPredictor model, Output output, @Nullable Double threshold) {
    LearnerPredictor.Scores kind = model.scoreKind();
    int classCount = model.classCount();
    String name = output.name().toLowerCase(Locale.ROOT).replace('_', '-');
    if (threshold != null) {
      return above(threshold, model, output);
    }
    if (output == Output.PREDICTION && kind == LearnerPredictor.Scores.PROBABILITIES) {
      return scores(
          model,
          name,
          classCount == 2
              ? row -> Arrays.copyOfRange(model.scores().apply(row), 1, 2)
              : model.scores());
    }
    if (output == Output.MARGIN && kind == LearnerPredictor.Scores.MARGINS) {
      return scores(model, name, model.scores());
    }
    if (output == Output.PREDICTION || (output == Output.LABEL && classCount > 0)) {
      return new LearnerOutput(
          model,
          List.of(name),
          ResultColumns.ofClasses(model.schema().classNames()),
          row -> new double[] {model.prediction().applyAsDouble(row)});
    }
    throw new SettingException(
        "this model has no --output %s; it has prediction%s%s"
            .formatted(
                name,
                classCount > 0 ? ", label" : "",
                kind == LearnerPredictor.Scores.MARGINS ? ", margin" : ""));
  }

  @Override
  public float[] predict(double[] rows, int rowCount, double[] offsets) {
    int width = model.featureCount();
    int resultCount = resultNames.size();
    float[] all = BatchPredictor.roomFor(rows, rowCount, width, resultCount);
    double[] row = new double[width];
    synchronized (model) {
      for (int i = 0; i < rowCount; i++) {
        System.arraycopy(rows, i * width, row, 0, width);
        // Spreadsheets leave rows of bare separators, and each row of a table must have its line.
        if (!model.takesMissing() && Arrays.stream(row).allMatch(Double::isNaN)) {
          Arrays.fill(all, i * resultCount, (i + 1) * resultCount, Float.NaN);
        } else {
          double[] ofRow = resultsOf(row, i + 1);
          for (int result = 0; result < resultCount; result++) {
            all[i * resultCount + result] = (float) ofRow[result];
          }
        }
      }
    }
    return all;
  }

  private double[] resultsOf(double[] row, int number) {
    for (int feature = 0; feature < row.length && !model.takesMissing(); feature++) {
      if (!Double.isFinite(row[feature])) {
        List<String> names = model.featureNames();
        throw new RefusedRow(
            number,
            "%s is %s, and this model needs a number for each feature"
                .formatted(
                    names.isEmpty()
                        ? "feature " + feature
                        : "column " + Refusal.quote(names.get(feature)),
                    Double.isNaN(row[feature]) ? "missing" : "infinite"));
      }
    }
    try {
      return results.apply(row);
    } catch (DataException bad) {
      throw new RefusedRow(number, String.valueOf(bad.getMessage()));
    }
  }

  private static LearnerOutput above(double threshold, LearnerPredictor model, Output output) {
    if (output != Output.LABEL
        || model.classCount() != 2
        || model.scoreKind() != LearnerPredictor.Scores.PROBABILITIES) {
      throw new SettingException(
          "--threshold applies to --output label of a model with the probabilities of two classes only");
    }
    if (!(threshold >= 0 && threshold <= 1)) {
      throw new SettingException("--threshold must be from 0 to 1, not " + threshold);
    }
    return new LearnerOutput(
        model,
        List.of("label"),
        ResultColumns.ofClasses(model.schema().classNames()),
        row -> new double[] {model.scores().apply(row)[1] > threshold ? 1 : 0});
  }

  private static LearnerOutput scores(
      LearnerPredictor model, String name, UnaryOperator<double[]> results) {
    return new LearnerOutput(
        model,
        ResultColumns.numbered(name, model.classCount() == 2 ? 1 : model.classCount()),
        List.of(),
        results);
  }
}
