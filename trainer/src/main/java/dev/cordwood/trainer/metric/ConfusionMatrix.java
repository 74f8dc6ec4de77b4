package dev.cordwood.trainer.metric;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;

/// The state of [Metrics#confusionMatrix].
public final class ConfusionMatrix implements Serializable {
  private static final long serialVersionUID = 1;

  private final int classCount;
  private final Tally[] cells;

  private ConfusionMatrix(int classCount) {
    this.classCount = classCount;
    this.cells = new Tally[classCount * classCount];
    Arrays.setAll(cells, i -> new Tally());
  }

  /// The number of classes.
  public int classCount() {
    return classCount;
  }

  /// The weight of the rows of one class that were predicted to be of another, or of the same.
  public double weight(int actual, int predicted) {
    return cell(actual, predicted).value();
  }

  void write(StateWriter out) {
    Arrays.stream(cells).forEach(cell -> cell.write(out));
  }

  void read(StateReader in) {
    Arrays.stream(cells).forEach(cell -> cell.read(in));
  }

  private Tally cell(int actual, int predicted) {
    return cells[
        Objects.checkIndex(actual, classCount) * classCount
            + Objects.checkIndex(predicted, classCount)];
  }

  private Tally cell(double[] predictions, double[] targets) {
    if (ClassProbabilities.count(predictions) != classCount) {
      throw new DataException(
          "the matrix is for "
              + classCount
              + " classes, and a row has "
              + ClassProbabilities.count(predictions));
    }
    return cell(
        ClassProbabilities.of(targets, predictions), ClassProbabilities.likeliest(predictions));
  }

  record Counter(int classCount) implements Metric<ConfusionMatrix> {
    @Override
    public String name() {
      return "confusion-matrix";
    }

    @Override
    public boolean higherIsBetter() {
      return true;
    }

    @Override
    public ConfusionMatrix create() {
      return new ConfusionMatrix(classCount);
    }

    @Override
    public void accumulate(
        ConfusionMatrix state, double[] predictions, double[] targets, double weight) {
      state.cell(predictions, targets).add(weight, 1);
    }

    @Override
    public void retract(
        ConfusionMatrix state, double[] predictions, double[] targets, double weight) {
      state.cell(predictions, targets).add(weight, -1);
    }

    @Override
    public void merge(ConfusionMatrix state, ConfusionMatrix other) {
      if (state.classCount != other.classCount) {
        throw new DataException(
            "the matrices are for " + state.classCount + " and " + other.classCount + " classes");
      }
      for (int i = 0; i < state.cells.length; i++) {
        state.cells[i].add(other.cells[i]);
      }
    }

    @Override
    public double finish(ConfusionMatrix state) {
      return IntStream.range(0, classCount).mapToDouble(each -> state.weight(each, each)).sum()
          / Arrays.stream(state.cells).mapToDouble(Tally::value).sum();
    }
  }
}
