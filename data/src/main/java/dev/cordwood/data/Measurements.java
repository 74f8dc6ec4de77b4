package dev.cordwood.data;

import dev.cordwood.data.evaluate.Findings;
import dev.cordwood.trainer.metric.ConfusionMatrix;
import dev.cordwood.trainer.metric.ScoreCurves;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/// What a [TableEvaluator] found. [Charts] draws it.
@SuppressWarnings("exports") // The trainer is optional, so a module that measures requires it.
public sealed interface Measurements permits Findings {
  /// How far one prediction is off.
  ///
  /// @param target the name of the target's column, as it was given
  /// @param prediction what the model gave
  /// @param value the target minus the prediction
  record Residual(String target, double prediction, double value) {}

  /// The rows that were measured, which are those that the model has a result for.
  long rowCount();

  /// Each metric by its name, in order. One without a value, such as the AUC of one class, is NaN.
  Map<String, Double> metrics();

  /// The classes, in the order of the [#confusion] matrix; none unless a row has one class. Of two,
  /// the second is the positive one.
  List<String> classNames();

  /// The confusion matrix, for up to 50 classes.
  Optional<ConfusionMatrix> confusion();

  /// By the name of a class, its curves against all others: those of the positive class, or of the
  /// first ten of more than two classes or of several labels. None unless
  /// [TableEvaluator.Builder#curves] asked for them.
  Map<String, ScoreCurves> curves();

  /// A regression's residuals, or a random 2,000 of them; none for other models.
  List<Residual> residuals();
}
