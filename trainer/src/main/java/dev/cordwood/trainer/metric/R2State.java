package dev.cordwood.trainer.metric;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.support.Checks;
import dev.cordwood.trainer.support.ExactSum;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;

/// The state of [Metrics#r2]. Its sums and products are exact, so targets that vary little around a
/// large mean lose nothing.
final class R2State implements Serializable {
  private static final long serialVersionUID = 1;

  /// The weighted sums of one target: of it, of its square, and of its squared error.
  private record Sums(ExactSum values, ExactSum squares, ExactSum errors) implements Serializable {
    Sums() {
      this(new ExactSum(), new ExactSum(), new ExactSum());
    }

    void add(double prediction, double target, double weight) {
      double weighted = weight * target;
      addProduct(values, weight, target);
      addProduct(squares, weighted, target);
      addProduct(squares, Math.fma(weight, target, -weighted), target);
      errors.add(weight * ((target - prediction) * (target - prediction)));
    }

    double r2(BigInteger weight) {
      BigInteger spread = weight.multiply(squares.units()).subtract(values.units().pow(2));
      BigInteger unexplained = weight.multiply(errors.units());
      if (spread.signum() <= 0) {
        return unexplained.signum() == 0 ? 1 : 0;
      }
      return new BigDecimal(spread.subtract(unexplained))
          .divide(new BigDecimal(spread), MathContext.DECIMAL128)
          .doubleValue();
    }

    List<ExactSum> all() {
      return List.of(values, squares, errors);
    }

    /// Adds the rounded product, and what the rounding lost.
    private static void addProduct(ExactSum sum, double left, double right) {
      double product = left * right;
      sum.add(product);
      sum.add(Math.fma(left, right, -product));
    }
  }

  private final ArrayList<Sums> byTarget = new ArrayList<>();
  private final ExactSum weight = new ExactSum();
  private long rowCount;

  private R2State() {}

  record R2() implements Metric<R2State> {
    @Override
    public String name() {
      return "r2";
    }

    @Override
    public boolean higherIsBetter() {
      return true;
    }

    @Override
    public R2State create() {
      return new R2State();
    }

    @Override
    public void accumulate(R2State state, double[] predictions, double[] targets, double weight) {
      state.add(predictions, targets, weight, 1);
    }

    @Override
    public void retract(R2State state, double[] predictions, double[] targets, double weight) {
      state.add(predictions, targets, weight, -1);
    }

    @Override
    public void merge(R2State state, R2State other) {
      for (int i = 0; i < other.byTarget.size(); i++) {
        Sums sums = state.sumsOf(i);
        sums.values.add(other.byTarget.get(i).values);
        sums.squares.add(other.byTarget.get(i).squares);
        sums.errors.add(other.byTarget.get(i).errors);
      }
      state.weight.add(other.weight);
      state.rowCount += other.rowCount;
    }

    @Override
    public double finish(R2State state) {
      BigInteger weight = state.weight.units();
      return state.rowCount < 2 || weight.signum() == 0
          ? Double.NaN
          : state.byTarget.stream().mapToDouble(sums -> sums.r2(weight)).average().orElseThrow();
    }
  }

  void write(StateWriter out) {
    out.writeLong(rowCount);
    weight.write(out);
    out.writeList(byTarget, sums -> sums.all().forEach(sum -> sum.write(out)));
  }

  void read(StateReader in) {
    rowCount = in.readLong();
    weight.read(in);
    byTarget.addAll(
        in.readList(
            () -> {
              Sums sums = new Sums();
              sums.all().forEach(sum -> sum.read(in));
              return sums;
            }));
  }

  private void add(double[] predictions, double[] targets, double rowWeight, int sign) {
    RowLosses.requirePairs(predictions, targets);
    double signed = sign * Checks.notNegative("a weight", rowWeight);
    for (int i = 0; i < targets.length; i++) {
      double size = Math.abs(targets[i]) + Math.abs(predictions[i]);
      if (!Double.isFinite(rowWeight * (size * size))) {
        throw new DataException(
            "r2 has no value for the prediction %s and the target %s"
                .formatted(predictions[i], targets[i]));
      }
    }
    for (int i = 0; i < targets.length; i++) {
      sumsOf(i).add(predictions[i], targets[i], signed);
    }
    weight.add(signed);
    rowCount += sign;
  }

  private Sums sumsOf(int target) {
    if (target == byTarget.size()) {
      byTarget.add(new Sums());
    }
    return byTarget.get(target);
  }
}
