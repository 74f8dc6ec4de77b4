package dev.cordwood.trainer.support;

import static java.util.Objects.requireNonNullElse;

import dev.cordwood.trainer.Loss;
import org.jspecify.annotations.Nullable;

/// A built-in loss as users name it. A setting that is null has its default, and a loss reads only
/// its own.
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record LossSpec(
    String name,
    @Nullable Double delta,
    double @Nullable [] quantiles,
    @Nullable Double power,
    @Nullable Double gamma,
    double @Nullable [] alphas) {
  public static final String NAMES =
      "squared, absolute, pseudo-huber, quantile, poisson, gamma, tweedie, logistic, softmax, multi-label, focal or lambdarank";

  /// With the default settings.
  public LossSpec(String name) {
    this(name, null, null, null, null, null);
  }

  /// The loss.
  ///
  /// @throws IllegalArgumentException if the name is none of [#NAMES], or a setting is out of range
  public Loss loss() {
    return switch (name) {
      case "squared" -> Loss.squared();
      case "pseudo-huber" -> Loss.pseudoHuber(requireNonNullElse(delta, 1.0));
      case "quantile" -> quantiles == null ? Loss.quantile(0.5) : Loss.quantiles(quantiles);
      case "absolute" -> Loss.absolute();
      case "gamma" -> Loss.gamma();
      case "poisson" -> Loss.poisson();
      case "tweedie" -> Loss.tweedie(requireNonNullElse(power, 1.5));
      case "logistic" -> Loss.logistic();
      case "softmax" -> Loss.softmax();
      case "multi-label" -> Loss.multiLabel();
      case "focal" ->
          Loss.focal(requireNonNullElse(gamma, 2.0), alphas == null ? new double[0] : alphas);
      case "lambdarank" -> Loss.lambdaRank();
      default ->
          throw new IllegalArgumentException("there is no loss '" + name + "'; choose " + NAMES);
    };
  }
}
