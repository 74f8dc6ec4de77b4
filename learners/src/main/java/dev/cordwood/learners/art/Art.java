package dev.cordwood.learners.art;

import dev.cordwood.trainer.Schema;
import org.jspecify.annotations.Nullable;

/// The immutable settings of an adaptive resonance network, which make any number of learners.
///
/// ```java
/// ArtClusterer clusterer = Art.builder(ArtMethod.DDVFA).build().newClusterer(Schema.of(4));
/// int[] clusters = clusterer.learnAll(rows, 1);
/// ```
///
/// A learner needs no ranges beforehand. It widens them to hold each row that it learns, and its
/// boxes keep their places in the features' own units.
public final class Art {
  /// Stands for no cluster or no class.
  public static final int NONE = -1;

  private final ArtSettings settings;
  private final @Nullable FeatureRanges ranges;

  private Art(ArtSettings settings, @Nullable FeatureRanges ranges) {
    this.settings = settings;
    this.ranges = ranges;
  }

  /// Starts from the method's defaults, which each of the builder's methods names.
  public static Builder builder(ArtMethod method) {
    return new Builder(method);
  }

  /// A learner without classes, which has seen no row.
  ///
  /// @throws IllegalArgumentException if the method needs classes, a feature is categorical, or the
  ///   ranges are of another number of features
  public ArtClusterer newClusterer(Schema schema) {
    return new ArtClusterer(new ArtNetwork(settings, schema, ranges));
  }

  /// A learner of classes, which has seen no row.
  ///
  /// @throws IllegalArgumentException if a feature is categorical, or the ranges are of another
  ///   number of features
  public ArtClassifier newClassifier(Schema schema) {
    return new ArtClassifier(new ArtNetwork(settings, schema, ranges));
  }

  /// The settings of an [Art]. One that the method does not have throws [IllegalArgumentException]
  /// at once, and a value out of range does in [#build].
  public static final class Builder {
    private final ArtMethod method;
    private double vigilance;
    private double lowerVigilance;
    private double choice;
    private double learningRate = 1;
    private double gamma = 3;
    private double referenceGamma = 1;
    private double matchTracking = 0.001;
    private Linkage linkage = Linkage.SINGLE;
    private boolean uncommitted;
    private @Nullable FeatureRanges ranges;

    private Builder(ArtMethod method) {
      this.method = method;
      this.vigilance =
          switch (method) {
            case FUZZY_ART, GAMMA_FUZZY_ART, FUZZY_ARTMAP -> 0.6;
            case DVFA, SFAM, DEFAULT_ARTMAP -> 0.75;
            case DDVFA -> 0.85;
          };
      if (method.hasTwoVigilances()) {
        this.lowerVigilance = method == ArtMethod.DVFA ? 0.55 : 0.7;
      }
      this.choice = method.needsClasses() ? 1e-7 : 0.001;
      this.uncommitted = method == ArtMethod.FUZZY_ARTMAP;
    }

    /// ρ, from 0 to 1: how well a row must match a box to join it. Higher gives more and smaller
    /// boxes. The default is 0.6 for the Fuzzy ARTs and Fuzzy ARTMAP, 0.85 for DDVFA, and else
    /// 0.75.
    public Builder vigilance(double vigilance) {
      this.vigilance = vigilance;
      return this;
    }

    /// How well a row must match a cluster to start a box in it; at most the vigilance. The default
    /// is 0.55 for DVFA and 0.7 for DDVFA.
    public Builder lowerVigilance(double lowerVigilance) {
      require(method.hasTwoVigilances(), "lower vigilance");
      this.lowerVigilance = lowerVigilance;
      return this;
    }

    /// α, above 0, and below 1 for Default ARTMAP: how much a small box is preferred. The default
    /// is 1e-7 for the ARTMAPs and else 0.001.
    public Builder choice(double choice) {
      this.choice = choice;
      return this;
    }

    /// β, above 0 and at most 1: how much of the way a box grows towards a row. The default is 1.
    public Builder learningRate(double learningRate) {
      this.learningRate = learningRate;
      return this;
    }

    /// γ, from 1 up: how fast the match falls outside a box, in gamma Fuzzy ART and DDVFA. The
    /// default is 3.
    public Builder gamma(double gamma) {
      require(method.usesGamma(), "gamma");
      this.gamma = gamma;
      return this;
    }

    /// γ*, from 0 to gamma: how much a box's own size lowers its match. The default is 1.
    public Builder referenceGamma(double referenceGamma) {
      require(method.usesGamma(), "reference gamma");
      this.referenceGamma = referenceGamma;
      return this;
    }

    /// ε, between 0 and 1: how far an ARTMAP raises the vigilance above the match of a box of the
    /// wrong class. The default is 0.001.
    public Builder matchTracking(double step) {
      require(method.needsClasses(), "match tracking");
      this.matchTracking = step;
      return this;
    }

    /// DDVFA's linkage. The default is [Linkage#SINGLE].
    public Builder linkage(Linkage linkage) {
      require(method == ArtMethod.DDVFA, "linkage");
      this.linkage = linkage;
      return this;
    }

    /// Whether a new box starts with all weights at 1 and takes one learning step, rather than
    /// starting at its row. It matters only at a learning rate below 1. The default is true for
    /// Fuzzy ARTMAP alone.
    public Builder uncommitted(boolean uncommitted) {
      this.uncommitted = uncommitted;
      return this;
    }

    /// The ranges to start from. By default they start at the first row, and the first few rows
    /// then seem further apart than they are.
    public Builder ranges(FeatureRanges ranges) {
      this.ranges = ranges;
      return this;
    }

    /// Checks the values and fixes them.
    public Art build() {
      return new Art(
          new ArtSettings(
              method,
              vigilance,
              lowerVigilance,
              choice,
              learningRate,
              gamma,
              referenceGamma,
              matchTracking,
              linkage,
              uncommitted),
          ranges);
    }

    private void require(boolean applies, String setting) {
      if (!applies) {
        throw new IllegalArgumentException(method + " has no " + setting);
      }
    }
  }
}
