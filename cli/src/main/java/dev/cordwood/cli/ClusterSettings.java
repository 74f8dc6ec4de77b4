package dev.cordwood.cli;

import dev.cordwood.learners.art.Art;
import dev.cordwood.learners.art.ArtMethod;
import dev.cordwood.learners.art.Linkage;
import dev.cordwood.learners.art2a.Art2a;
import dev.cordwood.learners.odac.Odac;
import dev.cordwood.learners.odac.OdacRule;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.support.Checks;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/// The options that tune a clustering method. One that is not given keeps the library's default.
final class ClusterSettings {
  @Option(
      names = "--vigilance",
      paramLabel = "X",
      description = "From 0 to 1; higher gives more clusters. Default: 0.6 to 0.85, by the method.")
  private @Nullable Double vigilance;

  @Option(
      names = "--lower-vigilance",
      paramLabel = "X",
      description = "The match that keeps a row in a cluster. Default: 0.55 dvfa, 0.7 ddvfa.")
  private @Nullable Double lowerVigilance;

  @Option(
      names = "--linkage",
      paramLabel = "LINKAGE",
      description = "For ddvfa: single (default), complete, average, median, weighted or centroid.")
  private @Nullable Linkage linkage;

  @Option(names = "--learning-rate", paramLabel = "X", description = "Default: 1; 0.01 for art2a.")
  private @Nullable Double learningRate;

  @Option(
      names = "--epochs",
      paramLabel = "N",
      description = "Passes over the rows. Default: 1; at most 10 for art2a.")
  private @Nullable Integer epochs;

  @Option(
      names = "--choice",
      paramLabel = "X",
      description = "The preference for small boxes. Default: 0.001; 1e-7 for the ARTMAPs.")
  private @Nullable Double choice;

  @Option(
      names = "--gamma",
      paramLabel = "X",
      description = "For gamma-fuzzy-art and ddvfa. Default: 3.")
  private @Nullable Double gamma;

  @Option(names = "--reference-gamma", paramLabel = "X", description = "Likewise. Default: 1.")
  private @Nullable Double referenceGamma;

  @Option(
      names = "--match-tracking",
      paramLabel = "X",
      description = "For the ARTMAPs. Default: 0.001.")
  private @Nullable Double matchTracking;

  @Option(
      names = "--uncommitted",
      negatable = true,
      description = "Whether new boxes start from all ones. Default: only for fuzzy-artmap.")
  private @Nullable Boolean uncommitted;

  @Option(names = "--max-clusters", paramLabel = "N", description = "For art2a. Default: 1000.")
  private @Nullable Integer maxClusters;

  @Option(names = "--convergence", paramLabel = "X", description = "For art2a. Default: 0.99.")
  private @Nullable Double convergence;

  @Option(names = "--contrast-offset", paramLabel = "X", description = "For art2a. Default: 1.")
  private @Nullable Double contrastOffset;

  @Option(names = "--seed", paramLabel = "N", description = "For art2a. Default: 1.")
  private @Nullable Long seed;

  @Option(
      names = "--rule",
      paramLabel = "RULE",
      description = "For odac: standard (default) or river.")
  private @Nullable OdacRule rule;

  @Option(names = "--confidence", paramLabel = "X", description = "For odac. Default: 0.9.")
  private @Nullable Double confidence;

  @Option(
      names = "--check-every",
      paramLabel = "N",
      description = "For odac, in rows. Default: 100.")
  private @Nullable Integer checkEvery;

  @Option(names = "--tie-threshold", paramLabel = "X", description = "For odac. Default: 0.1.")
  private @Nullable Double tieThreshold;

  Art art(ArtMethod method) {
    Art.Builder builder = Art.builder(method);
    set(vigilance, builder::vigilance);
    set(lowerVigilance, builder::lowerVigilance);
    set(linkage, builder::linkage);
    set(learningRate, builder::learningRate);
    set(choice, builder::choice);
    set(gamma, builder::gamma);
    set(referenceGamma, builder::referenceGamma);
    set(matchTracking, builder::matchTracking);
    set(uncommitted, builder::uncommitted);
    return Failure.checkingOptions(builder::build);
  }

  int artEpochs() {
    return Failure.checkingOptions(
        () -> Checks.atLeast("epochs", Objects.requireNonNullElse(epochs, 1), 1));
  }

  Art2a art2a() {
    Art2a.Builder builder = Art2a.builder();
    set(vigilance, builder::vigilance);
    set(learningRate, builder::learningRate);
    set(epochs, builder::maxEpochs);
    set(maxClusters, builder::maxClusters);
    set(convergence, builder::convergence);
    set(contrastOffset, builder::contrastOffset);
    set(seed, builder::seed);
    return builder.build();
  }

  Odac odac(Schema schema) {
    Odac.Builder builder = Odac.builder(schema);
    set(rule, builder::rule);
    set(confidence, builder::confidence);
    set(checkEvery, builder::checkEvery);
    set(tieThreshold, builder::tieThreshold);
    return Failure.checkingOptions(builder::build);
  }

  private static <T> void set(@Nullable T value, Function<T, Object> setter) {
    if (value != null) {
      var _ = Failure.checkingOptions(() -> setter.apply(value));
    }
  }
}
