package dev.cordwood.data.model;

import dev.cordwood.data.model.LearnerPredictor.Scores;
import dev.cordwood.data.stream.StreamCheckpoint;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.learners.art.ArtClassifier;
import dev.cordwood.learners.art.ArtClusterer;
import dev.cordwood.learners.art2a.Art2aResult;
import dev.cordwood.learners.christoffel.ChristoffelDetector;
import dev.cordwood.learners.fedart.FedArt;
import dev.cordwood.learners.reptile.ReptileNetwork;
import dev.cordwood.learners.svm.FourierSvm;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.state.StateFormat;
import dev.cordwood.trainer.stream.AdaptiveRandomForest;
import dev.cordwood.trainer.stream.HoeffdingTree;
import dev.cordwood.trainer.stream.LinearLearner;
import dev.cordwood.trainer.stream.StreamingBooster;
import dev.cordwood.trainer.stream.StreamingLearner;
import dev.cordwood.trainer.stream.common.SavedRun;
import java.nio.file.Path;
import java.util.function.ToDoubleFunction;

/// Opens each [SavedKind] that predicts.
public final class SavedLearners {
  private SavedLearners() {}

  public static LearnerPredictor of(FourierSvm svm) {
    return new LearnerPredictor(
        svm.schema(), svm.classCount(), false, svm::predict, Scores.MARGINS, svm::margins);
  }

  public static LearnerPredictor of(ReptileNetwork network) {
    return new LearnerPredictor(
        network.schema(),
        network.classCount(),
        false,
        network::predict,
        network.classCount() == 0 ? Scores.NONE : Scores.PROBABILITIES,
        network::probabilities);
  }

  static LearnerPredictor load(Path file) {
    return StateFormat.readFile(file, SavedLearners::fromBytes);
  }

  private static LearnerPredictor fromBytes(byte[] saved) {
    String id = StateFormat.kindOf(saved);
    SavedKind kind =
        SavedKind.withId(id)
            .orElseThrow(() -> refusal(id, "this release does not know; upgrade Cordwood"));
    kind.requireLibrary();
    return switch (kind) {
      case STREAM_CHECKPOINT -> of(StreamCheckpoint.fromBytes(saved));
      case TEST_THEN_TRAIN -> fromBytes(SavedRun.fromBytes(saved).learner());
      case HOEFFDING_TREE -> of(HoeffdingTree.fromBytes(saved));
      case ADAPTIVE_RANDOM_FOREST -> of(AdaptiveRandomForest.fromBytes(saved));
      case STREAMING_BOOSTER -> of(StreamingBooster.fromBytes(saved));
      case LINEAR_LEARNER -> of(LinearLearner.fromBytes(saved));
      case FOURIER_SVM -> of(FourierSvm.fromBytes(saved));
      case REPTILE_NETWORK -> of(ReptileNetwork.fromBytes(saved));
      case ART_CLASSIFIER -> {
        ArtClassifier classifier = ArtClassifier.fromBytes(saved);
        requireLearned(classifier.rowCount());
        yield withoutScores(classifier.schema(), classifier.classCount(), classifier::predict);
      }
      case ART_CLUSTERER -> {
        ArtClusterer clusterer = ArtClusterer.fromBytes(saved);
        requireLearned(clusterer.rowCount());
        yield withoutScores(clusterer.schema(), 0, clusterer::predict);
      }
      case ART2A -> {
        Art2aResult clusters = Art2aResult.fromBytes(saved);
        yield withoutScores(clusters.schema(), 0, clusters::predict);
      }
      case CHRISTOFFEL -> {
        ChristoffelDetector detector = ChristoffelDetector.fromBytes(saved);
        yield withoutScores(detector.schema(), 0, detector::score);
      }
      case FEDART -> {
        FedArt classifier = FedArt.fromBytes(saved);
        requireLearned(classifier.codeCount());
        yield withoutScores(
            classifier.schema(), classifier.schema().classNames().size(), classifier::predict);
      }
      case RUNNING_METRIC,
          ADWIN,
          PAGE_HINKLEY,
          INCREMENTAL_TREE,
          INCREMENTAL_ROWS,
          TUNING_STUDY,
          ODAC,
          FEDART_UNITS,
          TERM_SELECTION ->
          throw refusal(id, "predicts nothing for a row");
    };
  }

  public static LearnerPredictor of(StreamingLearner learner) {
    requireLearned(learner.rowCount());
    return new LearnerPredictor(
        learner.schema(),
        learner.classCount(),
        true,
        learner::predict,
        learner.classCount() == 0 ? Scores.NONE : Scores.PROBABILITIES,
        learner::probabilities);
  }

  /// The run's learner, with the labels and classes that its stream has shown.
  private static LearnerPredictor of(StreamCheckpoint checkpoint) {
    LearnerPredictor learner = fromBytes(checkpoint.run());
    int classCount = learner.classCount();
    Schema named = checkpoint.layout().named(classCount);
    if (!checkpoint.layout().swapsClasses(classCount)) {
      return new LearnerPredictor(
          named,
          classCount,
          learner.takesMissing(),
          learner.prediction(),
          learner.scoreKind(),
          learner.scores());
    }
    return new LearnerPredictor(
        named.withClasses(named.classNames().reversed()),
        classCount,
        learner.takesMissing(),
        row -> 1 - learner.prediction().applyAsDouble(row),
        learner.scoreKind(),
        row -> {
          double[] chances = learner.scores().apply(row);
          return new double[] {chances[1], chances[0]};
        });
  }

  private static LearnerPredictor withoutScores(
      Schema schema, int classCount, ToDoubleFunction<double[]> prediction) {
    return new LearnerPredictor(
        schema, classCount, false, prediction, Scores.NONE, unused -> new double[0]);
  }

  private static void requireLearned(long count) {
    if (count == 0) {
      throw new DataException("the learner was saved before its first row");
    }
  }

  private static DataException refusal(String id, String reason) {
    return new DataException(
        "it holds a learner of the kind " + Refusal.quote(id) + ", which " + reason);
  }
}
