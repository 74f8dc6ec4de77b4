package dev.cordwood.trainer.loss;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.model.Refusal;
import dev.cordwood.kernels.train.Formula;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.state.StoredIds;
import dev.cordwood.trainer.support.JsonText;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// A [Loss] before it has met any data.
///
/// @param name the forest's objective
/// @param function the built-in loss that it is, or that it is like
/// @param own a user's derivatives, which replace the function's
public record LossRule(String name, LossFunction function, Loss.@Nullable Derivatives own)
    implements Loss, Serializable {
  private static final StoredIds<TargetKind> TARGETS =
      new StoredIds<>(
          Map.of(
              TargetKind.NUMBERS, "NUMBERS",
              TargetKind.NUMBER, "NUMBER",
              TargetKind.AMOUNTS, "AMOUNTS",
              TargetKind.POSITIVE, "POSITIVE",
              TargetKind.CHANCE, "CHANCE",
              TargetKind.CHANCES, "CHANCES",
              TargetKind.CLASS, "CLASS",
              TargetKind.CLASS_OR_BINARY, "CLASS_OR_BINARY",
              TargetKind.GRADES, "GRADES"));

  private static final StoredIds<Formula.Kind> FORMULAS =
      new StoredIds<>(
          Map.of(
              Formula.Kind.SQUARED, "SQUARED",
              Formula.Kind.PSEUDO_HUBER, "PSEUDO_HUBER",
              Formula.Kind.QUANTILE, "QUANTILE",
              Formula.Kind.POISSON, "POISSON",
              Formula.Kind.TWEEDIE, "TWEEDIE",
              Formula.Kind.LOGISTIC, "LOGISTIC",
              Formula.Kind.BINARY_FOCAL, "BINARY_FOCAL",
              Formula.Kind.SOFTMAX, "SOFTMAX",
              Formula.Kind.SOFTMAX_FOCAL, "SOFTMAX_FOCAL"));

  public static LossRule of(String name, LossFunction function) {
    return new LossRule(name, function, null);
  }

  public TargetKind targets() {
    return function.targets();
  }

  /// For any loss that is a formula.
  public Formula formula() {
    return (Formula) function;
  }

  /// Asks for the user's derivatives at a row, which counts from 1, and checks them.
  public void deriveOwn(
      long row, double[] margins, double[] rowTargets, double[] gradients, double[] hessians) {
    // Whatever the user leaves unwritten is then caught below.
    Arrays.fill(gradients, Double.NaN);
    Arrays.fill(hessians, Double.NaN);
    requireNonNull(own).at(margins, rowTargets, gradients, hessians);
    for (int output = 0; output < gradients.length; output++) {
      float gradient = (float) gradients[output];
      float hessian = (float) hessians[output];
      if (!(Float.isFinite(gradient) && Float.isFinite(hessian) && hessian >= 0)) {
        throw new DataException(
            "the %s loss gave row %d the gradient %s and the hessian %s; both must be finite, and the hessian 0 or more"
                .formatted(name, row, gradient, hessian));
      }
    }
  }

  /// Writes all but a user's derivatives, which are code.
  public void write(StateWriter out) {
    out.writeString(name);
    out.writeEnum(TARGETS, targets());
    out.writeEnum(FORMULAS, formula().kind());
    out.writeDouble(formula().parameter());
    out.writeDoubles(formula().alphas());
    out.writeBoolean(own != null);
  }

  /// `own` stands in for a user's derivatives, if the loss had any.
  public static LossRule read(StateReader in, Loss.@Nullable Derivatives own) {
    String name = in.readString();
    TargetKind targets = in.readEnum(TARGETS);
    Formula.Kind kind = in.readEnum(FORMULAS);
    double parameter = in.readDouble();
    double[] alphas = in.readDoubles();
    LossFunction function =
        switch (kind) {
          case SQUARED -> new Squared();
          case PSEUDO_HUBER -> new PseudoHuber(parameter);
          case QUANTILE -> name.equals(Absolute.NAME) ? new Absolute() : new Quantile(parameter);
          case POISSON -> new Poisson();
          case TWEEDIE -> targets == TargetKind.POSITIVE ? new Gamma() : new Tweedie(parameter);
          case LOGISTIC ->
              new Logistic(targets == TargetKind.CHANCES ? targets : TargetKind.CHANCE);
          case SOFTMAX -> new Softmax();
          case BINARY_FOCAL, SOFTMAX_FOCAL -> new SoftmaxFocal(parameter, alphas);
        };
    in.require(function.targets() == targets, "its loss does not take its kind of targets");
    boolean custom = in.readBoolean();
    if (custom && own == null) {
      throw new DataException(
          "the learner has the custom loss "
              + Refusal.quote(name)
              + "; build one with that loss, and restore it");
    }
    return new LossRule(name, function, custom ? own : null);
  }

  /// The name and settings, for a provenance.
  public Map<String, Object> describe() {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("name", name);
    function.describe(fields);
    if (own != null) {
      fields.put("custom", true);
    }
    return fields;
  }

  @Override
  public String toString() {
    return JsonText.of(describe());
  }
}
