package dev.cordwood.data.model;

import dev.cordwood.data.Predictor;
import dev.cordwood.data.TableListener;
import dev.cordwood.data.columns.FeatureMatcher;
import dev.cordwood.data.columns.ModelFeatures;
import dev.cordwood.data.support.OptionalLibrary;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.io.LearnerMagic;
import dev.cordwood.table.Table;
import java.nio.file.Path;
import java.util.List;

/// A [Predictor] as the jobs on tables see it.
public sealed interface AnyPredictor extends Predictor permits ForestPredictor, LearnerPredictor {
  static AnyPredictor load(Path file) {
    if (!LearnerMagic.starts(file)) {
      return new ForestPredictor(Forest.load(file), true);
    }
    OptionalLibrary.TRAINER.require(file + " holds a saved learner, which");
    return SavedLearners.load(file);
  }

  ModelFeatures features();

  /// Whether a row may hold NaN, for an empty cell or an unseen label.
  boolean takesMissing();

  /// The model as it reads one table, whose `taken` columns have other jobs. It is not to be
  /// closed.
  default AnyPredictor settledBy(
      Table table, FeatureMatcher matcher, List<Integer> taken, TableListener listener) {
    return this;
  }

  /// Refuses a number of offsets for each row that the model does not take.
  void checkOffsets(int count, TableListener listener);

  /// Readies one output, for the caller to close. `tableBytes` is the size of the job, or 0 if it
  /// is unknown.
  ///
  /// @throws SettingException if the model has no such output, or does not take a setting
  BatchPredictor start(OutputSettings settings, long tableBytes);

  /// As [#start], for so few rows that planning would take longer than scoring them.
  default BatchPredictor startForFewRows(OutputSettings settings) {
    return start(settings, 0);
  }

  @Override
  default int featureCount() {
    return features().count();
  }

  @Override
  default List<String> featureNames() {
    return features().names();
  }
}
