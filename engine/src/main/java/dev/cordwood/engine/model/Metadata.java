package dev.cordwood.engine.model;

import dev.cordwood.engine.Task;
import dev.cordwood.kernels.layout.Arithmetic;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/// All of a model that is not its trees.
///
/// @param source the library that trained it, with its version where the file gives one
/// @param features the input
/// @param objective the meaning of the output
/// @param arithmetic the rules of comparing and adding
/// @param baseMargins the starting margin of each output
/// @param bestRounds the rounds that early stopping found best, or 0
/// @param attributes free text that does not change the scores, such as training settings
/// @param interval the calibrated prediction interval, if any
/// @param stages what a pipeline does around the trees
public record Metadata(
    String source,
    Features features,
    Objective objective,
    Arithmetic arithmetic,
    List<Double> baseMargins,
    int bestRounds,
    Map<String, String> attributes,
    Optional<Interval> interval,
    Stages stages) {

  /// The attribute in which Cordwood's trainers say, as JSON, how they made the model.
  public static final String PROVENANCE = "cordwood_provenance";

  /// The attribute that lists, between commas, the quantile that each of several outputs predicts.
  public static final String QUANTILES = "cordwood_quantiles";

  /// The source of a model whose file has neither objective nor base score.
  public static final String XGBOOST_DUMP = "XGBoost dump";

  public static final String RANKLIB = "RankLib";

  private static final Pattern DECIMAL = Pattern.compile("\\d\\.\\d+(E-\\d+)?");

  public Metadata(
      String source,
      Features features,
      Objective objective,
      Arithmetic arithmetic,
      List<Double> baseMargins,
      int bestRounds,
      Map<String, String> attributes) {
    this(
        source,
        features,
        objective,
        arithmetic,
        baseMargins,
        bestRounds,
        attributes,
        Optional.empty(),
        Stages.NONE);
  }

  public Metadata {
    baseMargins = List.copyOf(baseMargins);
    attributes = Collections.unmodifiableMap(new TreeMap<>(attributes));
    if (Limits.check(baseMargins.size(), Limits.MAX_OUTPUTS, "outputs") == 0) {
      throw Refusal.damaged("it has no outputs");
    }
    stages.requireFit(features.count(), baseMargins.size());
    int scores = stages.scores().isEmpty() ? baseMargins.size() : stages.scores().size();
    if (!stages.scores().isEmpty()
        && (objective.aggregate() != Aggregate.SUM || interval.isPresent())) {
      throw Refusal.damaged("it has steps after trees that are not simply added");
    }
    int classCount = objective.classCount(scores);
    if (!objective.classes().isEmpty() && objective.classes().size() != classCount) {
      throw Refusal.damaged(
          "it has " + objective.classes().size() + " names for " + classCount + " classes");
    }
    if (objective.pairing() != Pairing.NONE && (scores != 1 || classCount != 2)) {
      throw Refusal.damaged("it pairs scores without being a classifier of two classes");
    }
    if (interval.isPresent()
        && (baseMargins.size() != 1 || objective.decision() != DecisionRule.REGRESSION)) {
      throw Refusal.damaged("it has an interval without being a regression of one output");
    }
    if (interval.flatMap(Interval::spread).stream()
        .anyMatch(spread -> spread.columns().length() > features.count())) {
      throw Refusal.damaged("its interval reads a feature that it does not have");
    }
    Limits.check(bestRounds, Integer.MAX_VALUE, "best rounds");
  }

  public Metadata withFeatures(Features features) {
    return withPipeline(features, objective, stages);
  }

  public Metadata withObjective(Objective objective) {
    return withPipeline(features, objective, stages);
  }

  public Metadata withAttributes(Map<String, String> attributes) {
    return with(features, objective, attributes, stages);
  }

  /// The same trees, as part of a pipeline.
  public Metadata withPipeline(Features features, Objective objective, Stages stages) {
    return with(features, objective, attributes, stages);
  }

  private Metadata with(
      Features features, Objective objective, Map<String, String> attributes, Stages stages) {
    return new Metadata(
        source,
        features,
        objective,
        arithmetic,
        baseMargins,
        bestRounds,
        attributes,
        interval,
        stages);
  }

  /// Whether it scores otherwise than a forest that never was a pipeline can.
  public boolean needsPipeline() {
    return !stages.isEmpty() || !features.unseenApart().isEmpty();
  }

  /// The quantile that each output predicts, if Cordwood trained it for several; or else none.
  public List<Double> quantiles() {
    String[] listed = attributes.getOrDefault(QUANTILES, "").split(",", -1);
    return listed.length == outputCount()
            && Arrays.stream(listed).allMatch(DECIMAL.asMatchPredicate())
        ? Arrays.stream(listed).map(Double::valueOf).toList()
        : List.of();
  }

  /// Whether its scores are functions of the margins alone, and its trees read a row as it is.
  public boolean needsOnlyMargins() {
    return stages.beforeTrees().isEmpty()
        && features.unseenApart().isEmpty()
        && Stages.columnsOf(stages.afterTrees()).isEmpty();
  }

  /// An isotonic curve is fitted to the margins of some rounds, and means nothing for others.
  ///
  /// @throws IllegalArgumentException if the model has one, and these are other rounds
  public void requireCalibratedFor(int rounds, int defaultRounds) {
    if (rounds != defaultRounds
        && stages.steps().stream().anyMatch(step -> step.name().equals(ClassScores.ISOTONIC))) {
      throw new IllegalArgumentException(
          "the model's isotonic calibration holds only for its default "
              + defaultRounds
              + " rounds");
    }
  }

  public boolean isFromCordwood() {
    return source.equals("Cordwood");
  }

  public boolean isFromXgboost() {
    return source.startsWith("XGBoost");
  }

  /// Whether it cannot be scored until its user supplies that.
  public boolean lacksBaseScore() {
    return source.equals(XGBOOST_DUMP) && baseMargins.getFirst().isNaN();
  }

  /// Whether its file shows only the positions that its splits use, and not how long a row is.
  public boolean mayLackLastFeatures() {
    return (source.equals(XGBOOST_DUMP) || source.equals(RANKLIB)) && features.names().isEmpty();
  }

  /// An offset needs a margin that is the sum of the trees.
  public boolean takesOffsets() {
    return objective.aggregate() == Aggregate.SUM && stages.scores().isEmpty();
  }

  /// XGBoost's `base_margin` takes the place of the base score. Elsewhere an offset adds to it.
  public boolean offsetsReplaceBase() {
    return isFromXgboost();
  }

  public int outputCount() {
    return baseMargins.size();
  }

  /// The values that enter the link: the margins, or what a pipeline makes of them.
  public int scoreCount() {
    return stages.scores().isEmpty() ? outputCount() : stages.scores().size();
  }

  /// Not so where a pipeline draws its label from one bare score, as an isolation forest does.
  public boolean predictsProbabilities() {
    boolean isBareScore =
        !stages.labels().isEmpty()
            && scoreCount() == 1
            && objective.link() == Link.IDENTITY
            && objective.pairing() == Pairing.NONE;
    return objective.predictsProbabilities() && !isBareScore;
  }

  public Task task() {
    return switch (objective.decision()) {
      case REGRESSION -> Task.REGRESSION;
      case MULTICLASS -> Task.CLASSIFICATION;
      case BINARY, BINARY_LOGIT -> scoreCount() == 1 ? Task.CLASSIFICATION : Task.MULTILABEL;
    };
  }

  /// How many classes a label chooses among; 0 when it is not one class.
  public int classCount() {
    return objective.classCount(scoreCount());
  }

  /// The outputs that have SHAP values. A class that CatBoost was told of but never saw has the
  /// margin minus infinity for every row, and so nothing to explain.
  public int[] explainedOutputs() {
    int[] seen =
        IntStream.range(0, outputCount())
            .filter(output -> baseMargins.get(output) != Double.NEGATIVE_INFINITY)
            .toArray();
    return seen.length > 0 ? seen : IntStream.range(0, outputCount()).toArray();
  }
}
