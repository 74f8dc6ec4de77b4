package dev.cordwood.engine.scoring;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.Output;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.model.Aggregate;
import dev.cordwood.engine.model.DecisionRule;
import dev.cordwood.engine.model.Interval;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.engine.model.Pairing;
import dev.cordwood.engine.model.Spread;
import dev.cordwood.engine.model.Stages;
import dev.cordwood.kernels.DeviceLink;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.layout.Precision;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/// Turns a row's margins into the [Output] that a scorer was built for.
public final class OutputRule {
  /// Bounds a row's interaction values at 128 MiB while they are found.
  private static final int MAX_INTERACTIONS = 1 << 24;

  private final Output output;
  private final Objective objective;
  private final Precision precision;
  private final int divisor;
  private final boolean thresholded;
  private final double threshold;
  private final int width;
  private final @Nullable Interval interval;
  private final int[] explained;

  /// Whether a pipeline finds the labels itself.
  private final boolean takesLabels;

  /// What a pipeline computes from the margins for this output, which [#apply] gets in their place.
  final List<Expression> afterTrees;

  /// The SHAP or interaction values of one of the forest's outputs, of which the bias is the last.
  final int explanationWidth;

  public OutputRule(
      Metadata metadata, Output output, OptionalDouble threshold, int rounds, int trees) {
    this.output = output;
    this.objective = metadata.objective();
    this.precision = metadata.arithmetic().sums();
    this.divisor = objective.aggregate() == Aggregate.AVERAGE ? Math.max(1, rounds) : 1;
    this.thresholded = threshold.isPresent();
    this.threshold = threshold.orElse(objective.threshold());
    this.interval = output == Output.INTERVAL ? intervalOf(metadata) : null;
    this.explained = metadata.explainedOutputs();
    int outputs = metadata.outputCount();
    int scores = metadata.scoreCount();
    Stages stages = metadata.stages();
    this.takesLabels = output == Output.LABEL && !thresholded && !stages.labels().isEmpty();
    boolean needsScores = output == Output.PREDICTION || output == Output.LABEL;
    this.afterTrees = takesLabels ? stages.labels() : needsScores ? stages.scores() : List.of();
    this.explanationWidth =
        explains(output) ? explanationWidth(output, outputs, metadata.features().count()) : 0;
    this.width =
        switch (output) {
          case PREDICTION -> pairs() ? 2 : objective.link().width(scores);
          case MARGIN -> outputs;
          case LABEL ->
              takesLabels
                  ? afterTrees.size()
                  : objective.decision() == DecisionRule.MULTICLASS ? 1 : scores;
          case LEAF -> trees;
          case INTERVAL -> 3;
          case SHAP, SHAP_INTERACTIONS -> explanationWidth * explained.length;
        };
    if (output == Output.LABEL && objective.decision() == DecisionRule.REGRESSION) {
      throw new IllegalArgumentException(
          "labels need a classifier, and this model's objective is " + objective.name());
    }
    if (thresholded) {
      checkThresholdApplies(metadata);
    }
  }

  /// Whether it is one of the outputs that TreeSHAP gives.
  public static boolean explains(Output output) {
    return output == Output.SHAP || output == Output.SHAP_INTERACTIONS;
  }

  public Output output() {
    return output;
  }

  /// The number of values for each row.
  public int width() {
    return width;
  }

  /// Whether one margin becomes several results, so that [#apply] needs an array of [#width].
  boolean widens() {
    return pairs() || output == Output.INTERVAL;
  }

  /// Replaces the margins by the row's [#width] results, but for an interval's [#ends].
  void apply(double[] values) {
    switch (output) {
      case PREDICTION -> {
        objective.pairing().apply(values, precision);
        link(objective.link(), values);
      }
      case LABEL -> {
        if (!takesLabels) {
          label(values);
        }
      }
      case INTERVAL -> link(objective.link(), values);
      case SHAP, SHAP_INTERACTIONS -> keepExplained(values);
      case MARGIN, LEAF -> {}
    }
  }

  /// What [#apply] does, if a device can do it.
  Optional<DeviceLink> deviceLink() {
    if (output == Output.MARGIN) {
      return Optional.of(DeviceLink.NONE);
    }
    if (objective.pairing() != Pairing.NONE) {
      return Optional.empty();
    }
    if (output != Output.LABEL) {
      return output == Output.PREDICTION ? linkOnDevice() : Optional.empty();
    }
    if (objective.decision() == DecisionRule.MULTICLASS) {
      boolean largestWins = !thresholded && threshold == 0.5;
      return largestWins ? Optional.of(DeviceLink.of(DeviceLink.Kind.ARGMAX)) : Optional.empty();
    }
    return objective.decision() == DecisionRule.BINARY_LOGIT
        ? Optional.of(DeviceLink.NONE.above(logitBar())).filter(link -> !Double.isNaN(logitBar()))
        : linkOnDevice().map(link -> link.above(threshold));
  }

  private Optional<DeviceLink> linkOnDevice() {
    Optional<DeviceLink.Kind> kind =
        switch (objective.link()) {
          case IDENTITY -> Optional.of(DeviceLink.Kind.IDENTITY);
          case SIGMOID -> Optional.of(DeviceLink.Kind.SIGMOID);
          case EXP -> Optional.of(DeviceLink.Kind.EXP);
          case SOFTMAX -> Optional.of(DeviceLink.Kind.SOFTMAX);
          case ARGMAX ->
              output == Output.PREDICTION ? Optional.of(DeviceLink.Kind.ARGMAX) : Optional.empty();
          default -> Optional.empty();
        };
    boolean roundsToFloat = precision == Precision.FLOAT32;
    return kind.map(
        known ->
            new DeviceLink(
                known, divisor, objective.scale(), roundsToFloat, OptionalDouble.empty()));
  }

  /// Moving the bar rather than the margin keeps a tiny margin's sign.
  private double logitBar() {
    return Math.log(threshold / (1 - threshold)) / objective.scale();
  }

  /// Follows the prediction with the ends of the row's interval.
  void ends(double[] values, Rows rows, int row) {
    Optional<Spread> spread = requireNonNull(interval).spread();
    double reach = spread.isPresent() ? spread.get().halfWidth(rows, row) : interval.halfWidth();
    values[1] = Interval.lowerEnd(values[0], reach, objective.link());
    values[2] = Interval.upperEnd(values[0], reach, objective.link());
  }

  /// Moves the SHAP values of the explained outputs to the front.
  private void keepExplained(double[] values) {
    int each = explanationWidth;
    for (int i = 0; i < explained.length; i++) {
      if (explained[i] != i) {
        System.arraycopy(values, explained[i] * each, values, i * each, each);
      }
    }
  }

  private boolean pairs() {
    return output == Output.PREDICTION && objective.pairing() != Pairing.NONE;
  }

  private static Interval intervalOf(Metadata metadata) {
    return metadata
        .interval()
        .orElseThrow(
            () -> new IllegalArgumentException("the model has no interval; train it with one"));
  }

  /// A row without a result has no label either.
  private void label(double[] values) {
    if (objective.decision() != DecisionRule.MULTICLASS) {
      double bar = threshold;
      if (objective.decision() == DecisionRule.BINARY_LOGIT) {
        bar = logitBar();
      } else if (objective.pairing() == Pairing.NONE) {
        link(objective.link(), values);
      }
      for (int i = 0; i < values.length; i++) {
        values[i] = values[i] > bar ? 1 : Double.isNaN(values[i]) ? Double.NaN : 0;
      }
    } else if (Double.isNaN(values[0])) {
      return;
    } else if (thresholded || (values.length == 2 && threshold != 0.5)) {
      link(objective.link() == Link.ARGMAX ? Link.SOFTMAX : objective.link(), values);
      values[0] = values[1] > threshold ? 1 : 0;
    } else {
      values[0] = Link.argmax(values);
    }
  }

  private void link(Link link, double[] values) {
    if (divisor != 1 || objective.scale() != 1) {
      for (int i = 0; i < values.length; i++) {
        values[i] = values[i] / divisor * objective.scale();
      }
    }
    link.apply(values, precision);
  }

  private void checkThresholdApplies(Metadata metadata) {
    int outputs = metadata.scoreCount();
    int ownLabels = metadata.stages().labels().size();
    if (output != Output.LABEL) {
      throw new IllegalArgumentException("a threshold applies to the label output only");
    }
    if (objective.decision() == DecisionRule.MULTICLASS && outputs != 2) {
      throw new IllegalArgumentException(
          "a threshold needs two classes, and this model has " + outputs);
    }
    if (ownLabels > 1 && ownLabels != outputs) {
      throw new IllegalArgumentException("a threshold needs one probability for each label");
    }
    if (objective.link() == Link.STEP || (ownLabels > 0 && !metadata.predictsProbabilities())) {
      throw new IllegalArgumentException(
          "a threshold needs probabilities, and " + objective.name() + " gives none");
    }
  }

  private static int explanationWidth(Output output, int outputs, int features) {
    long side = features + 1L;
    if (output == Output.SHAP) {
      if (outputs * side > Limits.MAX_NODES) {
        throw new IllegalArgumentException(
            "SHAP would give " + outputs * side + " values a row, which is too many");
      }
      return (int) side;
    }
    if (side * side > MAX_INTERACTIONS / outputs) {
      throw new IllegalArgumentException(
          ("SHAP interactions would give %d x %d x %d values a row, and the limit is %d;"
                  + " ask for SHAP values instead")
              .formatted(outputs, side, side, MAX_INTERACTIONS));
    }
    return (int) (side * side);
  }
}
