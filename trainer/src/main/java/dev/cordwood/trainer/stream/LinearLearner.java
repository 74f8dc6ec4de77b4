package dev.cordwood.trainer.stream;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.model.Link;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.loss.LossRule;
import dev.cordwood.trainer.soup.Soups;
import dev.cordwood.trainer.state.StateFormat;
import dev.cordwood.trainer.stream.common.LearnerFormat;
import dev.cordwood.trainer.stream.common.RowRules;
import dev.cordwood.trainer.stream.linear.LinearSettings;
import dev.cordwood.trainer.stream.linear.LinearState;
import dev.cordwood.trainer.stream.linear.LinearWeights;
import dev.cordwood.trainer.support.Checks;
import dev.cordwood.trainer.support.RowChecks;
import java.nio.file.Path;
import java.util.Map;

/// A linear model under any of the batch trainer's losses for one target: a cheap baseline that
/// follows slow drift by itself.
///
/// It standardises numbers as they come, gives each category a weight, and takes a missing number
/// for the mean. Each step is damped by the loss's curvature, so no scale of the data makes it
/// diverge.
public final class LinearLearner
    implements StreamingLearner, Adjustable.Rate, Adjustable.Regularization {
  private static final LearnerFormat<LinearSettings, LinearState> FORMAT =
      new LearnerFormat<>(
          new StateFormat("linear-learner", 2),
          (in, own) -> LinearSettings.read(in, own).settings(),
          LinearState::read);

  private final LinearSettings settings;
  private final RowRules rules;
  private LinearState state;

  private LinearLearner(LinearSettings settings, LinearState state) {
    this.settings = settings;
    this.rules = new RowRules(settings.schema());
    this.state = state;
  }

  /// A builder for rows of this schema.
  public static Builder builder(Schema schema) {
    return new Builder(schema);
  }

  /// The learner that was saved in a file, ready to go on. One with a custom loss or schedule must
  /// be built and then restored.
  ///
  /// @throws DataException if the file is damaged, too new or of another learner
  public static LinearLearner load(Path file) {
    return StateFormat.readFile(file, LinearLearner::fromBytes);
  }

  /// As [#load], from the result of [#toBytes].
  public static LinearLearner fromBytes(byte[] saved) {
    return FORMAT.read(saved, LinearLearner::new);
  }

  /// The soups of learners with the same features, classes and link. A soup's margins are the mean
  /// of theirs, and it knows the labels of them all. It takes a missing number for the mean that
  /// the first of them has seen, and goes on learning as that one would.
  public static Soups<LinearLearner> soups() {
    return Soups.of(LinearSoup::mix);
  }

  @Override
  public Schema schema() {
    return rules.schema;
  }

  @Override
  public int classCount() {
    return state.loss.classCount();
  }

  @Override
  public long rowCount() {
    return state.rowCount();
  }

  @Override
  public void learn(double[] row, double target, double weight) {
    rules.check(row, weight);
    state.loss.check(target);
    if (weight > 0) {
      state.learn(row, target, weight);
    }
  }

  @Override
  public double predict(double[] row) {
    return state.loss.prediction(margins(row));
  }

  @Override
  public double[] probabilities(double[] row) {
    return state.loss.probabilities(margins(row));
  }

  /// The scores before the loss's link: one for each of three or more classes, or else one.
  public double[] margins(double[] row) {
    RowChecks.width(row, featureCount());
    return state.margins(row);
  }

  /// By how much one of the [#margins] grows with each feature, in the feature's own units; 0 for a
  /// categorical one.
  public double[] weights(int output) {
    return state.slopes(output);
  }

  /// A copy of all weights, in the features' own units, with a value for each of the [#margins].
  /// Their names are `bias`, `weight:FEATURE` for a number, and `weight:FEATURE=LABEL` for a
  /// category, or `weight:FEATURE#CODE` if it has no label.
  public Map<String, double[]> namedWeights() {
    return new LinearWeights(schema(), state).get();
  }

  /// A copy of this learner with other [#namedWeights]. A category that they leave out gets 0.
  ///
  /// @throws IllegalArgumentException if others are missing, unknown or of the wrong length
  public LinearLearner withNamedWeights(Map<String, double[]> weights) {
    LinearLearner copy = withSchema(schema());
    new LinearWeights(schema(), copy.state).set(weights);
    return copy;
  }

  /// A copy of this learner under other names for its features, their codes and its classes.
  ///
  /// @throws DataException if the schema has other kinds of features, or another number of classes
  public LinearLearner withSchema(Schema named) {
    if (!named.classNames().isEmpty() && named.classNames().size() != classCount()) {
      throw new DataException(
          "the schema does not have the learner's " + classCount() + " classes");
    }
    LinearSettings renamed =
        new LinearSettings(
            rules.requireFitting(named), settings.loss(), settings.schedule(), settings.l2());
    return new LinearLearner(renamed, FORMAT.readStateFor(renamed, FORMAT.write(renamed, state)));
  }

  Link link() {
    return state.loss.objective(schema()).link();
  }

  @Override
  public double learningRate() {
    return state.rate.rate();
  }

  @Override
  public void setLearningRate(double rate) {
    state.rate.setRate(rate);
  }

  @Override
  public double l2() {
    return state.l2();
  }

  @Override
  public void setL2(double penalty) {
    state.setL2(Checks.notNegative("the L2 penalty", penalty));
  }

  @Override
  public void reset() {
    state = new LinearState(settings);
  }

  @Override
  public byte[] toBytes() {
    return FORMAT.write(settings, state);
  }

  @Override
  public void restore(byte[] saved) {
    state = FORMAT.readStateFor(settings, saved);
  }

  /// The settings of a [LinearLearner]. A value out of range throws [IllegalArgumentException] at
  /// once.
  public static final class Builder {
    private final Schema schema;
    private Loss loss = Loss.squared();
    private RateSchedule schedule = RateSchedule.constant(0.01);
    private double l2;

    private Builder(Schema schema) {
      this.schema = requireNonNull(schema);
    }

    /// What to minimise, which may be any loss but LambdaRank. The default is squared.
    public Builder loss(Loss loss) {
      this.loss = requireNonNull(loss);
      return this;
    }

    /// A constant rate. The default is 0.01.
    public Builder learningRate(double rate) {
      return schedule(RateSchedule.constant(rate));
    }

    /// A rate that changes, in place of [#learningRate].
    public Builder schedule(RateSchedule schedule) {
      this.schedule = requireNonNull(schedule);
      return this;
    }

    /// The L2 penalty, for each row, on the standardised weights that the row meets. The default is
    /// 0.
    public Builder l2(double penalty) {
      this.l2 = Checks.notNegative("the L2 penalty", penalty);
      return this;
    }

    /// A learner that has learned nothing yet.
    public LinearLearner build() {
      LinearSettings settings = settings();
      return new LinearLearner(settings, new LinearState(settings));
    }

    LinearSettings settings() {
      return new LinearSettings(schema, (LossRule) loss, schedule.curve, l2);
    }
  }
}
