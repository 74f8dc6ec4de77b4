package dev.cordwood.cli.cluster;

import static dev.cordwood.cli.common.GivenOptions.ifGiven;

import dev.cordwood.cli.common.ArtOptions;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.HelpSection;
import dev.cordwood.learners.art.Art;
import dev.cordwood.learners.art.ArtMethod;
import dev.cordwood.learners.art.Linkage;
import dev.cordwood.learners.art2a.Art2aTrainer;
import dev.cordwood.learners.odac.Odac;
import dev.cordwood.learners.odac.OdacRule;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.support.Checks;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/// The options that tune a clustering method. One that is not given keeps the library's default.
@HelpSection("The method's settings")
final class ClusterSettings {
  @Mixin private ArtOptions art;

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

  @Option(names = "--epochs", paramLabel = "N", description = "Passes over the rows. Default: 1.")
  private @Nullable Integer epochs;

  @Option(
      names = "--gamma",
      paramLabel = "X",
      description = "For gamma-fuzzy-art and ddvfa. Default: 3.")
  private @Nullable Double gamma;

  @Option(names = "--reference-gamma", paramLabel = "X", description = "Likewise. Default: 1.")
  private @Nullable Double referenceGamma;

  @Option(names = "--max-epochs", paramLabel = "N", description = "For art2a. Default: 10.")
  private @Nullable Integer maxEpochs;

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

  @Option(names = "--confidence", paramLabel = "P", description = "For odac. Default: 0.9.")
  private @Nullable Double confidence;

  @Option(
      names = "--check-every",
      paramLabel = "N",
      description = "For odac, in rows. Default: 100.")
  private @Nullable Integer checkEvery;

  @Option(names = "--tie-threshold", paramLabel = "X", description = "For odac. Default: 0.1.")
  private @Nullable Double tieThreshold;

  Art art(ArtMethod method) {
    Art.Builder builder = art.builder(method);
    ifGiven(lowerVigilance, builder::lowerVigilance);
    ifGiven(linkage, builder::linkage);
    ifGiven(learningRate, builder::learningRate);

    ifGiven(gamma, builder::gamma);
    ifGiven(referenceGamma, builder::referenceGamma);

    return Failure.checkingOptions(builder::build);
  }

  int artEpochs() {
    return Failure.checkingOptions(
        () -> Checks.atLeast("epochs", Objects.requireNonNullElse(epochs, 1), 1));
  }

  Art2aTrainer art2a() {
    Art2aTrainer.Builder builder = Art2aTrainer.builder();
    ifGiven(art.vigilance, builder::vigilance);
    ifGiven(learningRate, builder::learningRate);
    ifGiven(maxEpochs, builder::maxEpochs);
    ifGiven(maxClusters, builder::maxClusters);
    ifGiven(convergence, builder::convergence);
    ifGiven(contrastOffset, builder::contrastOffset);
    ifGiven(seed, builder::seed);
    return builder.build();
  }

  Odac odac(Schema schema) {
    Odac.Builder builder = Odac.builder(schema);
    ifGiven(rule, builder::rule);
    ifGiven(confidence, builder::confidence);
    ifGiven(checkEvery, builder::checkEvery);
    ifGiven(tieThreshold, builder::tieThreshold);
    return Failure.checkingOptions(builder::build);
  }
}
