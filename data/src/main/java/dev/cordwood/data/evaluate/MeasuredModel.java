package dev.cordwood.data.evaluate;

import dev.cordwood.data.model.AnyPredictor;
import dev.cordwood.data.model.ForestPredictor;
import dev.cordwood.data.model.LearnerPredictor;
import dev.cordwood.data.rows.LabelledTable;
import dev.cordwood.data.support.SettingException;
import dev.cordwood.device.Device;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Matrix;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.Task;
import dev.cordwood.trainer.support.MeasuredOutput;
import dev.cordwood.trainer.support.MetricChoice.Predicts;
import dev.cordwood.trainer.support.ResultParts;
import dev.cordwood.trainer.support.RowChecks;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// A model's results, in the form that metrics take.
///
/// @param classCount 0 unless a row has one class
/// @param threshold the probability above which the model predicts the second of two classes
/// @param results row-major
record MeasuredModel(
    Predicts predicts,
    int classCount,
    double threshold,
    ResultParts parts,
    Function<LabelledTable.Batch, float[]> results,
    Runnable release)
    implements AutoCloseable {
  static MeasuredModel of(AnyPredictor model, @Nullable Integer rounds, int threads) {
    if (rounds != null && model.forest().isEmpty()) {
      throw new SettingException("--rounds applies to forests only");
    }
    return switch (model) {
      case ForestPredictor forest -> of(forest.forest().orElseThrow(), rounds, threads);
      case LearnerPredictor learner ->
          new MeasuredModel(
              predicts(learner),
              learner.classCount(),
              0.5,
              ResultParts.WHOLE,
              batch -> resultsOf(learner, batch),
              () -> {});
    };
  }

  static Predicts predicts(LearnerPredictor learner) {
    if (learner.classCount() == 0) {
      return Predicts.VALUES;
    }
    return learner.scoreKind() == LearnerPredictor.Scores.PROBABILITIES
        ? Predicts.PROBABILITIES
        : Predicts.CLASSES;
  }

  /// The value, or each class's probability. Without those, the predicted class has 1.
  static double[] resultsOf(LearnerPredictor learner, double[] row) {
    return switch (predicts(learner)) {
      case VALUES -> new double[] {learner.prediction().applyAsDouble(row)};
      case PROBABILITIES -> learner.scores().apply(row);
      case CLASSES -> {
        double[] sure = new double[learner.classCount()];
        sure[(int) learner.prediction().applyAsDouble(row)] = 1;
        yield sure;
      }
    };
  }

  @Override
  public void close() {
    release.run();
  }

  private static MeasuredModel of(Forest forest, @Nullable Integer rounds, int threads) {
    // An interval holds only for the rounds that it was calibrated with.
    int calibrated = forest.bestRounds().orElse(forest.roundCount());
    boolean hasIntervals =
        forest.intervalCoverage().isPresent() && (rounds == null || rounds == calibrated);
    MeasuredOutput measured =
        rounds == null ? new MeasuredOutput(forest) : new MeasuredOutput(forest, rounds);
    Output output = hasIntervals ? Output.INTERVAL : measured.output();
    Scorer scorer =
        scorerOf(Scorer.builder(forest).output(output).device(Device.CPU).threads(threads), rounds);
    Predicts ofClassifier =
        measured.output() == Output.LABEL ? Predicts.CLASSES : Predicts.PROBABILITIES;
    return new MeasuredModel(
        forest.task() == Task.REGRESSION ? Predicts.VALUES : ofClassifier,
        forest.classCount(),
        measured.threshold(),
        ResultParts.of(forest, hasIntervals),
        batch ->
            hasIntervals ? resultsOf(scorer, batch) : measured.finish(resultsOf(scorer, batch)),
        scorer::close);
  }

  private static Scorer scorerOf(Scorer.Builder builder, @Nullable Integer rounds) {
    try {
      return (rounds == null ? builder : builder.rounds(rounds)).build();
    } catch (IllegalArgumentException unsuited) {
      throw new SettingException(String.valueOf(unsuited.getMessage()));
    }
  }

  private static float[] resultsOf(Scorer scorer, LabelledTable.Batch batch) {
    float[] results = new float[batch.rowCount() * scorer.outputWidth()];
    Matrix rows = batch.features().matrix();
    scorer.predict(
        batch.offsets().length == 0 ? rows : rows.withOffsets(widened(batch.offsets())), results);
    return results;
  }

  /// Two classes have one result, as a forest's do.
  private static float[] resultsOf(LearnerPredictor learner, LabelledTable.Batch batch) {
    int width = learner.classCount() > 2 ? learner.classCount() : 1;
    float[] results = new float[batch.rowCount() * width];
    for (int i = 0; i < batch.rowCount(); i++) {
      double[] row = Arrays.copyOfRange(batch.values(), i * batch.width(), (i + 1) * batch.width());
      if (!learner.takesMissing()) {
        RowChecks.finite(row, learner.schema());
      }
      double[] measured = resultsOf(learner, row);
      for (int result = 0; result < width; result++) {
        results[i * width + result] = (float) measured[measured.length - width + result];
      }
    }
    return results;
  }

  static double[] widened(float[] values) {
    return IntStream.range(0, values.length).mapToDouble(i -> values[i]).toArray();
  }
}
