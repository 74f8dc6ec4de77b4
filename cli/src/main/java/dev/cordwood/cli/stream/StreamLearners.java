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
import dev.cordwood.trainer.SplitMeasure;
import dev.cordwood.trainer.stream.AdaptiveRandomForest;
import dev.cordwood.trainer.stream.HoeffdingTree;
import dev.cordwood.trainer.stream.LinearLearner;
import dev.cordwood.trainer.stream.RateSchedule;
import dev.cordwood.trainer.stream.StreamingBooster;
import dev.cordwood.trainer.stream.StreamingLearner;
import dev.cordwood.trainer.support.RowChecks;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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
      names = "--min-samples",
      paramLabel = "N",
      description = "A leaf needs more than this to split. Default: 20.")
  private @Nullable Integer minSamples;

  @Option(
      names = "--max-samples",
      paramLabel = "N",
      description = "A leaf with more splits without being sure. Default: no limit.")
  private @Nullable Integer maxSamples;

  @Option(
      names = "--split-measure",
      paramLabel = "MEASURE",
      description = "gini, information-gain or gain-ratio.")
  private @Nullable SplitMeasure measure;

  @Option(
      names = "--numeric-splits",
      paramLabel = "SPLITS",
      description = "gaussian, exact or binned. Default: gaussian.")
  private HoeffdingTree.@Nullable NumericSplits numericSplits;

  @Option(
      names = "--bins",
      paramLabel = "N",
      description =
          "For binned splits, sgbt, and the other trees of values. Default: 10, 16 and 32.")
  private @Nullable Integer bins;

  @Option(
      names = "--leaves",
      paramLabel = "LEAVES",
      description = "majority, naive-bayes or adaptive-naive-bayes, the default.")
  private HoeffdingTree.@Nullable Leaves leaves;

  @Option(
      names = "--no-tree-wide-bayes",
      description = "Let only each leaf's own naive Bayes model predict, as in MOA and River.")
  private boolean noTreeWideBayes;

  @Option(
      names = "--linear-leaves",
      description = "For values: give each leaf a linear model. A snapshot has only their means.")
  private boolean linearLeaves;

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
    StreamColumns.Need need = method.growsHoeffdingTrees() ? needOfTrees() : needOfLoss();
    boolean hasClasses = need == StreamColumns.Need.CLASSES || !method.growsHoeffdingTrees();
    StreamingLearner unused =
        build(Schema.of(Math.max(1, Objects.requireNonNullElse(subspace, 1))), hasClasses);
    return need;
  }

  /// An option that suits only classes, or only values, settles it as a loss does.
  private StreamColumns.Need needOfTrees() {
    String named = loss == null ? "" : loss.name();
    if (!List.of("", "squared", "softmax").contains(named)) {
      throw Failure.wrongCall(
          "--learner %s takes --loss squared for values or softmax for classes; for %s, use --learner sgbt"
              .formatted(method, named));
    }
    boolean forValues = named.equals("squared") || linearLeaves;
    boolean forClasses =
        named.equals("softmax")
            || measure != null
            || numericSplits != null
            || leaves != null
            || noTreeWideBayes;
    if (forValues && forClasses) {
      throw Failure.wrongCall(
          "--loss squared and --linear-leaves are for values, and do not go with --loss softmax, --split-measure, --numeric-splits, --leaves or --no-tree-wide-bayes, which are for classes");
    }
    return forValues
        ? StreamColumns.Need.VALUES
        : forClasses ? StreamColumns.Need.CLASSES : StreamColumns.Need.CLASSES_IF_WHOLE;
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
    ifGiven(minSamples, tree::minSamples);
    ifGiven(maxSamples, tree::maxSamples);
    ifGiven(bins, tree::bins);
    ifGiven(maxMemory, size -> tree.maxBytes(MemorySize.parse(size)));
    ifGiven(measure, tree::splitMeasure);
    ifGiven(leaves, tree::leaves);
    ifGiven(numericSplits, tree::numericSplits);
    if (noTreeWideBayes) {
      tree.treeWideBayes(false);
    }
    if (hasClasses && bins != null && numericSplits != HoeffdingTree.NumericSplits.BINNED) {
      throw Failure.wrongCall("--bins needs --numeric-splits binned");
    }
    return tree.regression(!hasClasses).linearLeaves(linearLeaves).seed(seed);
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
    ifGiven(schedule, text -> booster.schedule(parseSchedule(text)));
    ifGiven(l2, booster::l2);
    return booster.build();
  }

  private StreamingLearner linear(Schema features, Loss chosen) {
    LinearLearner.Builder linear = LinearLearner.builder(features).loss(chosen);
    ifGiven(learningRate, linear::learningRate);
    ifGiven(schedule, text -> linear.schedule(parseSchedule(text)));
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

  private static RateSchedule parseSchedule(String text) {
    Matcher parts =
        Pattern.compile("(linear|exponential|cosine|plateau),([\\d.eE-]+),([\\d.eE-]+),(\\d{1,18})")
            .matcher(text);
    try {
      if (parts.matches()) {
        double first = Double.parseDouble(parts.group(2));
        double last = Double.parseDouble(parts.group(3));
        long rows = Long.parseLong(parts.group(4));
        return switch (parts.group(1)) {
          case "linear" -> RateSchedule.linear(first, last, rows);
          case "exponential" -> RateSchedule.exponential(first, last, rows);
          case "cosine" -> RateSchedule.cosine(first, last, rows);
          default -> RateSchedule.plateau(first, last, rows);
        };
      }
    } catch (NumberFormatException e) {
      // The message below says what is expected.
    }
    throw Failure.wrongCall(
        "--schedule takes linear, exponential, cosine or plateau, then two rates and a number of rows, such as cosine,0.1,0.03,5000");
  }
}
