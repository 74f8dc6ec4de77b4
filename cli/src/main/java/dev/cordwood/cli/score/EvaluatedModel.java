package dev.cordwood.cli.score;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.tables.FeatureColumns;
import dev.cordwood.cli.tables.LabelledTable;
import dev.cordwood.cli.tables.ModelOptions;
import dev.cordwood.cli.tables.OffsetColumns;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Matrix;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.Task;
import dev.cordwood.table.Field;
import dev.cordwood.table.Table;
import dev.cordwood.table.TableOptions;
import dev.cordwood.trainer.state.StateFormat;
import dev.cordwood.trainer.support.MeasuredOutput;
import dev.cordwood.trainer.support.RowChecks;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// A forest or another learner, as `evaluate` sees it.
sealed interface EvaluatedModel extends AutoCloseable {
  static EvaluatedModel load(Path file, ModelOptions lacking, int threads) {
    if (!StateFormat.isLearnerFile(file)) {
      return new OfForest(lacking.amend(Forest.load(file)), threads);
    }
    lacking.requireNone();
    return new OfLearner(Predictor.load(file, "evaluate"));
  }

  TableOptions tableOptions(TableInput input);

  List<Field> features(
      FeatureColumns columns, Table table, List<Integer> taken, Consumer<String> warn);

  List<Integer> offsets(OffsetColumns columns, Table table, Consumer<String> warn);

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
    private final MeasuredOutput measured;
    private final int threads;
    private Forest forest;
    private @Nullable Scorer scorer;

    private OfForest(Forest forest, int threads) {
      this.forest = forest;
      this.threads = threads;
      this.measured = new MeasuredOutput(forest);
    }

    @Override
    public List<Integer> offsets(OffsetColumns columns, Table table, Consumer<String> warn) {
      return columns.in(table, forest, warn);
    }

    @Override
    public TableOptions tableOptions(TableInput input) {
      return input.optionsFor(forest);
    }

    @Override
    public List<Field> features(
        FeatureColumns columns, Table table, List<Integer> taken, Consumer<String> warn) {
      forest = columns.settleLabels(forest, table, taken, warn);
      return columns.match(forest, table, table.name(), taken);
    }

    @Override
    public int classCount() {
      return forest.classCount();
    }

    @Override
    public List<String> classNames() {
      return forest.classNames();
    }

    @Override
    public boolean predictsValues() {
      return forest.task() == Task.REGRESSION;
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
      if (scorer == null) {
        scorer =
            Scorer.builder(forest)
                .output(hasIntervals() ? Output.INTERVAL : measured.output())
                .threads(threads)
                .build();
      }
      float[] results = new float[batch.rowCount() * scorer.outputWidth()];
      Matrix rows = Matrix.rowMajor(batch.values(), batch.rowCount());
      float[] offsets = batch.offsets();
      if (offsets.length > 0) {
        rows =
            rows.withOffsets(
                IntStream.range(0, offsets.length).mapToDouble(i -> offsets[i]).toArray());
      }
      scorer.predict(rows, results);
      return hasIntervals() ? results : measured.finish(results);
    }

    @Override
    public void close() {
      if (scorer != null) {
        scorer.close();
      }
      forest.close();
    }
  }

  record OfLearner(Predictor learner) implements EvaluatedModel {
    @Override
    public List<Integer> offsets(OffsetColumns columns, Table table, Consumer<String> warn) {
      if (columns.isGiven()) {
        throw Failure.wrongCall("--offset applies to forests only");
      }
      return List.of();
    }

    @Override
    public TableOptions tableOptions(TableInput input) {
      return learner.tableOptions(input);
    }

    @Override
    public List<Field> features(
        FeatureColumns columns, Table table, List<Integer> taken, Consumer<String> warn) {
      return columns.match(learner.schema(), table, table.name(), taken);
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
