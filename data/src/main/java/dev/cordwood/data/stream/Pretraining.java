package dev.cordwood.data.stream;

import dev.cordwood.data.InputException;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.RunControl;
import dev.cordwood.trainer.stream.HoeffdingTree;
import dev.cordwood.trainer.stream.StreamingLearner;
import dev.cordwood.trainer.support.RowChecks;
import java.util.ArrayList;
import java.util.List;

/// Holds the first rows of a stream, and has them learned as a table. They are never tested, as a
/// row that is seen more than once is no fair test.
public final class Pretraining {
  private static final int MAX_VALUES = Integer.MAX_VALUE - 8;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record HeldRow(double[] values, double target, double weight) {}

  private final StreamingLearner learner;
  private final int epochs;
  private final boolean atOnce;
  private final RunControl control;
  private List<HeldRow> held = new ArrayList<>();
  private int wantedRows;

  public Pretraining(
      StreamingLearner learner, int wantedRows, int epochs, boolean atOnce, RunControl control) {
    this.learner = learner;
    this.wantedRows = wantedRows;
    this.epochs = epochs;
    this.atOnce = atOnce;
    this.control = control;
  }

  boolean wantsRows() {
    return wantedRows > 0;
  }

  /// Keeps the array, and learns all rows once this is the last that is wanted.
  ///
  /// @throws dev.cordwood.trainer.DataException if the learner would refuse the row
  void hold(double[] values, double target, double weight) {
    learner.learn(values, target, 0);
    RowChecks.weight(weight);
    if (weight > 0) {
      held.add(new HeldRow(values, target, weight));
      if (held.size() == wantedRows) {
        end();
      }
    }
  }

  /// Learns the rows that are still held, and wants no more.
  void end() {
    List<HeldRow> rows = held;
    held = new ArrayList<>();
    wantedRows = 0;
    if (rows.isEmpty()) {
      return;
    }
    if (atOnce) {
      ((HoeffdingTree) learner).learnAtOnce(datasetOf(rows));
      return;
    }
    // A run that is being finished still learns each row once, so that none is lost.
    for (int epoch = 0; epoch < (control.isFinished() ? 1 : epochs); epoch++) {
      rows.forEach(row -> learner.learn(row.values, row.target, row.weight));
    }
  }

  private Dataset datasetOf(List<HeldRow> rows) {
    int width = learner.featureCount();
    if (rows.size() > MAX_VALUES / width) {
      throw new InputException(
          "--at-once takes up to %d such rows; say how many with --pretrain"
              .formatted(MAX_VALUES / width));
    }
    double[] values = new double[rows.size() * width];
    float[] targets = new float[rows.size()];
    float[] weights = new float[rows.size()];
    for (int at = 0; at < targets.length; at++) {
      HeldRow row = rows.get(at);
      System.arraycopy(row.values, 0, values, at * width, width);
      targets[at] = (float) row.target;
      weights[at] = (float) row.weight;
    }
    return Dataset.of(values, width, targets).withWeights(weights);
  }
}
