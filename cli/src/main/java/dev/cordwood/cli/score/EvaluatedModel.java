package dev.cordwood.cli.score;

import dev.cordwood.cli.tables.FeatureColumns;
import dev.cordwood.cli.tables.LabelledTable;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.engine.model.Task;
import dev.cordwood.table.Field;
import dev.cordwood.table.Table;
import dev.cordwood.table.TableOptions;
import dev.cordwood.trainer.state.StateFormat;
import dev.cordwood.trainer.support.MeasuredOutput;
import dev.cordwood.trainer.support.RowChecks;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/// A forest or another learner, as `evaluate` sees it.
sealed interface EvaluatedModel extends AutoCloseable {
  static EvaluatedModel load(Path file, int threads) {
    return StateFormat.isLearnerFile(file)
        ? new OfLearner(Predictor.load(file, "evaluate"))
        : new OfForest(Forest.load(file), threads);
  }

  TableOptions tableOptions(TableInput input);

  List<Field> features(FeatureColumns columns, Table table, String tableName, List<Integer> taken);

  /// 0 unless a row has one class.
  int classCount();

  List<String> classNames();

  boolean predictsValues();

  boolean givesProbabilities();

  /// Whether each row's result is its prediction and the two ends of its interval.
  boolean hasIntervals();

  /// Row-major, in the form that metrics take.
  float[] results(LabelledTable.Batch batch);

  @Override
  void close();

  /// It owns the forest.
  final class OfForest implements EvaluatedModel {
    private final Forest forest;
    private final Objective objective;
    private final MeasuredOutput measured;
    private final Scorer scorer;

    private OfForest(Forest forest, int threads) {
      this.forest = forest;
      this.objective = ForestAccess.modelOf(forest).metadata().objective();
      this.measured = new MeasuredOutput(forest);
      this.scorer =
          Scorer.builder(forest)
              .output(hasIntervals() ? Output.INTERVAL : measured.output())
              .threads(threads)
              .build();
    }

    @Override
    public TableOptions tableOptions(TableInput input) {
      return input.optionsFor(forest);
    }

    @Override
    public List<Field> features(
        FeatureColumns columns, Table table, String tableName, List<Integer> taken) {
      return columns.match(forest, table, tableName, taken);
    }

    @Override
    public int classCount() {
      return objective.classCount(forest.outputCount());
    }

    @Override
    public List<String> classNames() {
      return forest.classNames();
    }

    @Override
    public boolean predictsValues() {
      return objective.task() == Task.REGRESSION;
    }

    @Override
    public boolean givesProbabilities() {
      return !predictsValues();
    }

    @Override
    public boolean hasIntervals() {
      return forest.intervalCoverage().isPresent();
    }

    @Override
    public float[] results(LabelledTable.Batch batch) {
      float[] results = new float[batch.rowCount() * scorer.outputWidth()];
      scorer.predict(batch.values(), batch.rowCount(), results);
      return hasIntervals() ? results : measured.finish(results);
    }

    @Override
    public void close() {
      scorer.close();
      forest.close();
    }
  }

  record OfLearner(Predictor learner) implements EvaluatedModel {
    @Override
    public TableOptions tableOptions(TableInput input) {
      return learner.tableOptions(input);
    }

    @Override
    public List<Field> features(
        FeatureColumns columns, Table table, String tableName, List<Integer> taken) {
      return columns.match(learner.schema(), table, tableName, taken);
    }

    @Override
    public int classCount() {
      return learner.classCount();
    }

    @Override
    public List<String> classNames() {
      return learner.schema().classNames();
    }

    @Override
    public boolean predictsValues() {
      return classCount() == 0;
    }

    @Override
    public boolean givesProbabilities() {
      return learner.scoreKind() == Predictor.Scores.PROBABILITIES;
    }

    @Override
    public boolean hasIntervals() {
      return false;
    }

    /// Two classes have one result, as a forest's do.
    @Override
    public float[] results(LabelledTable.Batch batch) {
      int featureCount = learner.schema().featureCount();
      int width = classCount() > 2 ? classCount() : 1;
      float[] results = new float[batch.rowCount() * width];
      for (int i = 0; i < batch.rowCount(); i++) {
        double[] row = Arrays.copyOfRange(batch.values(), i * featureCount, (i + 1) * featureCount);
        if (!learner.takesMissing()) {
          RowChecks.finite(row, learner.schema());
        }
        double[] measured = learner.measured(row);
        for (int result = 0; result < width; result++) {
          results[i * width + result] = (float) measured[measured.length - width + result];
        }
      }
      return results;
    }

    @Override
    public void close() {}
  }
}
