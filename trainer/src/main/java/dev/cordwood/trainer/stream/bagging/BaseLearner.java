package dev.cordwood.trainer.stream.bagging;

import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.stream.AdaptiveRandomForest;
import dev.cordwood.trainer.stream.StreamingLearner;
import dev.cordwood.trainer.stream.common.RowRules;
import dev.cordwood.trainer.stream.common.Subspaces;
import dev.cordwood.trainer.stream.hoeffding.HoeffdingGrower;
import java.util.Arrays;

/// One learner in an [AdaptiveRandomForest], on rows that the forest has checked.
sealed interface BaseLearner {
  static BaseLearner create(ForestSettings settings, RowRules rules, long seed) {
    AdaptiveRandomForest.Members members = settings.members();
    if (members == null) {
      return new Hoeffding(seed, HoeffdingGrower.create(settings.tree().withSeed(seed), rules));
    }
    int[] features = Subspaces.draw(rules.width(), settings.tree().subspace(), seed);
    StreamingLearner learner = members.create(Custom.project(rules.schema, features), seed);
    boolean isRegression = settings.tree().regression();
    if (learner.featureCount() != features.length || (learner.classCount() == 0) != isRegression) {
      throw new IllegalArgumentException(
          "a forest's member must be a %s for the schema that it is given"
              .formatted(isRegression ? "regressor" : "classifier"));
    }
    return new Custom(seed, learner, features);
  }

  static BaseLearner read(StateReader in, ForestSettings settings, RowRules rules) {
    long seed = in.readLong();
    if (create(settings, rules, seed) instanceof Custom own) {
      own.learner.restore(in.readBytes());
      return own;
    }
    return new Hoeffding(seed, HoeffdingGrower.read(in, settings.tree().withSeed(seed), rules));
  }

  void write(StateWriter out);

  /// Throws if the learner would refuse a row that the forest takes.
  void check(double[] row, double target);

  /// The result may be overwritten by the next call.
  double[] probabilities(double[] row);

  double predict(double[] row);

  long rowCount();

  /// Returns what it predicted before it learned the row.
  double learn(double[] row, double target, double weight);

  /// A Hoeffding tree, whose leaves each draw their own features.
  record Hoeffding(long seed, HoeffdingGrower<?> tree) implements BaseLearner {
    @Override
    public void write(StateWriter out) {
      out.writeLong(seed);
      tree.write(out);
    }

    @Override
    public void check(double[] row, double target) {}

    @Override
    public double[] probabilities(double[] row) {
      return tree.probabilities(row);
    }

    @Override
    public double predict(double[] row) {
      return tree.predict(row);
    }

    @Override
    public long rowCount() {
      return tree.rowCount();
    }

    @Override
    public double learn(double[] row, double target, double weight) {
      return weight > 0 ? tree.learn(row, target, weight) : predict(row);
    }
  }

  /// A user's learner, which sees the same few features for all its life.
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Custom(long seed, StreamingLearner learner, int[] features) implements BaseLearner {
    static Schema project(Schema schema, int[] features) {
      Schema projected =
          schema.featureNames().isEmpty()
              ? Schema.of(features.length)
              : Schema.of(Arrays.stream(features).mapToObj(schema.featureNames()::get).toList());
      for (int i = 0; i < features.length; i++) {
        if (schema.isCategorical(features[i])) {
          projected = projected.withCategories(i, schema.categories(features[i]));
        }
      }
      return projected.withClasses(schema.classNames());
    }

    @Override
    public void write(StateWriter out) {
      out.writeLong(seed);
      out.writeBytes(learner.toBytes());
    }

    @Override
    public void check(double[] row, double target) {
      learner.learn(pick(row), target, 0);
    }

    @Override
    public double[] probabilities(double[] row) {
      return learner.probabilities(pick(row));
    }

    @Override
    public double predict(double[] row) {
      return learner.predict(pick(row));
    }

    @Override
    public long rowCount() {
      return learner.rowCount();
    }

    @Override
    public double learn(double[] row, double target, double weight) {
      double[] picked = pick(row);
      double predicted = learner.predict(picked);
      learner.learn(picked, target, Math.min(weight, Float.MAX_VALUE));
      return predicted;
    }

    private double[] pick(double[] row) {
      double[] picked = new double[features.length];
      Arrays.setAll(picked, i -> row[features[i]]);
      return picked;
    }
  }
}
