package dev.cordwood.trainer.loss;

import dev.cordwood.engine.labels.Spellings;
import dev.cordwood.engine.model.DecisionRule;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.kernels.train.Formula;
import dev.cordwood.kernels.train.Gradients;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.data.Labels;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/// A loss for targets of one shape: its outputs, link, derivatives and metric.
public final class FittedLoss implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int MAX_CLASSES = 1 << 16;

  /// The most that one tree may change a logarithm or log-odds by. A Newton step assumes that the
  /// hessian stays as it is, and over this step it may grow sevenfold. The step of a leaf with a
  /// few rows of a rare class can be a hundred times longer, and each such overshoot causes a
  /// larger one in the next round.
  private static final double MAX_LOG_STEP = 2;

  private final LossRule rule;
  private final int targetWidth;
  private final int classCount;
  private final LossFunction function;

  /// `classCount` is 0 unless the targets are classes.
  public FittedLoss(LossRule rule, int targetWidth, int classCount) {
    this.rule = rule;
    this.targetWidth = targetWidth;
    this.classCount = classCount;
    this.function = rule.function().forClasses(classCount);
  }

  /// `knownClasses` is the number of classes that have names or outputs already, or 0.
  ///
  /// @throws DataException if the loss cannot learn these targets
  public static FittedLoss of(LossRule rule, Labels labels, int knownClasses) {
    float largest = 1;
    for (float target : labels.targets()) {
      largest = Math.max(largest, target);
    }
    FittedLoss loss = of(rule, labels.width(), largest, knownClasses);
    loss.check(labels);
    return loss;
  }

  /// The same for targets that are not at hand, and that [#check] must yet be given.
  public static FittedLoss of(
      LossRule rule, int targetWidth, float largestTarget, int knownClasses) {
    if (targetWidth > 1 && !rule.targets().takesSeveral()) {
      throw new DataException(
          "the " + rule.name() + " loss takes one target a row, and the data has " + targetWidth);
    }
    int classes = knownClasses > 0 ? knownClasses : (int) Math.min(largestTarget + 1, MAX_CLASSES);
    return new FittedLoss(
        rule, targetWidth, rule.targets().areClasses() ? Math.max(2, classes) : 0);
  }

  /// Checks training or validation targets.
  ///
  /// @throws DataException if a target is not one that the loss takes
  public void check(Labels labels) {
    if (labels.width() != targetWidth) {
      throw new DataException(
          "the data has "
              + labels.width()
              + " targets a row, and "
              + targetWidth
              + " are expected");
    }
    float[] targets = labels.targets();
    for (int i = 0; i < targets.length; i++) {
      if (!rule.targets().allows(targets[i]) || (classCount > 0 && targets[i] >= classCount)) {
        throw new DataException(
            "the target of row %d is %s; for the %s loss it must be %s%s"
                .formatted(
                    i / targetWidth + 1,
                    Spellings.of(Double.parseDouble("" + targets[i])),
                    rule.name(),
                    rule.targets().rule,
                    targets[i] >= classCount && classCount > 0 ? " to " + (classCount - 1) : ""));
      }
    }
    labels.requireOffsetsFit(outputCount());
    if (ranks()) {
      int[] unused = labels.groupStarts();
    }
  }

  public int outputCount() {
    if (function instanceof Quantiles several) {
      return several.quantiles().size();
    }
    return function instanceof Formula.Joint ? classCount : targetWidth;
  }

  public LossRule rule() {
    return rule;
  }

  public LossFunction function() {
    return function;
  }

  /// For any loss that is a formula.
  public Formula formula() {
    return (Formula) function;
  }

  /// Whether the predictions are the probabilities of classes or labels.
  public boolean classifies() {
    return function.link().decision != DecisionRule.REGRESSION;
  }

  public boolean ranks() {
    return function instanceof LambdaRank;
  }

  /// For each output, the quantile of the targets that its margins start from; none when they start
  /// from the mean.
  public double[] startingQuantiles() {
    return function instanceof Quantiles several
        ? several.toArray()
        : function.startingQuantile().stream()
            .flatMap(quantile -> DoubleStream.generate(() -> quantile).limit(targetWidth))
            .toArray();
  }

  /// For each output, the quantile of its rows' residuals that a leaf must be set to, as the
  /// gradients only say which way to go; none for the other losses.
  public double[] leafQuantiles() {
    boolean isPinball =
        function instanceof Quantiles
            || (function instanceof Formula formula && formula.kind() == Formula.Kind.QUANTILE);
    return isPinball && rule.own() == null ? startingQuantiles() : new double[0];
  }

  /// What a forest must store beside its objective.
  public Map<String, String> attributes() {
    return function instanceof Quantiles(List<Double> quantiles)
        ? Map.of(
            Metadata.QUANTILES,
            quantiles.stream().map(String::valueOf).collect(Collectors.joining(",")))
        : Map.of();
  }

  public Objective objective(List<String> classNames) {
    Link link = function instanceof Quantiles ? Link.SORT : function.link().inverse;
    Objective objective = new Objective(rule.name(), function.link().decision, link);
    int classes = objective.classCount(outputCount());
    if (!classNames.isEmpty() && classNames.size() != classes) {
      throw new DataException(
          "the target has %d classes, and the %s loss takes %s"
              .formatted(classNames.size(), rule.name(), classes == 0 ? "numbers" : classes));
    }
    return objective.withClasses(classNames, objective.threshold());
  }

  public Gradients gradients(Labels labels, ThreadTeam team) {
    if (rule.own() != null) {
      return new CustomGradients(rule, labels, team);
    }
    if (function instanceof Quantiles several) {
      return several.gradients(labels.targets());
    }
    return ranks() ? new LambdaGradients(labels, team) : formula();
  }

  /// The most that one tree may change a margin by under a built-in loss. Without a link, its step
  /// is a mean or a quantile of residuals, and cannot overshoot them.
  public double maxStep() {
    return function.link() != LossLink.IDENTITY || ranks()
        ? MAX_LOG_STEP
        : Double.POSITIVE_INFINITY;
  }

  /// The same for any loss, in a run that starts from these `margins`.
  public double maxStep(float[] margins, Labels labels) {
    if (rule.own() == null || Double.isFinite(maxStep())) {
      return maxStep();
    }
    // A user's hessian may vanish, but no prediction needs to go further than across all targets.
    double step = MAX_LOG_STEP;
    int outputs = outputCount();
    for (int i = 0; i < margins.length; i++) {
      double target = labels.target(i / outputs, i % outputs);
      step = Math.max(step, 2 * Math.abs(target - margins[i]));
    }
    return step;
  }
}
