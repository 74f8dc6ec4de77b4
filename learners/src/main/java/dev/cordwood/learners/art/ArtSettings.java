package dev.cordwood.learners.art;

import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.state.StoredIds;
import dev.cordwood.trainer.support.Checks;
import java.util.Map;
import java.util.stream.DoubleStream;

/// The settings of a network, as [Art.Builder] describes them. Those that the method does not use
/// keep their defaults.
record ArtSettings(
    ArtMethod method,
    double vigilance,
    double lowerVigilance,
    double choice,
    double learningRate,
    double gamma,
    double referenceGamma,
    double matchTracking,
    Linkage linkage,
    boolean uncommitted) {
  private static final StoredIds<ArtMethod> METHODS =
      new StoredIds<>(
          Map.of(
              ArtMethod.FUZZY_ART, "FUZZY_ART",
              ArtMethod.GAMMA_FUZZY_ART, "GAMMA_FUZZY_ART",
              ArtMethod.DVFA, "DVFA",
              ArtMethod.DDVFA, "DDVFA",
              ArtMethod.SFAM, "SFAM",
              ArtMethod.DEFAULT_ARTMAP, "DEFAULT_ARTMAP",
              ArtMethod.FUZZY_ARTMAP, "FUZZY_ARTMAP"));
  private static final StoredIds<Linkage> LINKAGES =
      new StoredIds<>(
          Map.of(
              Linkage.SINGLE, "SINGLE",
              Linkage.COMPLETE, "COMPLETE",
              Linkage.AVERAGE, "AVERAGE",
              Linkage.MEDIAN, "MEDIAN",
              Linkage.WEIGHTED, "WEIGHTED",
              Linkage.CENTROID, "CENTROID"));

  ArtSettings {
    requireWithin("the vigilance", vigilance, 1, "1");
    requireWithin(
        "the lower vigilance", lowerVigilance, vigilance, "the vigilance (" + vigilance + ")");
    if (method == ArtMethod.DEFAULT_ARTMAP) {
      Checks.inside("the choice parameter", choice, 0, 1);
    }
    Checks.positive("the choice parameter", choice);
    Checks.share("the learning rate", learningRate);
    if (!(gamma >= 1 && Double.isFinite(gamma))) {
      throw new IllegalArgumentException("gamma must be a finite number from 1 up, not " + gamma);
    }
    requireWithin("the reference gamma", referenceGamma, gamma, "gamma (" + gamma + ")");
    Checks.inside("the match tracking step", matchTracking, 0, 1);
  }

  static ArtSettings read(StateReader in) {
    return new ArtSettings(
        in.readEnum(METHODS),
        in.readDouble(),
        in.readDouble(),
        in.readDouble(),
        in.readDouble(),
        in.readDouble(),
        in.readDouble(),
        in.readDouble(),
        in.readEnum(LINKAGES),
        in.readBoolean());
  }

  void write(StateWriter out) {
    out.writeEnum(METHODS, method);
    DoubleStream.of(
            vigilance, lowerVigilance, choice, learningRate, gamma, referenceGamma, matchTracking)
        .forEachOrdered(out::writeDouble);
    out.writeEnum(LINKAGES, linkage);
    out.writeBoolean(uncommitted);
  }

  /// The share of the way that a box moves towards a row: as far as `weight` steps would take it.
  double step(double weight) {
    return weight == 1 || learningRate == 1
        ? learningRate
        : 1 - StrictMath.pow(1 - learningRate, weight);
  }

  private static void requireWithin(String name, double value, double most, String mostName) {
    if (!(value >= 0 && value <= most)) {
      throw new IllegalArgumentException(
          name + " must be from 0 to " + mostName + ", not " + value);
    }
  }
}
