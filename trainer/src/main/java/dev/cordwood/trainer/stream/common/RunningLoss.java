package dev.cordwood.trainer.stream.common;

import dev.cordwood.engine.labels.Spellings;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.kernels.layout.Precision;
import dev.cordwood.kernels.train.Formula;
import dev.cordwood.kernels.train.PortableMath;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.loss.FittedLoss;
import dev.cordwood.trainer.loss.Logistic;
import dev.cordwood.trainer.loss.LossLink;
import dev.cordwood.trainer.loss.LossRule;
import dev.cordwood.trainer.loss.Quantiles;
import dev.cordwood.trainer.loss.TargetKind;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.support.Checks;
import dev.cordwood.trainer.support.RowChecks;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/// A batch loss over a stream: its classes so far, the best constant margins so far, its
/// derivatives and its link.
///
/// Two classes share one margin. When a third comes, that margin becomes class 1's in a softmax,
/// which changes no prediction.
public final class RunningLoss {
  /// Added to each class's weight, and to a sum of amounts, to keep their logarithms finite.
  private static final double PRIOR = 0.5;

  /// Under a link, a hessian near 0 would make a Newton step huge.
  private static final double MAX_LINKED_STEP = 3;

  private static final double SCALE_KEEP = FadingMean.keepFor(500);

  /// The loss for one number of classes, with room for its derivatives.
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Form(FittedLoss fitted, LossLink link, boolean lacksScale, float[][] pairs) {
    static Form of(LossRule rule, int classes, boolean findsClasses) {
      boolean isPair = classes == 2 && findsClasses && rule.targets() == TargetKind.CLASS;
      FittedLoss fitted = new FittedLoss(isPair ? (LossRule) Loss.logistic() : rule, 1, classes);
      return new Form(
          fitted,
          fitted.function().link(),
          fitted.leafQuantiles().length > 0,
          new float[fitted.outputCount()][2]);
    }
  }

  private final LossRule rule;
  private final RowRules rules;
  private final boolean findsClasses;

  private int classCount;
  private Form form;

  /// The weight of each class; or the weight and the weighted sum of the targets.
  private double[] sums;

  public RunningLoss(LossRule rule, RowRules rules) {
    if (rule.targets() == TargetKind.GRADES) {
      throw new IllegalArgumentException("a streaming learner cannot rank, as it sees no queries");
    }
    if (rule.function() instanceof Quantiles) {
      throw new IllegalArgumentException("a streaming learner takes one quantile, and not several");
    }
    this.rule = rule;
    this.rules = rules;
    int alphas = rule.formula().alphas().length;
    boolean hasClasses = rule.targets().areClasses();
    this.findsClasses = hasClasses && rule.own() == null && alphas <= 1;

    this.classCount =
        hasClasses
            ? rules.schema.classNames().isEmpty() ? Math.max(2, alphas) : rules.firstClassCount()
            : rule.function() instanceof Logistic ? 2 : 0;
    this.form = Form.of(rule, classCount, findsClasses);
    this.sums = new double[Math.max(2, classCount)];
    Objective unused = objective(rules.schema);
  }

  public int classCount() {
    return classCount;
  }

  public int outputCount() {
    return form.pairs.length;
  }

  /// What to multiply a row's gradient by. The quantile loss's says only which way to go, so it
  /// takes its size from the recent `residuals`, to which this row's is added.
  public double gradientScale(double residual, FadingMean residuals) {
    if (!form.lacksScale) {
      return 1;
    }
    residuals.add(Math.abs(residual), SCALE_KEEP);
    return 2 * residuals.mean();
  }

  public Objective objective(Schema names) {
    Objective objective = form.fitted.objective(names.classNames());
    return new Objective(rule.name(), objective.decision(), objective.link())
        .withClasses(objective.classes(), objective.threshold());
  }

  public void check(double target) {
    RowChecks.number("the target", target);
    if (rule.targets().areClasses()) {
      if (rules.classOf(target) >= classCount && !findsClasses) {
        throw new DataException(
            "the target is %d, and this %s loss has classes up to %d; name them all in the schema"
                .formatted((int) target, rule.name(), classCount - 1));
      }
    } else if (!rule.targets().allows((float) target)) {
      throw new DataException(
          "the target is %s; for the %s loss it must be %s"
              .formatted(Spellings.of(target), rule.name(), rule.targets().rule));
    }
  }

  /// Makes room for a checked target's class, and gives each new output a part of a learner.
  /// Returns whether there are new outputs.
  public <T> boolean admit(double target, List<T> partByOutput, Supplier<T> newPart) {
    if (!findsClasses || target < classCount) {
      return false;
    }
    if (classCount == 2) {
      partByOutput.addFirst(newPart.get());
    }
    classCount = (int) target + 1;
    form = Form.of(rule, classCount, findsClasses);
    sums = Arrays.copyOf(sums, classCount);
    while (partByOutput.size() < outputCount()) {
      partByOutput.add(newPart.get());
    }
    return true;
  }

  /// Limits a change of a margin.
  public double bound(double step) {
    double most =
        switch (form.link) {
          case IDENTITY -> Float.MAX_VALUE;
          case LOG, LOGIT, MULTINOMIAL_LOGIT -> MAX_LINKED_STEP;
        };
    return Math.abs(step) <= most ? step : Math.copySign(most, step);
  }

  public void count(double target, double weight) {
    addTo(sums, target, weight);
  }

  /// The margins that predict the mean target so far.
  public double[] baseMargins() {
    return marginsOf(sums);
  }

  /// As they will be once this row is counted, so that the first row's residual is not its whole
  /// target.
  public double[] baseMarginsWith(double target, double weight) {
    double[] next = sums.clone();
    addTo(next, target, weight);
    return marginsOf(next);
  }

  /// Writes each output's derivatives. Only a user's own can throw. `row` counts from 1.
  public void derive(
      long row, double[] margins, double target, double[] gradients, double[] hessians) {
    if (rule.own() != null) {
      rule.deriveOwn(row, margins.clone(), new double[] {target}, gradients, hessians);
      return;
    }
    switch (form.fitted.formula()) {
      case Formula.Separable single -> single.derive(margins[0], target, form.pairs[0], 0);
      case Formula.Joint joint -> {
        System.arraycopy(margins, 0, gradients, 0, margins.length);
        joint.derive(gradients, (int) target, form.pairs, 0);
      }
    }
    for (int output = 0; output < margins.length; output++) {
      gradients[output] = bounded(form.pairs[output][0]);
      hessians[output] = bounded(form.pairs[output][1]);
    }
  }

  /// The likeliest class, or the value.
  public double prediction(double[] margins) {
    return switch (form.link) {
      case IDENTITY -> margins[0];
      case LOG -> PortableMath.exp(margins[0]);
      case LOGIT -> margins[0] > 0 ? 1 : 0;
      case MULTINOMIAL_LOGIT -> Link.argmax(margins);
    };
  }

  /// Overwrites the margins.
  public double[] probabilities(double[] margins) {
    if (classCount == 0) {
      throw RowRules.noClasses();
    }
    form.link.inverse.apply(margins, Precision.FLOAT64);
    return margins.length > 1 ? margins : new double[] {1 - margins[0], margins[0]};
  }

  public void write(StateWriter out) {
    out.writeInt(classCount);
    out.writeDoubles(sums);
  }

  public void read(StateReader in) {
    classCount =
        Checks.between(
            "the classes",
            in.readInt(),
            classCount,
            findsClasses ? RowChecks.MAX_CLASSES : classCount);
    form = Form.of(rule, classCount, findsClasses);
    sums = in.readDoubles(Math.max(2, classCount));
  }

  private void addTo(double[] totals, double target, double weight) {
    if (classCount > 2) {
      totals[(int) target] += weight;
    } else {
      totals[0] += classCount == 0 ? weight : weight * (1 - target);
      totals[1] += weight * target;
    }
  }

  private double[] marginsOf(double[] totals) {
    return switch (form.link) {
      case IDENTITY -> new double[] {totals[0] == 0 ? 0 : totals[1] / totals[0]};
      case LOG, LOGIT -> new double[] {PortableMath.log((totals[1] + PRIOR) / (totals[0] + PRIOR))};
      case MULTINOMIAL_LOGIT -> {
        double[] margins = new double[outputCount()];
        Arrays.setAll(margins, label -> PortableMath.log(totals[label] + PRIOR));
        yield margins;
      }
    };
  }

  private static double bounded(float derivative) {
    return Math.abs(derivative) <= Float.MAX_VALUE
        ? derivative
        : Math.copySign(Float.MAX_VALUE, derivative);
  }
}
