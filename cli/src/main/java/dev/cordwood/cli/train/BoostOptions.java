package dev.cordwood.cli.train;

import static dev.cordwood.cli.common.GivenOptions.ifGiven;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.HelpSection;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.support.MetricChoice;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/// The options that are settings of the trainer. Those not given keep the trainer's own defaults.
@HelpSection("Trees")
public final class BoostOptions {
  @Option(
      names = "--learning-rate",
      paramLabel = "X",
      description = "What each leaf is multiplied by. Default: 0.1.")
  private @Nullable Double learningRate;

  @Option(
      names = "--max-leaves",
      paramLabel = "N",
      description = "Of a tree. Default: 31; no limit with --depth-wise or in a random forest.")
  private @Nullable Integer maxLeaves;

  @Option(
      names = "--max-depth",
      paramLabel = "N",
      description = "Of a tree. Default: no limit, or 6 with --depth-wise.")
  private @Nullable Integer maxDepth;

  @Option(
      names = "--depth-wise",
      description = "Fill each level before the next, rather than split the best leaf first.")
  private boolean depthWise;

  @Option(
      names = "--max-bins",
      paramLabel = "N",
      description = "Of a feature. From 3 to 256, the default.")
  public int maxBins = 256;

  @Option(
      names = "--min-leaf-rows",
      paramLabel = "N",
      description = "The fewest rows in a leaf. Default: 20, or 1 in a random forest.")
  private @Nullable Integer minLeafRows;

  @Option(
      names = "--min-leaf-hessian",
      paramLabel = "X",
      description = "The least sum of Hessians in a leaf. Default: 0.001.")
  private @Nullable Double minLeafHessian;

  @Option(
      names = "--min-gain",
      paramLabel = "X",
      description = "What a split must gain. Default: 0.")
  private @Nullable Double minGain;

  @Option(
      names = "--l1",
      paramLabel = "X",
      description = "The L1 penalty on leaf values. Default: 0.")
  private @Nullable Double l1;

  @Option(
      names = "--l2",
      paramLabel = "X",
      description = "The L2 penalty on leaf values. Default: 0.")
  private @Nullable Double l2;

  @Option(
      names = "--row-share",
      paramLabel = "X",
      description = "The share of rows for each round. Default: 1.")
  private @Nullable Double rowShare;

  @Option(
      names = "--feature-share",
      paramLabel = "X",
      description = "The share of features for each tree. Default: 1.")
  private @Nullable Double featureShare;

  @Option(
      names = "--split-feature-share",
      paramLabel = "X",
      description =
          "The share of features for each split. Default: 1, or their square root in a random forest for classes.")
  private @Nullable Double splitFeatureShare;

  @Option(names = "--goss", description = "Sample rows by the size of their gradients.")
  private boolean goss;

  @Option(
      names = "--goss-top",
      paramLabel = "X",
      description = "The share of rows that GOSS keeps. Default: 0.2.")
  private @Nullable Double gossTop;

  @Option(
      names = "--goss-rest",
      paramLabel = "X",
      description = "The share of rows that GOSS draws. Default: 0.1.")
  private @Nullable Double gossRest;

  @Option(
      names = "--era-agreement",
      paramLabel = "X",
      description =
          "With --era: the majority that a split needs, as a share of all eras. Default: 0.75.")
  private @Nullable Double eraAgreement;

  @Option(
      names = "--increasing",
      paramLabel = "COLUMNS",
      split = ",",
      description = "Features with which the prediction may only rise.")
  private List<String> increasing = List.of();

  @Option(
      names = "--decreasing",
      paramLabel = "COLUMNS",
      split = ",",
      description = "Features with which the prediction may only fall.")
  private List<String> decreasing = List.of();

  @Option(
      names = "--interaction",
      paramLabel = "COLUMNS",
      description = "Features that may meet in a tree's path. Repeat it for each group.")
  private List<String> interactions = List.of();

  @Option(
      names = "--validation-share",
      paramLabel = "X",
      description =
          "The share of rows to validate on. Default: 0.1 with --early-stopping, else none.")
  private @Nullable Double validationShare;

  @Option(
      names = "--early-stopping",
      paramLabel = "N",
      description = "Stop after N rounds without a better validation metric.")
  private @Nullable Integer patience;

  @Option(
      names = "--metric",
      paramLabel = "NAME",
      description = MetricChoice.NAMES + ". Default: by the loss.")
  private @Nullable String metric;

  @Mixin private CalibrationOptions calibrating;

  /// Gives a builder all of these settings but the constraints, which depend on the table.
  public GbdtTrainer.Builder builder(GbdtTrainer.Builder builder, boolean hasValidationSet) {
    if (hasValidationSet && validationShare != null) {
      throw Failure.wrongCall("choose --validation or --validation-share, not both");
    }
    calibrating.apply(builder.depthWise(depthWise).maxBins(maxBins));
    ifGiven(learningRate, builder::learningRate);
    ifGiven(maxLeaves, builder::maxLeaves);
    ifGiven(maxDepth, builder::maxDepth);
    ifGiven(minLeafRows, builder::minLeafRows);
    ifGiven(minLeafHessian, builder::minLeafHessian);
    ifGiven(minGain, builder::minGain);
    ifGiven(l1, builder::l1);
    ifGiven(l2, builder::l2);
    ifGiven(eraAgreement, builder::eraAgreement);
    ifGiven(rowShare, builder::rowShare);
    ifGiven(featureShare, builder::featureShare);
    ifGiven(splitFeatureShare, builder::splitFeatureShare);
    ifGiven(patience, builder::earlyStopping);
    ifGiven(patience == null || hasValidationSet ? null : 0.1, builder::validationShare);
    ifGiven(validationShare, builder::validationShare);
    ifGiven(metric, name -> builder.metric(MetricChoice.named(name)));
    if (goss || gossTop != null || gossRest != null) {
      builder.goss(
          Objects.requireNonNullElse(gossTop, 0.2), Objects.requireNonNullElse(gossRest, 0.1));
    }
    GbdtTrainer unused = builder.build();
    return builder;
  }

  /// Whether any option takes a share of the rows out of training.
  boolean holdsRowsOut(boolean hasValidationSet) {
    return validationShare != null
        || (patience != null && !hasValidationSet)
        || calibrating.calibrates();
  }

  public void constrain(GbdtTrainer.Builder builder, ToIntFunction<String> featureIndex) {
    if (increasing.stream()
        .mapToInt(featureIndex)
        .anyMatch(up -> decreasing.stream().mapToInt(featureIndex).anyMatch(down -> down == up))) {
      throw Failure.wrongCall("a feature cannot be both --increasing and --decreasing");
    }
    increasing.forEach(name -> builder.monotone(featureIndex.applyAsInt(name), 1));
    decreasing.forEach(name -> builder.monotone(featureIndex.applyAsInt(name), -1));
    interactions.forEach(
        group ->
            builder.interaction(
                Arrays.stream(group.split(",", -1)).mapToInt(featureIndex).toArray()));
  }
}
