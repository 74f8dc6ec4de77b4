package dev.cordwood.trainer.stream.linear;

import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.stream.common.FadingMean;
import dev.cordwood.trainer.stream.common.LearnerState;
import dev.cordwood.trainer.stream.common.RateCurve;
import dev.cordwood.trainer.stream.common.RowRules;
import dev.cordwood.trainer.stream.common.RunningLoss;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/// The state of a `LinearLearner`, and its update. Rows have been checked by the time that they get
/// here.
public final class LinearState implements LearnerState {
  public final RunningLoss loss;
  public final RateCurve.Progress rate;

  private final boolean[] categorical;
  private final List<LinearOutput> outputs = new ArrayList<>();

  /// For [RunningLoss#gradientScale].
  private final FadingMean residuals = new FadingMean();

  private Standardizer scales;
  private double l2;
  private long rowCount;

  public LinearState(LinearSettings settings) {
    RowRules rules = new RowRules(settings.schema());
    this.loss = new RunningLoss(settings.loss(), rules);
    this.rate = settings.schedule().new Progress();
    this.l2 = settings.l2();
    this.categorical = rules.categorical;
    this.scales = new Standardizer(categorical);
    while (outputs.size() < loss.outputCount()) {
      outputs.add(new LinearOutput(categorical.length));
    }
  }

  @Override
  public void write(StateWriter out) {
    loss.write(out);
    rate.write(out);
    out.writeDouble(l2);
    out.writeLong(rowCount);
    residuals.write(out);
    scales.write(out);
    outputs.forEach(output -> output.write(out));
  }

  public static LinearState read(StateReader in, LinearSettings settings) {
    LinearState state = new LinearState(settings);
    state.readFields(in);
    return state;
  }

  private void readFields(StateReader in) {
    loss.read(in);
    rate.read(in);
    l2 = in.readDouble();
    rowCount = in.readLong();
    residuals.read(in);
    scales = Standardizer.read(in, categorical);
    outputs.clear();
    while (outputs.size() < loss.outputCount()) {
      outputs.add(LinearOutput.read(in, categorical.length));
    }
  }

  public long rowCount() {
    return rowCount;
  }

  public double l2() {
    return l2;
  }

  public void setL2(double penalty) {
    l2 = penalty;
  }

  public double[] margins(double[] row) {
    return addMargins(loss.baseMargins(), scales, row, scales.terms(row));
  }

  public double[] slopes(int output) {
    double[] slopes = new double[categorical.length];
    Arrays.setAll(
        slopes, feature -> outputs.get(output).weight(feature, 0) * scales.slope(feature));
    return slopes;
  }

  /// The margin of a row whose numbers are 0, and that has no categories.
  double intercept(int output) {
    return loss.baseMargins()[output] + outputs.get(output).bias() - shiftByMeans(output);
  }

  /// In the feature's own units.
  double weight(int output, int feature, int slot) {
    return outputs.get(output).weight(feature, slot) * unit(feature);
  }

  int slotCount(int feature) {
    return outputs.stream().mapToInt(output -> output.slotCount(feature)).max().orElseThrow();
  }

  /// Takes each slot's [#weight] for each output. The intercepts are to be set afterwards.
  void setWeights(int feature, List<double[]> bySlot) {
    if (unit(feature) == 0 && Arrays.stream(bySlot.getFirst()).anyMatch(weight -> weight != 0)) {
      scales = scales.withSpread(feature);
    }
    double unit = unit(feature);
    for (int output = 0; output < outputs.size(); output++) {
      int at = output;
      double[] own = bySlot.stream().mapToDouble(slot -> unit == 0 ? 0 : slot[at] / unit).toArray();
      outputs.get(output).setWeights(feature, own);
    }
  }

  void setIntercepts(double[] intercepts) {
    double[] bases = loss.baseMargins();
    for (int output = 0; output < bases.length; output++) {
      outputs.get(output).setBias(intercepts[output] + shiftByMeans(output) - bases[output]);
    }
  }

  /// The step is taken at the gradient where it ends, to second order, so it never overshoots.
  public void learn(double[] row, double target, double weight) {
    boolean unused = loss.admit(target, outputs, () -> new LinearOutput(categorical.length));
    Standardizer next = scales.with(row, weight);
    double[] terms = next.terms(row);
    double[] margins = addMargins(loss.baseMarginsWith(target, weight), next, row, terms);
    double[] gradients = new double[margins.length];
    double[] hessians = new double[margins.length];
    loss.derive(rowCount + 1, margins, target, gradients, hessians);

    double reach = 1;
    for (double term : terms) {
      reach += term * term;
    }
    double size = weight * rate.rate();
    double unit = loss.gradientScale(target - margins[0], residuals);
    double squares = 0;
    for (int output = 0; output < margins.length; output++) {
      double step = -size * unit * gradients[output] / (1 + size * hessians[output] * reach);
      outputs
          .get(output)
          .move(next, row, terms, loss.bound(step * reach) / reach, 1 / (1 + size * l2));
      squares += gradients[output] * gradients[output];
    }
    scales = next;
    loss.count(target, weight);
    rowCount++;
    rate.advance(squares);
  }

  private double unit(int feature) {
    return categorical[feature] ? 1 : scales.slope(feature);
  }

  private double shiftByMeans(int output) {
    double shift = 0;
    for (int feature = 0; feature < categorical.length; feature++) {
      shift += weight(output, feature, 0) * scales.mean(feature);
    }
    return shift;
  }

  private double[] addMargins(double[] margins, Standardizer by, double[] row, double[] terms) {
    for (int output = 0; output < margins.length; output++) {
      margins[output] += outputs.get(output).margin(by, row, terms);
    }
    return margins;
  }
}
