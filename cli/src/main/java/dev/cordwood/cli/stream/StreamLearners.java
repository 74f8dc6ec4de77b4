package dev.cordwood.cli.stream;

import static dev.cordwood.cli.common.GivenOptions.ifGiven;

import dev.cordwood.cli.common.ArtOptions;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.GivenOptions;
import dev.cordwood.cli.common.HelpSection;
import dev.cordwood.cli.common.MemorySize;
import dev.cordwood.cli.tables.LossOptions;
import dev.cordwood.data.stream.StreamColumns;
import dev.cordwood.learners.art.Art;
import dev.cordwood.learners.art.ArtMethod;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.stream.AdaptiveRandomForest;
import dev.cordwood.trainer.stream.HoeffdingTree;
import dev.cordwood.trainer.stream.LinearLearner;
import dev.cordwood.trainer.stream.StreamingBooster;
import dev.cordwood.trainer.stream.StreamingLearner;
import dev.cordwood.trainer.support.RowChecks;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/// The options that choose a streaming learner and its settings.
@HelpSection("The learner")
final class StreamLearners {
  @Option(
      names = "--learner",
      paramLabel = "LEARNER",
      description =
          "sgbt (the default), arf, hoeffding, linear, sfam, default-artmap or fuzzy-artmap.")
  StreamMethod method = StreamMethod.SGBT;

  @Option(
      names = "--trees",
      paramLabel = "N",
      description = "The forest's trees, or the boosting steps. Default: 10 and 100.")
  private @Nullable Integer trees;

  @Option(
      names = "--max-depth",
      paramLabel = "N",
      description = "Default: 8 for sgbt, else no limit.")
  private @Nullable Integer maxDepth;

  @Option(
      names = "--grace-period",
      paramLabel = "N",
      description = "The rows between a leaf's tries to split.")
  private @Nullable Integer gracePeriod;

  @Option(
      names = "--confidence",
      paramLabel = "P",
      description = "How sure a leaf must be of its split.")
  private @Nullable Double confidence;

  @Option(
      names = "--bins",
      paramLabel = "N",
      description =
          "For binned splits, sgbt, and the other trees of values. Default: 10, 16 and 32.")
  private @Nullable Integer bins;

  @Option(
      names = "--subspace",
      paramLabel = "N",
      description = "The features that each of the forest's leaves sees. Default: 60%%.")
  private @Nullable Integer subspace;

  @Option(
      names = "--feature-share",
      paramLabel = "X",
      description = "The share that each boosted tree sees. Default: 0.75.")
  private @Nullable Double featureShare;

  @Option(
      names = "--max-memory",
      paramLabel = "SIZE",
      description =
          "The cap for each tree, or for sgbt's histograms. Default: 4m, 1m for arf, and 64m.")
  private @Nullable String maxMemory;

  @Option(
      names = "--learning-rate",
      paramLabel = "X",
      description = "Default: 0.05; 0.01 for linear, and 1 for the ARTMAPs.")
  private @Nullable Double learningRate;

  @Option(
      names = "--schedule",
      paramLabel = "KIND,FIRST,LAST,ROWS",
      description =
          "A rate that changes: linear, exponential, cosine or plateau; such as cosine,0.1,0.03,5000.")
  private @Nullable String schedule;

  @Option(
      names = "--l2",
      paramLabel = "X",
      description = "The L2 penalty. Default: 1, or 0 for linear.")
  private @Nullable Double l2;

  @Option(names = "--seed", paramLabel = "N", description = "Default: 0.")
  private long seed;

  @Mixin private HoeffdingOptions hoeffding;
  @Mixin private LossOptions losses;
  @Mixin private ArtOptions art;

  // Known after the check.
  private @Nullable Loss loss;

  /// Refuses wrong options before any data is read, and says what the target must be.
  StreamColumns.Need check(CommandSpec spec) {
    GivenOptions.requireOwn(spec, "--learner", method, StreamMethod::takes);
    if (learningRate != null && schedule != null) {
      throw Failure.wrongCall("give --learning-rate or --schedule, not both");
    }
    losses.check();
    loss = losses.given();
    StreamColumns.Need need =
        method.growsHoeffdingTrees() ? hoeffding.need(method, loss) : needOfLoss();
    boolean hasClasses = need == StreamColumns.Need.CLASSES || !method.growsHoeffdingTrees();
    StreamingLearner unused =
        build(Schema.of(Math.max(1, Objects.requireNonNullElse(subspace, 1))), hasClasses);
    return need;
  }

  private StreamColumns.Need needOfLoss() {
    if (loss == null) {
      return method.isArtmap() ? StreamColumns.Need.CLASSES : StreamColumns.Need.EITHER;
    }
    return switch (loss.name()) {
      case "logistic", "multi-label" -> StreamColumns.Need.TWO_CLASSES;
      case "softmax", "focal" -> StreamColumns.Need.CLASSES;
      default -> StreamColumns.Need.VALUES;
    };
  }

  StreamingLearner build(Schema features, boolean hasClasses) {
    Loss chosen = loss != null ? loss : hasClasses ? Loss.softmax() : Loss.squared();
    return Failure.checkingOptions(
        () ->
            switch (method) {
              case HOEFFDING -> configure(HoeffdingTree.builder(features), hasClasses).build();
              case ARF -> forest(features, hasClasses);
              case SGBT -> booster(features, chosen);
              case LINEAR -> linear(features, chosen);
              case SFAM, DEFAULT_ARTMAP, FUZZY_ARTMAP -> artmap(features);
            });
  }

  private HoeffdingTree.Builder configure(HoeffdingTree.Builder tree, boolean hasClasses) {
    ifGiven(maxDepth, tree::maxDepth);
    ifGiven(gracePeriod, tree::gracePeriod);
    ifGiven(confidence, tree::confidence);

    ifGiven(bins, tree::bins);
    ifGiven(maxMemory, size -> tree.maxBytes(MemorySize.parse(size)));
    return hoeffding.applyTo(tree, hasClasses, bins != null).seed(seed);
  }

  private StreamingLearner forest(Schema features, boolean hasClasses) {
    AdaptiveRandomForest.Builder forest =
        AdaptiveRandomForest.builder(features).tree(tree -> configure(tree, hasClasses));
    ifGiven(trees, forest::trees);
    ifGiven(subspace, forest::subspace);
    return forest.build();
  }

  private StreamingLearner booster(Schema features, Loss chosen) {
    StreamingBooster.Builder booster = StreamingBooster.builder(features).loss(chosen).seed(seed);
    ifGiven(trees, booster::steps);
    ifGiven(maxDepth, booster::maxDepth);
    ifGiven(gracePeriod, booster::gracePeriod);
    ifGiven(confidence, booster::confidence);
    ifGiven(bins, booster::bins);
    ifGiven(featureShare, booster::featureShare);
    ifGiven(maxMemory, size -> booster.maxBytes(MemorySize.parse(size)));
    ifGiven(learningRate, booster::learningRate);
    ifGiven(schedule, text -> booster.schedule(Schedules.parse(text)));
    ifGiven(l2, booster::l2);
    return booster.build();
  }

  private StreamingLearner linear(Schema features, Loss chosen) {
    LinearLearner.Builder linear = LinearLearner.builder(features).loss(chosen);
    ifGiven(learningRate, linear::learningRate);
    ifGiven(schedule, text -> linear.schedule(Schedules.parse(text)));
    ifGiven(l2, linear::l2);
    return linear.build();
  }

  private StreamingLearner artmap(Schema features) {
    for (int feature = 0; feature < features.featureCount(); feature++) {
      if (features.isCategorical(feature)) {
        throw Failure.badInput(
            "%s holds labels, and --learner %s takes only numbers; convert or --ignore it"
                .formatted(RowChecks.nameOf(features, feature), method));
      }
    }
    Art.Builder builder = art.builder(ArtMethod.valueOf(method.name()));
    ifGiven(learningRate, builder::learningRate);
    return builder.build().newClassifier(features);
  }
}
