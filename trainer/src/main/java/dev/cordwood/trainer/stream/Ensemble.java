package dev.cordwood.trainer.stream;

import dev.cordwood.kernels.train.Draws;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// The state of a [StreamingBooster], and its boosting loop. Rows have been checked by the time
/// that they get here.
final class Ensemble implements LearnerState {
  final RunningLoss loss;
  final Growth growth;
  final RateSchedule.Progress rate;
  final ErrorWatch errors;

  private final BoosterSettings settings;

  /// By output, and then by step.
  private final List<List<Stage>> stages = new ArrayList<>();

  private long rowCount;
  private long treesMade;
  private long replacementCount;

  Ensemble(BoosterSettings settings) {
    RowRules rules = new RowRules(settings.schema());
    this.settings = settings;
    this.loss = new RunningLoss(settings.loss(), rules);
    this.growth = new Growth(settings, rules, loss);
    this.rate = settings.schedule().new Progress();
    this.errors = new ErrorWatch(settings.drifts());
    for (int output = 0; output < loss.outputCount(); output++) {
      stages.add(new ArrayList<>());
    }
    setSteps(settings.steps());
  }

  static Ensemble read(StateReader in, BoosterSettings settings) {
    Ensemble ensemble = new Ensemble(settings);
    ensemble.readFields(in);
    return ensemble;
  }

  private void readFields(StateReader in) {
    loss.read(in);
    growth.read(in);
    rate.read(in);
    errors.read(in);
    rowCount = in.readLong();
    treesMade = in.readLong();
    replacementCount = in.readLong();
    stages.clear();
    stages.addAll(in.readList(() -> in.readList(() -> Stage.read(in, growth))));
    in.require(
        stages.size() == loss.outputCount()
            && steps() > 0
            && stages.stream().allMatch(each -> each.size() == steps()),
        "not every output has a tree for each step");
    setSteps(steps());
  }

  @Override
  public void write(StateWriter out) {
    loss.write(out);
    growth.write(out);
    rate.write(out);
    errors.write(out);
    out.writeLong(rowCount);
    out.writeLong(treesMade);
    out.writeLong(replacementCount);
    out.writeList(stages, ofOutput -> out.writeList(ofOutput, stage -> stage.write(out)));
  }

  long rowCount() {
    return rowCount;
  }

  long replacementCount() {
    return replacementCount;
  }

  int steps() {
    return stages.getFirst().size();
  }

  void setSteps(int steps) {
    for (List<Stage> ofOutput : stages) {
      ofOutput.subList(Math.min(steps, ofOutput.size()), ofOutput.size()).clear();
      while (ofOutput.size() < steps) {
        ofOutput.add(new Stage(newTree()));
      }
    }
    growth.shareMemoryAmong(steps * stages.size());
  }

  double[] margins(double[] row) {
    double[] margins = loss.baseMargins();
    for (int output = 0; output < margins.length; output++) {
      double sum = 0;
      for (Stage stage : stages.get(output)) {
        sum += stage.tree().value(stage.tree().leafOf(row));
      }
      margins[output] += rate.rate() * sum;
    }
    return margins;
  }

  /// Every step sees what the steps before it predicted before they learned the row, so its
  /// residuals are honest. No tree changes until all derivatives are known, as a user's may throw.
  void learn(double[] row, double target, double weight) {
    int steps = steps();
    if (loss.admit(target, stages, ArrayList::new)) {
      setSteps(steps);
    }
    double[] margins = loss.baseMarginsWith(target, weight);
    double[] gradients = new double[margins.length];
    double[] hessians = new double[margins.length];
    for (int step = 0; step < steps; step++) {
      loss.derive(rowCount + 1, margins, target, gradients, hessians);
      for (int output = 0; output < margins.length; output++) {
        Stage stage = stages.get(output).get(step);
        margins[output] +=
            rate.rate()
                * stage.trace(row, target - margins[output], gradients[output], hessians[output]);
      }
    }
    loss.derive(rowCount + 1, margins, target, gradients, hessians);

    for (List<Stage> ofOutput : stages) {
      for (Stage stage : ofOutput) {
        replacementCount += stage.learn(row, weight, growth) ? 1 : 0;
      }
    }
    loss.count(target, weight);
    rowCount++;
    if (errors.addPrediction(loss.prediction(margins), target, loss.classCount() > 0)) {
      rate.noteDrift();
      allStages().forEach(stage -> stage.challenge(this::newTree));
    }
    rate.advance(errors.addGradients(gradients));
  }

  boolean prune() {
    Optional<Stage> worst =
        allStages().filter(stage -> stage.help() < 0).min(Comparator.comparingDouble(Stage::help));
    if (worst.isPresent()) {
      worst.get().replace(newTree());
      replacementCount++;
    }
    return worst.isPresent();
  }

  void addTo(Snapshots forest) {
    for (int step = 0; step < steps(); step++) {
      for (int output = 0; output < stages.size(); output++) {
        stages.get(output).get(step).tree().addTo(forest, output, step, rate.rate());
      }
    }
  }

  /// By step, and then by output, as in a snapshot.
  Stream<Stage> allStages() {
    return IntStream.range(0, steps())
        .boxed()
        .flatMap(step -> stages.stream().map(ofOutput -> ofOutput.get(step)));
  }

  DiagnosticLearner.Diagnostics diagnostics() {
    double weight = 0;
    double keptWeight = 0;
    double openWeight = 0;
    double parameters = 0;
    for (GradientTree tree : allStages().map(Stage::tree).toList()) {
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
    return new GradientTree(growth, Draws.bits(settings.seed(), treesMade++));
  }
}
