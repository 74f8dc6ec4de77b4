package dev.cordwood.cli.score;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.tables.ResultNames;
import dev.cordwood.engine.Output;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/// The columns that `score --output` means for a [Predictor], laid out as a forest's are.
///
/// @param names one for each result of a row
/// @param classNames the names to write in place of class numbers; empty to write the numbers
/// @param results turns a row into its results
record LearnerOutput(List<String> names, List<String> classNames, UnaryOperator<double[]> results) {
  static LearnerOutput of(Predictor model, Output output, @Nullable Double threshold) {
    Predictor.Scores kind = model.scoreKind();
    int classCount = model.classCount();
    String name = output.name().toLowerCase(Locale.ROOT);
    if (threshold != null) {
      return above(threshold, model, output);
    }
    if (output == Output.PREDICTION && kind == Predictor.Scores.PROBABILITIES) {
      return scores(
          name,
          classCount,
          classCount == 2 ? row -> Arrays.copyOfRange(model.scores(row), 1, 2) : model::scores);
    }
    if (output == Output.MARGIN && kind == Predictor.Scores.MARGINS) {
      return scores(name, classCount, model::scores);
    }
    if (output == Output.PREDICTION || (output == Output.LABEL && classCount > 0)) {
      return new LearnerOutput(
          List.of(name),
          ResultNames.ofClasses(model.schema().classNames()),
          row -> new double[] {model.predict(row)});
    }
    throw Failure.wrongCall(
        "this model has no --output %s; it has prediction%s%s"
            .formatted(
                name,
                classCount > 0 ? ", label" : "",
                kind == Predictor.Scores.MARGINS ? ", margin" : ""));
  }

  private static LearnerOutput above(double threshold, Predictor model, Output output) {
    if (output != Output.LABEL
        || model.classCount() != 2
        || model.scoreKind() != Predictor.Scores.PROBABILITIES) {
      throw Failure.wrongCall(
          "--threshold applies to --output label of a model with the probabilities of two classes only");
    }
    if (!(threshold >= 0 && threshold <= 1)) {
      throw Failure.wrongCall("--threshold must be from 0 to 1, not " + threshold);
    }
    return new LearnerOutput(
        List.of("label"),
        ResultNames.ofClasses(model.schema().classNames()),
        row -> new double[] {model.scores(row)[1] > threshold ? 1 : 0});
  }

  private static LearnerOutput scores(
      String name, int classCount, UnaryOperator<double[]> results) {
    return new LearnerOutput(
        ResultNames.numbered(name, classCount == 2 ? 1 : classCount), List.of(), results);
  }
}
