package dev.cordwood.trainer.metric;

import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.support.ExactSum;
import java.io.Serializable;

/// The state of a metric that is a weighted mean. Its sums are exact. Only its metric reads or
/// changes it.
public final class MeanState implements Serializable {
  private static final long serialVersionUID = 1;

  private final ExactSum sum = new ExactSum();
  private final ExactSum weight = new ExactSum();

  MeanState() {}

  void add(double value, double valueWeight) {
    sum.add(value * valueWeight);
    weight.add(valueWeight);
  }

  void add(MeanState other) {
    sum.add(other.sum);
    weight.add(other.weight);
  }

  double value() {
    return sum.value() / weight.value();
  }

  void write(StateWriter out) {
    sum.write(out);
    weight.write(out);
  }

  void read(StateReader in) {
    sum.read(in);
    weight.read(in);
  }
}
