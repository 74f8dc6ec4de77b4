package dev.cordwood.data.model;

import dev.cordwood.data.TableListener;
import dev.cordwood.data.columns.ModelFeatures;
import dev.cordwood.data.columns.SchemaFeatures;
import dev.cordwood.data.support.SettingException;
import dev.cordwood.device.Device;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.trainer.Schema;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;

/// A learner that is no forest, as a `Predictor`. [SavedLearners] makes one of each kind. Its
/// functions take one row at a time, from one thread at a time.
///
/// @param schema categorical features are read by their labels here
/// @param classCount 0 unless it predicts classes
/// @param prediction the class's number, or the value
/// @param scores what `scoreKind` says
public record LearnerPredictor(
    Schema schema,
    int classCount,
    boolean takesMissing,
    ToDoubleFunction<double[]> prediction,
    Scores scoreKind,
    UnaryOperator<double[]> scores)
    implements AnyPredictor {
  /// What a learner has to say besides its prediction.
  public enum Scores {
    NONE,
    /// One for each class.
    PROBABILITIES,
    /// One with two classes, and else one for each.
    MARGINS
  }

  @Override
  public Optional<Forest> forest() {
    return Optional.empty();
  }

  @Override
  public ModelFeatures features() {
    return new SchemaFeatures(schema, takesMissing ? schema.absentValue() : 0);
  }

  @Override
  public List<String> categories(int feature) {
    return schema.categories(Objects.checkIndex(feature, featureCount()));
  }

  @Override
  public List<String> classNames() {
    return schema.classNames();
  }

  @Override
  public void checkOffsets(int count, TableListener listener) {
    if (count > 0) {
      throw new SettingException("--offset applies to forests only");
    }
  }

  @Override
  public BatchPredictor start(OutputSettings settings, long tableBytes) {
    if (settings.rounds() != null
        || (settings.device() != Device.AUTO && settings.device() != Device.CPU)) {
      throw new SettingException("rounds and devices apply to forests only");
    }
    return LearnerOutput.of(this, settings.output(), settings.threshold());
  }

  @Override
  public List<String> resultNames(Output output) {
    return LearnerOutput.of(this, output, null).resultNames();
  }

  @Override
  public float[] predict(double[] rows, int rowCount, Output output) {
    return LearnerOutput.of(this, output, null).predict(rows, rowCount, new double[0]);
  }

  @Override
  public void close() {}
}
