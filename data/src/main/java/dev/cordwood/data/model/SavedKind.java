package dev.cordwood.data.model;

import static dev.cordwood.data.support.OptionalLibrary.LEARNERS;
import static dev.cordwood.data.support.OptionalLibrary.TRAINER;

import dev.cordwood.data.support.OptionalLibrary;
import java.util.Optional;
import java.util.stream.Stream;

/// Every kind of thing that is saved in the learners' envelope. A new `StateFormat` needs a
/// constant here, and the compiler then asks how [SavedLearners] opens it and which commands take
/// it.
public enum SavedKind {
  STREAM_CHECKPOINT("stream-checkpoint", TRAINER),
  TEST_THEN_TRAIN("test-then-train", TRAINER),
  HOEFFDING_TREE("hoeffding-tree", TRAINER),
  ADAPTIVE_RANDOM_FOREST("adaptive-random-forest", TRAINER),
  STREAMING_BOOSTER("streaming-booster", TRAINER),
  LINEAR_LEARNER("linear-learner", TRAINER),
  RUNNING_METRIC("running-metric", TRAINER),
  ADWIN("adwin", TRAINER),
  PAGE_HINKLEY("page-hinkley", TRAINER),
  INCREMENTAL_TREE("incremental-tree", TRAINER),
  INCREMENTAL_ROWS("incremental-rows", TRAINER),
  TUNING_STUDY("tuning-study", TRAINER),
  FOURIER_SVM("fourier-svm", LEARNERS),
  REPTILE_NETWORK("reptile-network", LEARNERS),
  ART_CLASSIFIER("art-classifier", LEARNERS),
  ART_CLUSTERER("art-clusterer", LEARNERS),
  ART2A("art2a", LEARNERS),
  ODAC("odac", LEARNERS),
  CHRISTOFFEL("christoffel", LEARNERS),
  FEDART("fedart", LEARNERS),
  FEDART_UNITS("fedart-units", LEARNERS),
  TERM_SELECTION("term-selection", LEARNERS);

  private final String id;
  private final OptionalLibrary library;

  SavedKind(String id, OptionalLibrary library) {
    this.id = id;
    this.library = library;
  }

  /// The kind with a `StateFormat.kind`; empty for one of a later release.
  public static Optional<SavedKind> withId(String id) {
    return Stream.of(values()).filter(kind -> kind.id.equals(id)).findFirst();
  }

  public String id() {
    return id;
  }

  void requireLibrary() {
    library.require("a saved " + id);
  }
}
