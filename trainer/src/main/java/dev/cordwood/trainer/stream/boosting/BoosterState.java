package dev.cordwood.trainer.stream.boosting;

import dev.cordwood.kernels.train.Draws;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.stream.DiagnosticLearner;
import dev.cordwood.trainer.stream.common.ErrorMonitor;
import dev.cordwood.trainer.stream.common.LearnerState;
import dev.cordwood.trainer.stream.common.RateCurve;
import dev.cordwood.trainer.stream.common.RowRules;
import dev.cordwood.trainer.stream.common.RunningLoss;
import dev.cordwood.trainer.stream.common.SnapshotBuilder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// The state of a `StreamingBooster`, and its boosting loop. Rows have been checked by the time
/// that they get here.
public final class BoosterState implements LearnerState {
  public final RunningLoss loss;
  public final TreeSettings treeSettings;
  public final RateCurve.Progress rate;
  public final ErrorMonitor errors;

  private final BoosterSettings settings;

  /// By output, and then by step.
  private final List<List<BoostingStep>> stepsByOutput = new ArrayList<>();

  private long rowCount;
  private long treesMade;
  private long replacementCount;

  public BoosterState(BoosterSettings settings) {
    RowRules rules = new RowRules(settings.schema());
    this.settings = settings;
    this.loss = new RunningLoss(settings.loss(), rules);
    this.treeSettings = new TreeSettings(settings, rules, loss);
    this.rate = settings.schedule().new Progress();
    this.errors = new ErrorMonitor(settings.drifts());
    for (int output = 0; output < loss.outputCount(); output++) {
      stepsByOutput.add(new ArrayList<>());
    }
    setSteps(settings.steps());
  }

  public static BoosterState read(StateReader in, BoosterSettings settings) {
    BoosterState state = new BoosterState(settings);
    state.readFields(in);
    return state;
  }

  private void readFields(StateReader in) {
    loss.read(in);
    treeSettings.read(in);
    rate.read(in);
    errors.read(in);
    rowCount = in.readLong();
    treesMade = in.readLong();
    replacementCount = in.readLong();
    stepsByOutput.clear();
    stepsByOutput.addAll(in.readList(() -> in.readList(() -> BoostingStep.read(in, treeSettings))));
    in.require(
        stepsByOutput.size() == loss.outputCount()
            && steps() > 0
            && stepsByOutput.stream().allMatch(each -> each.size() == steps()),
        "not every output has a tree for each step");
    setSteps(steps());
  }

  @Override
  public void write(StateWriter out) {
    loss.write(out);
    treeSettings.write(out);
    rate.write(out);
    errors.write(out);
    out.writeLong(rowCount);
    out.writeLong(treesMade);
    out.writeLong(replacementCount);
    out.writeList(stepsByOutput, ofOutput -> out.writeList(ofOutput, each -> each.write(out)));
  }

  public long rowCount() {
    return rowCount;
  }

  public long replacementCount() {
    return replacementCount;
  }

  public int steps() {
    return stepsByOutput.getFirst().size();
  }

  public void setSteps(int steps) {
    for (List<BoostingStep> ofOutput : stepsByOutput) {
      ofOutput.subList(Math.min(steps, ofOutput.size()), ofOutput.size()).clear();
      while (ofOutput.size() < steps) {
        ofOutput.add(new BoostingStep(newTree()));
      }
    }
    treeSettings.shareMemoryAmong(steps * stepsByOutput.size());
  }

  public double[] margins(double[] row) {
    double[] margins = loss.baseMargins();
    for (int output = 0; output < margins.length; output++) {
      double sum = 0;
      for (BoostingStep each : stepsByOutput.get(output)) {
        sum += each.tree().value(each.tree().leafOf(row));
      }
      margins[output] += rate.rate() * sum;
    }
    return margins;
  }

  /// Every step sees what the steps before it predicted before they learned the row, so its
  /// residuals are honest. No tree changes until all derivatives are known, as a user's may throw.
  public void learn(double[] row, double target, double weight) {
    int steps = steps();
    if (loss.admit(target, stepsByOutput, ArrayList::new)) {
      setSteps(steps);
    }
    double[] margins = loss.baseMarginsWith(target, weight);
    double[] gradients = new double[margins.length];
    double[] hessians = new double[margins.length];
    for (int step = 0; step < steps; step++) {
      loss.derive(rowCount + 1, margins, target, gradients, hessians);
      for (int output = 0; output < margins.length; output++) {
        BoostingStep each = stepsByOutput.get(output).get(step);
        margins[output] +=
            rate.rate()
                * each.trace(row, target - margins[output], gradients[output], hessians[output]);
      }
    }
    loss.derive(rowCount + 1, margins, target, gradients, hessians);

    for (List<BoostingStep> ofOutput : stepsByOutput) {
      for (BoostingStep each : ofOutput) {
        replacementCount += each.learn(row, weight, treeSettings) ? 1 : 0;
      }
    }
    loss.count(target, weight);
    rowCount++;
    if (errors.addPrediction(loss.prediction(margins), target, loss.classCount() > 0)) {
      rate.noteDrift();
      allSteps().forEach(each -> each.challenge(this::newTree));
    }
    rate.advance(errors.addGradients(gradients));
  }

  public boolean prune() {
    Optional<BoostingStep> worst =
        allSteps()
            .filter(each -> each.help() < 0)
            .min(Comparator.comparingDouble(BoostingStep::help));
    if (worst.isPresent()) {
      worst.get().replace(newTree());
      replacementCount++;
    }
    return worst.isPresent();
  }

  public void addTo(SnapshotBuilder forest) {
    for (int step = 0; step < steps(); step++) {
      for (int output = 0; output < stepsByOutput.size(); output++) {
        stepsByOutput.get(output).get(step).tree().addTo(forest, output, step, rate.rate());
      }
    }
  }

  /// By step, and then by output, as in a snapshot.
  public Stream<BoostingStep> allSteps() {
    return IntStream.range(0, steps())
        .boxed()
        .flatMap(step -> stepsByOutput.stream().map(ofOutput -> ofOutput.get(step)));
  }

  public DiagnosticLearner.Diagnostics diagnostics() {
    double weight = 0;
    double keptWeight = 0;
    double openWeight = 0;
    double parameters = 0;
    for (GradientTree tree : allSteps().map(BoostingStep::tree).toList()) {
      for (int leaf : tree.leaves().toArray()) {
        weight += tree.weight(leaf);
        keptWeight += tree.weight(leaf) * tree.keptShare(leaf);
        openWeight += tree.maySplit(leaf) ? tree.weight(leaf) : 0;
        parameters += tree.keptShare(leaf);
      }
    }
    return new DiagnosticLearner.Diagnostics(
        errors.alignment(),
        weight == 0 ? 0 : 1 - keptWeight / weight,
        weight == 0 ? 1 : openWeight / weight,
        parameters,
        errors.rootMeanSquare());
  }

  private GradientTree newTree() {
    return new GradientTree(treeSettings, Draws.bits(settings.seed(), treesMade++));
  }
}
