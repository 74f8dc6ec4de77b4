package dev.cordwood.cli.tables;

import dev.cordwood.cli.common.EarlyModel;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.HelpSection;
import dev.cordwood.cli.common.SavedKinds;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.data.model.AnyPredictor;
import dev.cordwood.data.model.ForestPredictor;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.io.LearnerMagic;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/// The options that supply what a forest's file lacks.
@HelpSection("What the model's file may lack")
public final class ModelOptions {
  @Option(
      names = "--missing",
      paramLabel = "VALUE",
      description =
          "A number that marks a missing value, such as -999; or nan for none. Default: the model's.")
  private @Nullable String missing;

  @Option(
      names = "--labelled",
      paramLabel = "COLUMNS",
      split = ",",
      description =
          "The features, by name or from 1, that own a LightGBM file's label lists: those of pandas' category type.")
  private List<String> labelled = List.of();

  @Option(
      names = "--feature-names",
      paramLabel = "NAMES",
      split = ",",
      description = "A name for each of the model's features, in order.")
  private List<String> featureNames = List.of();

  @Option(
      names = "--class-names",
      paramLabel = "NAMES",
      split = ",",
      description = "A name for each of the model's classes, in order.")
  private List<String> classNames = List.of();

  @Option(
      names = "--base-score",
      paramLabel = "X",
      split = ",",
      description =
          "The base_score of an XGBoost dump, which lacks it; for several classes, one for each.")
  private List<Double> baseScores = List.of();

  @Option(
      names = "--objective",
      paramLabel = "NAME",
      description =
          "The objective of an XGBoost dump, such as binary:logistic. Default: none, which gives margins.")
  private @Nullable String objective;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  /// Takes over the forest, and closes it if the options do not suit it.
  public Forest amend(Forest loaded) {
    try {
      return Failure.checkingOptions(() -> amended(loaded));
    } catch (RuntimeException unsuitable) {
      loaded.close();
      throw unsuitable;
    }
  }

  /// Loads a forest with what it lacks, or a saved learner that the command takes.
  public AnyPredictor load(Path model, String command) {
    if (!LearnerMagic.starts(model)) {
      return new ForestPredictor(amend(EarlyModel.load(model)), true);
    }
    requireNone();
    return (AnyPredictor) SavedKinds.loadLearner(model, command);
  }

  private void requireNone() {
    if (missing != null
        || objective != null
        || !baseScores.isEmpty()
        || !labelled.isEmpty()
        || !featureNames.isEmpty()
        || !classNames.isEmpty()) {
      throw Failure.wrongCall(
          "--base-score, --objective, --missing, --labelled, --feature-names and --class-names apply to forests only");
    }
  }

  private Forest amended(Forest loaded) {
    Forest whole = withBaseScore(loaded);
    Forest named = featureNames.isEmpty() ? whole : whole.withFeatureNames(featureNames);
    Forest forest = classNames.isEmpty() ? named : named.withClassNames(classNames);
    forest = missing == null ? forest : forest.withMissingValue(marker(missing));
    return labelled.isEmpty()
        ? forest
        : forest.withLabelledColumns(labelled.stream().map(each -> feature(named, each)).toList());
  }

  private Forest withBaseScore(Forest loaded) {
    double[] scores = baseScores.stream().mapToDouble(Double::doubleValue).toArray();
    if (objective != null) {
      if (scores.length == 0) {
        throw Failure.wrongCall("--objective needs --base-score too");
      }
      return loaded.withBaseScore(objective, scores);
    }
    if (scores.length == 0) {
      return loaded;
    }
    Forest forest = loaded.withBaseScore(scores);
    if (forest.objective().equals("unknown")) {
      Streams.warn(
          command.commandLine().getErr(),
          "a dump does not name its objective, so the predictions are the base score plus the"
              + " leaves; if it has a link function, as binary:logistic has, add --objective");
    }
    return forest;
  }

  private static double marker(String text) {
    if (text.matches("(?i)[+-]?inf(inity)?")) {
      return text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    if (text.equalsIgnoreCase("nan")) {
      return Double.NaN;
    }
    if (!text.matches("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?")) {
      throw Failure.wrongCall("--missing takes a number or nan, not '" + text + "'");
    }
    return Double.parseDouble(text);
  }

  /// The model's own spelling of a feature that is named as in a table, or numbered.
  private static String feature(Forest forest, String given) {
    List<String> names = forest.featureNames();
    if (names.contains(given)) {
      return given;
    }
    if (given.matches("[1-9]\\d{0,8}") && Integer.parseInt(given) <= forest.featureCount()) {
      return forest.featureName(Integer.parseInt(given) - 1);
    }
    return names.stream()
        .filter(given.replace(' ', '_')::equalsIgnoreCase)
        .findFirst()
        .orElse(given);
  }
}
