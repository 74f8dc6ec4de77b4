package dev.cordwood.cli;

import static dev.cordwood.cli.GivenOptions.ifGiven;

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
import dev.cordwood.trainer.stream.TreeLearner;
import dev.cordwood.trainer.support.RowChecks;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;

/// The options that choose a streaming learner and its settings.
final class StreamLearners {
  private static final String CHOICES =
      "hoeffding, arf, sgbt, linear, sfam, default-artmap or fuzzy-artmap";
  private static final List<String> OF_CLASS_TREES =
      List.of(
          "--max-depth",
          "--grace-period",
          "--confidence",
          "--bins",
          "--max-memory",
          "--seed",
          "--measure",
          "--numeric-splits",
          "--leaves",
          "--min-samples",
          "--max-samples");
  private static final List<String> OF_LOSSES =
      List.of("--loss", "--learning-rate", "--schedule", "--l2");

  private static final List<String> OF_ARTMAPS =
      List.of("--vigilance", "--choice", "--match-tracking", "--uncommitted", "--learning-rate");

  /// The options that each learner has a use for.
  private static final Map<String, List<String>> OPTIONS =
      Map.of(
          "hoeffding",
          OF_CLASS_TREES,
          "arf",
          join(OF_CLASS_TREES, "--trees", "--subspace"),
          "sgbt",
          join(
              OF_LOSSES,
              "--trees",
              "--max-depth",
              "--grace-period",
              "--confidence",
              "--bins",
              "--max-memory",
              "--seed",
              "--feature-share"),
          "linear",
          OF_LOSSES,
          "sfam",
          OF_ARTMAPS,
          "default-artmap",
          OF_ARTMAPS,
          "fuzzy-artmap",
          OF_ARTMAPS);

  @Option(names = "--learner", paramLabel = "NAME", description = CHOICES + ". Default: sgbt.")
  String name = "sgbt";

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
      names = "--measure",
      paramLabel = "NAME",
      description = "gini, information-gain or gain-ratio.")
  private @Nullable String measure;

  @Option(
      names = "--numeric-splits",
      paramLabel = "NAME",
      description = "gaussian, exact or binned. Default: gaussian.")
  private @Nullable String numericSplits;

  @Option(
      names = "--bins",
      paramLabel = "N",
      description = "For binned splits and sgbt. Default: 10 and 16.")
  private @Nullable Integer bins;

  @Option(
      names = "--leaves",
      paramLabel = "NAME",
      description = "majority, naive-bayes or adaptive-naive-bayes, the default.")
  private @Nullable String leaves;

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
      paramLabel = "MIB",
      description =
          "The cap for each tree, or for sgbt's histograms. Default: 4, 1 for arf, and 64.")
  private @Nullable Double maxMebibytes;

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
  private boolean growsTrees;

  /// Refuses wrong options before any data is read, and says what the target must be.
  StreamColumns.Need check(ParseResult given) {
    List<String> own = OPTIONS.get(name);
    if (own == null) {
      throw Failure.wrongCall("there is no learner '" + name + "'; choose " + CHOICES);
    }
    for (String option : OPTIONS.values().stream().flatMap(List::stream).sorted().toList()) {
      if (given.hasMatchedOption(option) && !own.contains(option)) {
        throw Failure.wrongCall(option + " does not apply to --learner " + name);
      }
    }
    if (learningRate != null && schedule != null) {
      throw Failure.wrongCall("give --learning-rate or --schedule, not both");
    }
    losses.check();
    loss = given.hasMatchedOption("--loss") ? losses.forSeveralTargets().loss() : null;
    growsTrees =
        build(Schema.of(Math.max(1, Objects.requireNonNullElse(subspace, 1))), true)
            instanceof TreeLearner;
    if (loss == null) {
      return own.contains("--loss") ? StreamColumns.Need.EITHER : StreamColumns.Need.CLASSES;
    }
    return switch (loss.name()) {
      case "logistic", "multi-label" -> StreamColumns.Need.TWO_CLASSES;
      case "softmax", "focal" -> StreamColumns.Need.CLASSES;
      default -> StreamColumns.Need.VALUES;
    };
  }

  boolean growsTrees() {
    return growsTrees;
  }

  /// An ARTMAP takes neither labels nor gaps, and gives no probabilities.
  boolean isArtmap() {
    return OF_ARTMAPS.equals(OPTIONS.get(name));
  }

  StreamingLearner build(Schema features, boolean hasClasses) {
    Loss chosen = loss != null ? loss : hasClasses ? Loss.softmax() : Loss.squared();
    return Failure.checkingOptions(
        () ->
            switch (name) {
              case "hoeffding" -> configure(HoeffdingTree.builder(features)).build();
              case "arf" -> forest(features);
              case "sgbt" -> booster(features, chosen);
              case "linear" -> linear(features, chosen);
              case "sfam" -> artmap(features, ArtMethod.SFAM);
              case "default-artmap" -> artmap(features, ArtMethod.DEFAULT_ARTMAP);
              default -> artmap(features, ArtMethod.FUZZY_ARTMAP);
            });
  }

  private HoeffdingTree.Builder configure(HoeffdingTree.Builder tree) {
    ifGiven(maxDepth, tree::maxDepth);
    ifGiven(gracePeriod, tree::gracePeriod);
    ifGiven(confidence, tree::confidence);
    ifGiven(minSamples, tree::minSamples);
    ifGiven(maxSamples, tree::maxSamples);
    ifGiven(bins, tree::bins);
    ifGiven(maxMebibytes, cap -> tree.maxBytes(bytes(cap)));
    ifGiven(measure, text -> tree.measure(constant(SplitMeasure.class, "--measure", text)));
    ifGiven(leaves, text -> tree.leaves(constant(HoeffdingTree.Leaves.class, "--leaves", text)));
    ifGiven(
        numericSplits,
        text ->
            tree.numericSplits(
                constant(HoeffdingTree.NumericSplits.class, "--numeric-splits", text)));
    if (bins != null && !"binned".equalsIgnoreCase(numericSplits)) {
      throw Failure.wrongCall("--bins needs --numeric-splits binned");
    }
    return tree.seed(seed);
  }

  private StreamingLearner forest(Schema features) {
    AdaptiveRandomForest.Builder forest =
        AdaptiveRandomForest.builder(features).tree(this::configure);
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
    ifGiven(maxMebibytes, cap -> booster.maxBytes(bytes(cap)));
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

  private StreamingLearner artmap(Schema features, ArtMethod method) {
    for (int feature = 0; feature < features.featureCount(); feature++) {
      if (features.isCategorical(feature)) {
        throw Failure.badInput(
            "%s holds labels, and --learner %s takes only numbers; convert or --ignore it"
                .formatted(RowChecks.nameOf(features, feature), name));
      }
    }
    Art.Builder builder = art.builder(method);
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
    } catch (NumberFormatException _) {
      // The message below says what is expected.
    }
    throw Failure.wrongCall(
        "--schedule takes linear, exponential, cosine or plateau, then two rates and a number of rows, such as cosine,0.1,0.03,5000");
  }

  private static <E extends Enum<E>> E constant(Class<E> type, String option, String text) {
    Map<String, E> byName = new LinkedHashMap<>();
    for (E each : type.getEnumConstants()) {
      byName.put(each.name().toLowerCase(Locale.ROOT).replace('_', '-'), each);
    }
    E found = byName.get(text.toLowerCase(Locale.ROOT));
    if (found == null) {
      throw Failure.wrongCall(
          option + " takes " + String.join(", ", byName.keySet()) + ", not '" + text + "'");
    }
    return found;
  }

  private static long bytes(double mebibytes) {
    return (long) (mebibytes * (1 << 20));
  }

  private static List<String> join(List<String> some, String... more) {
    return Stream.concat(some.stream(), Stream.of(more)).toList();
  }
}
