package dev.cordwood.cli.common;

import dev.cordwood.data.Predictor;
import dev.cordwood.data.model.SavedKind;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.io.LearnerMagic;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.state.StateFormat;
import java.nio.file.Path;
import java.util.List;

/// Says what a saved learner is and what takes it, for a command that was given the wrong file.
public final class SavedKinds {
  private SavedKinds() {}

  /// Loads a model for a command that works on forests only.
  public static Forest loadForest(Path model, String command) {
    if (LearnerMagic.starts(model)) {
      throw new DataException(model + ": " + notFor(command, kindIn(model)).getMessage());
    }
    return EarlyModel.load(model);
  }

  /// Loads a saved learner, if the command takes its kind.
  public static Predictor loadLearner(Path model, String command) {
    String kind = kindIn(model);
    if (!commandsFor(kind).contains(command)) {
      throw new DataException(model + ": " + notFor(command, kind).getMessage());
    }
    return Predictor.load(model);
  }

  public static String kindIn(Path learner) {
    return StateFormat.readFile(learner, StateFormat::kindOf);
  }

  public static DataException notFor(String command, String kind) {
    return new DataException(
        "it holds a learner of the kind %s, which '%s' does not take; it is for %s"
            .formatted(Refusal.quote(kind), command, takers(kind)));
  }

  /// Such as `'score' and 'evaluate'`.
  public static String takers(String kind) {
    List<String> commands = commandsFor(kind).stream().map(each -> "'" + each + "'").toList();
    return commands.isEmpty() ? "the Java library" : Choices.list(commands, "and");
  }

  private static List<String> commandsFor(String kind) {
    return switch (SavedKind.withId(kind).orElse(null)) {
      case STREAM_CHECKPOINT -> List.of("score", "evaluate", "stream --checkpoint");
      case TEST_THEN_TRAIN,
          HOEFFDING_TREE,
          ADAPTIVE_RANDOM_FOREST,
          STREAMING_BOOSTER,
          FOURIER_SVM ->
          List.of("score", "evaluate");
      case LINEAR_LEARNER -> List.of("score", "evaluate", "soup");
      case REPTILE_NETWORK -> List.of("score", "evaluate", "adapt", "soup");
      case ART_CLASSIFIER -> List.of("score", "evaluate", "cluster --model");
      case ART_CLUSTERER, ART2A, ODAC -> List.of("cluster --model");
      case CHRISTOFFEL -> List.of("outliers", "score --novelty");
      case FEDART, FEDART_UNITS -> List.of("federate");
      case TUNING_STUDY -> List.of("tune --checkpoint");
      case TERM_SELECTION -> List.of("terms");
      case RUNNING_METRIC, ADWIN, PAGE_HINKLEY, INCREMENTAL_TREE, INCREMENTAL_ROWS -> List.of();
      case null -> List.of();
    };
  }
}
