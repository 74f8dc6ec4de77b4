package dev.cordwood.cli.score;

import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.learners.reptile.ReptileNetwork;
import dev.cordwood.learners.svm.FourierSvm;
import dev.cordwood.table.TableOptions;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.state.StateFormat;
import java.nio.file.Path;

/// What the commands ask of a model that is no forest. They ask from one thread only.
public interface Predictor {
  /// What a model has to say besides its prediction.
  enum Scores {
    NONE,

    /// One for each class.
    PROBABILITIES,

    /// One with two classes, and else one for each.
    MARGINS
  }

  /// Reads a saved learner for a `command`, which refuses the kinds that predict nothing.
  static Predictor load(Path file, String command) {
    return StateFormat.readFile(
        file,
        saved ->
            switch (StateFormat.kindOf(saved)) {
              case "fourier-svm" -> new OfSvm(FourierSvm.fromBytes(saved));
              case "reptile-network" -> new OfNetwork(ReptileNetwork.fromBytes(saved));
              default -> StreamPredictor.fromBytes(saved, command);
            });
  }

  /// Categorical features are read by their labels here.
  Schema schema();

  /// 0 if the model predicts values.
  int classCount();

  /// The class's number, or the value.
  double predict(double[] row);

  Scores scoreKind();

  /// Not called when there are [Scores#NONE].
  double[] scores(double[] row);

  /// Whether a row may hold NaN, for an empty cell, an unseen label or an entry that LibSVM leaves
  /// out. Otherwise the last is 0.
  default boolean takesMissing() {
    return false;
  }

  /// How to read a table of rows for it.
  default TableOptions tableOptions(TableInput input) {
    return input
        .options()
        .expectNames(schema().featureNames())
        .sparse(schema().featureCount(), takesMissing() ? schema().absentValue() : 0);
  }

  /// What a metric takes: the value, or each class's probability. Without those, the predicted
  /// class has 1.
  default double[] measured(double[] row) {
    if (classCount() == 0) {
      return new double[] {predict(row)};
    }
    if (scoreKind() == Scores.PROBABILITIES) {
      return scores(row);
    }
    double[] sure = new double[classCount()];
    sure[(int) predict(row)] = 1;
    return sure;
  }

  record OfSvm(FourierSvm svm) implements Predictor {
    @Override
    public Schema schema() {
      return svm.schema();
    }

    @Override
    public int classCount() {
      return svm.classCount();
    }

    @Override
    public double predict(double[] row) {
      return svm.predict(row);
    }

    @Override
    public Scores scoreKind() {
      return Scores.MARGINS;
    }

    @Override
    public double[] scores(double[] row) {
      return svm.margins(row);
    }
  }

  record OfNetwork(ReptileNetwork network) implements Predictor {
    @Override
    public Schema schema() {
      return network.schema();
    }

    @Override
    public int classCount() {
      return network.classCount();
    }

    @Override
    public double predict(double[] row) {
      return network.predict(row);
    }

    @Override
    public Scores scoreKind() {
      return classCount() == 0 ? Scores.NONE : Scores.PROBABILITIES;
    }

    @Override
    public double[] scores(double[] row) {
      return network.probabilities(row);
    }
  }
}
