package dev.cordwood.trainer.loss;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.model.Refusal;
import dev.cordwood.kernels.train.Formula;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.support.JsonText;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// A [Loss] before it has met any data.
///
/// @param name the forest's objective
/// @param targets what it takes
/// @param formula its derivatives, unless it ranks or has its `own`
/// @param own a user's derivatives
public record LossRule(
    String name, Targets targets, Formula formula, Loss.@Nullable Derivatives own) implements Loss {
  public static LossRule of(String name, Targets targets, Formula.Kind kind, double parameter) {
    return new LossRule(name, targets, new Formula(kind, parameter, new double[0]), null);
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
    out.writeEnum(targets);
    out.writeEnum(formula.kind());
    out.writeDouble(formula.parameter());
    out.writeDoubles(formula.alphas());
    out.writeBoolean(own != null);
  }

  /// `own` stands in for a user's derivatives, if the loss had any.
  public static LossRule read(StateReader in, Loss.@Nullable Derivatives own) {
    String name = in.readString();
    Targets targets = in.readEnum(Targets.class);
    Formula formula =
        new Formula(in.readEnum(Formula.Kind.class), in.readDouble(), in.readDoubles());
    boolean custom = in.readBoolean();
    if (custom && own == null) {
      throw new DataException(
          "the learner has the custom loss "
              + Refusal.quote(name)
              + "; build one with that loss, and restore it");
    }
    return new LossRule(name, targets, formula, custom ? own : null);
  }

  /// The name and settings, for a provenance.
  public Map<String, Object> describe() {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("name", name);
    switch (formula.kind()) {
      case PSEUDO_HUBER -> fields.put("delta", formula.parameter());
      case QUANTILE -> fields.put("quantile", formula.parameter());
      case TWEEDIE -> fields.put("power", formula.parameter());
      case BINARY_FOCAL, SOFTMAX_FOCAL -> {
        fields.put("gamma", formula.parameter());
        fields.put("alphas", Arrays.stream(formula.alphas()).boxed().toList());
      }
      default -> {}
    }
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
