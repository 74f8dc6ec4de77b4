package dev.cordwood.trainer.loss;

import dev.cordwood.engine.model.CategoryLabels;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.engine.model.Task;
import dev.cordwood.kernels.train.Formula;
import dev.cordwood.kernels.train.Gradients;
import dev.cordwood.kernels.train.cpu.Team;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.data.Labels;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.Metrics;
import dev.cordwood.trainer.support.ExactSum;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/// A loss for targets of one shape: its outputs, link, derivatives and metric.
public final class FittedLoss {
  private static final int MAX_CLASSES = 1 << 16;

  /// Keeps the starting margin of a class without rows finite.
  private static final double MIN_SHARE = 1e-15;

  private final LossRule rule;
  private final int targetWidth;
  private final int classCount;
  private final Formula formula;

  /// `classCount` is 0 unless the targets are classes.
  public FittedLoss(LossRule rule, int targetWidth, int classCount) {
    this.rule = rule;
    this.targetWidth = targetWidth;
    this.classCount = classCount;
    this.formula =
        rule.targets() == Targets.CLASS_OR_BINARY
            ? focal(rule.formula(), classCount)
            : rule.formula();
  }

  /// `knownClasses` is the number of classes that have names or outputs already, or 0.
  ///
  /// @throws DataException if the loss cannot learn these targets
  public static FittedLoss of(LossRule rule, Labels labels, int knownClasses) {
    if (labels.width() > 1 && !rule.targets().takesSeveral()) {
      throw new DataException(
          "the "
              + rule.name()
              + " loss takes one target a row, and the data has "
              + labels.width());
    }
    float largest = 1;
    for (float target : labels.targets()) {
      largest = Math.max(largest, target);
    }
    int seen = (int) Math.min(largest + 1, MAX_CLASSES);
    int classes =
        !rule.targets().areClasses() ? 0 : knownClasses > 0 ? Math.max(2, knownClasses) : seen;
    FittedLoss loss = new FittedLoss(rule, labels.width(), classes);
    loss.check(labels);
    return loss;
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
                    CategoryLabels.spell(Double.parseDouble("" + targets[i])),
                    rule.name(),
                    rule.targets().rule,
                    targets[i] >= classCount && classCount > 0 ? " to " + (classCount - 1) : ""));
      }
    }
    if (ranks()) {
      int[] _ = labels.groupStarts();
    }
  }

  public int outputCount() {
    return formula.joinsOutputs() ? classCount : targetWidth;
  }

  public Formula formula() {
    return formula;
  }

  public boolean ranks() {
    return rule.targets() == Targets.GRADES;
  }

  /// Whether each leaf must be set to this quantile of its rows' residuals, as the gradients only
  /// say which way to go.
  public OptionalDouble leafQuantile() {
    return formula.kind() == Formula.Kind.QUANTILE && rule.own() == null
        ? OptionalDouble.of(formula.parameter())
        : OptionalDouble.empty();
  }

  public Objective objective(List<String> classNames) {
    Objective objective =
        switch (formula.kind()) {
          case SQUARED, PSEUDO_HUBER, QUANTILE ->
              new Objective(rule.name(), Task.REGRESSION, Link.IDENTITY);
          case POISSON, TWEEDIE -> new Objective(rule.name(), Task.REGRESSION, Link.EXP);
          case LOGISTIC, BINARY_FOCAL -> new Objective(rule.name(), Task.BINARY, Link.SIGMOID);
          case SOFTMAX, SOFTMAX_FOCAL -> new Objective(rule.name(), Task.MULTICLASS, Link.SOFTMAX);
        };
    int classes = objective.classCount(outputCount());
    if (!classNames.isEmpty() && classNames.size() != classes) {
      throw new DataException(
          "the target has %d classes, and the %s loss takes %s"
              .formatted(classNames.size(), rule.name(), classes == 0 ? "numbers" : classes));
    }
    return objective.withClasses(classNames, objective.threshold());
  }

  public Gradients gradients(Labels labels, Team team) {
    if (rule.own() != null) {
      return new CustomGradients(rule, labels, team);
    }
    return ranks() ? new LambdaRank(labels, team) : formula;
  }

  /// What validation measures unless the user names a metric.
  public Metric<?> metric() {
    if (ranks()) {
      return Metrics.ndcg(10);
    }
    return switch (formula.kind()) {
      case SQUARED, POISSON, TWEEDIE -> Metrics.rmse();
      case PSEUDO_HUBER -> Metrics.mae();
      case QUANTILE -> Metrics.pinball(formula.parameter());
      case LOGISTIC, SOFTMAX -> Metrics.logLoss();
      case BINARY_FOCAL, SOFTMAX_FOCAL -> Metrics.focalLoss(formula.parameter(), formula.alphas());
    };
  }

  /// The best constant margin for each output.
  public double[] startingMargins(Labels labels) {
    double[] margins = new double[outputCount()];
    if (formula.kind() == Formula.Kind.QUANTILE || formula.kind() == Formula.Kind.PSEUDO_HUBER) {
      double quantile = formula.kind() == Formula.Kind.QUANTILE ? formula.parameter() : 0.5;
      int[] rows = IntStream.range(0, labels.rowCount()).toArray();
      Arrays.setAll(
          margins,
          output ->
              (float)
                  Quantiles.of(
                      rows, row -> labels.targets()[row * targetWidth + output], labels, quantile));
      return margins;
    }
    return startingMargins(targetSums(labels));
  }

  /// The weighted sum of each output's target, and then the sum of the weights. Sums of parts of
  /// the rows can be merged.
  public ExactSum[] targetSums(Labels labels) {
    ExactSum[] sums = new ExactSum[outputCount() + 1];
    Arrays.setAll(sums, _ -> new ExactSum());
    for (int row = 0; row < labels.rowCount(); row++) {
      double weight = labels.weight(row);
      sums[sums.length - 1].add(weight);
      for (int i = 0; i < targetWidth; i++) {
        float target = labels.targets()[row * targetWidth + i];
        sums[formula.joinsOutputs() ? (int) target : i].add(
            formula.joinsOutputs() ? weight : weight * target);
      }
    }
    return sums;
  }

  /// The margins that predict each output's mean target.
  public double[] startingMargins(ExactSum[] targetSums) {
    double[] margins = new double[outputCount()];
    for (int output = 0; output < margins.length && !ranks(); output++) {
      double mean = targetSums[output].value() / targetSums[margins.length].value();
      double logarithm = StrictMath.log(Math.max(MIN_SHARE, mean));
      margins[output] =
          (float)
              switch (formula.kind()) {
                case SQUARED, PSEUDO_HUBER, QUANTILE -> mean;
                case POISSON, TWEEDIE, SOFTMAX, SOFTMAX_FOCAL -> logarithm;
                case LOGISTIC, BINARY_FOCAL ->
                    logarithm - StrictMath.log(Math.max(MIN_SHARE, 1 - mean));
              };
    }
    return margins;
  }

  private static Formula focal(Formula given, int classCount) {
    double[] alphas = given.alphas();
    if (alphas.length > 1 && alphas.length != classCount) {
      throw new DataException(
          "the focal loss has " + alphas.length + " alphas for " + classCount + " classes");
    }
    double[] byClass = new double[classCount];
    Arrays.setAll(byClass, each -> alphas.length == 0 ? 1 : alphas[each % alphas.length]);
    return new Formula(
        classCount == 2 ? Formula.Kind.BINARY_FOCAL : Formula.Kind.SOFTMAX_FOCAL,
        given.parameter(),
        byClass);
  }
}
