package dev.cordwood.data;

import dev.cordwood.data.model.AnyPredictor;
import dev.cordwood.data.model.ForestPredictor;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/// Any saved model that predicts: a forest in any format that Cordwood reads, a saved learner, or a
/// checkpoint of `cordwood stream`. Threads may share it.
///
/// ```java
/// try (Predictor model = Predictor.load(Path.of("churn.json"))) {
///   float[] labels = model.predict(rows, rowCount, Output.LABEL);
/// }
/// ```
public sealed interface Predictor extends AutoCloseable permits AnyPredictor {
  /// Opens a model, finding its kind from its content. A saved learner needs `cordwood-trainer` or
  /// `cordwood-learners`, whichever made it.
  ///
  /// @throws dev.cordwood.engine.ModelException if it is no model, or a forest that cannot be used
  /// @throws IllegalArgumentException if a saved learner is damaged, too new or predicts nothing
  /// @throws IllegalStateException if a saved learner's library is absent
  /// @throws java.io.UncheckedIOException if the file cannot be read
  static Predictor load(Path file) {
    return AnyPredictor.load(file);
  }

  /// A forest that stays its caller's to close.
  static Predictor of(Forest forest) {
    return new ForestPredictor(forest, false);
  }

  /// The forest, if the model is one.
  Optional<Forest> forest();

  /// The number of values in a row.
  int featureCount();

  /// The name of each feature, or none.
  List<String> featureNames();

  /// The labels of a feature, or none. A row holds a label as its position in this list. A CatBoost
  /// model lists none, and needs [Forest#categoryCode].
  List<String> categories(int feature);

  /// The name of each class, or none.
  List<String> classNames();

  /// The name of each result that an output has for a row, as in a table of results.
  ///
  /// @throws IllegalArgumentException if the model has no such output
  List<String> resultNames(Output output);

  /// The results of row-major rows, row-major. NaN is missing. A learner's results are laid out as
  /// a forest's: two classes have one prediction, the probability of class 1. One that has no
  /// probabilities predicts its class, its cluster or its score of novelty.
  ///
  /// @throws IllegalArgumentException if the model has no such output, or refuses a row
  float[] predict(double[] rows, int rowCount, Output output);

  /// Frees what it holds, and a forest that it loaded.
  @Override
  void close();
}
