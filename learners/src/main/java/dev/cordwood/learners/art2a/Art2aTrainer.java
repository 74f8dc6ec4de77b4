package dev.cordwood.learners.art2a;

import dev.cordwood.learners.art.FeatureRanges;
import dev.cordwood.learners.fitting.NumericSchemas;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.support.Checks;
import java.util.Arrays;

/// Clusters rows by their direction, without being told how many clusters there are. It is
/// immutable settings: the same rows always give it the same result.
///
/// ```java
/// Art2aResult result = Art2aTrainer.builder().vigilance(0.9).build().train(rows, Schema.of(4));
/// ```
public final class Art2aTrainer {
  final float vigilance;
  final int maxClusters;
  final int maxEpochs;
  final float convergence;
  final float learningRate;
  final long seed;

  private final float contrastOffset;

  private Art2aTrainer(Builder builder) {
    vigilance = (float) builder.vigilance;
    maxClusters = builder.maxClusters;
    maxEpochs = builder.maxEpochs;
    convergence = (float) builder.convergence;
    learningRate = (float) builder.learningRate;
    contrastOffset = (float) builder.contrastOffset;
    seed = builder.seed;
  }

  /// Starts from the defaults, which each of the builder's methods names.
  public static Builder builder() {
    return new Builder();
  }

  /// Clusters row-major rows.
  ///
  /// @throws DataException if there are fewer than two features, a value is not finite, or no two
  ///   rows differ
  public Art2aResult train(double[] rows, Schema schema) {
    NumericSchemas.require(schema, "ART 2-A");
    int width = schema.featureCount();
    if (width < 2) {
      throw new DataException("ART 2-A compares directions, so it needs at least two features");
    }
    Directions directions =
        new Directions(
            FeatureRanges.spanning(rows, width), 1 / (float) Math.sqrt(width + contrastOffset));
    float[][] inputs = new float[rows.length / width][];
    Arrays.setAll(inputs, row -> directions.of(rows, row * width));
    if (Arrays.stream(inputs).allMatch(input -> input.length == 0)) {
      throw new DataException("no row has a direction to cluster by; at least two must differ");
    }
    return new Art2aRun(this, directions, inputs).run(schema);
  }

  /// The settings of an [Art2aTrainer]. A value out of range throws [IllegalArgumentException] at
  /// once.
  public static final class Builder {
    private double vigilance = 0.7;
    private int maxClusters = 1000;
    private int maxEpochs = 10;
    private double convergence = 0.99;
    private double learningRate = 0.01;
    private double contrastOffset = 1;
    private long seed = 1;

    private Builder() {}

    /// ρ, between 0 and 1: the least cosine between a row and the cluster that it joins. The
    /// default is 0.7.
    public Builder vigilance(double vigilance) {
      this.vigilance = Checks.inside("the vigilance", vigilance, 0, 1);
      return this;
    }

    /// The most clusters, from 2 up. The default is 1000.
    ///
    /// @see Art2aResult#hasOverflowed
    public Builder maxClusters(int maxClusters) {
      this.maxClusters = Checks.atLeast("the most clusters", maxClusters, 2);
      return this;
    }

    /// The most passes over the rows. The default is 10.
    public Builder maxEpochs(int maxEpochs) {
      this.maxEpochs = Checks.atLeast("the number of epochs", maxEpochs, 1);
      return this;
    }

    /// The run ends when each cluster has at least this cosine with itself an epoch earlier. The
    /// default is 0.99.
    public Builder convergence(double cosine) {
      this.convergence = Checks.share("the convergence threshold", cosine);
      return this;
    }

    /// η, between 0 and 1: how far a cluster turns towards a row. The default is 0.01.
    public Builder learningRate(double learningRate) {
      this.learningRate = Checks.inside("the learning rate", learningRate, 0, 1);
      return this;
    }

    /// Components of a row's direction up to `1 / √(features + offset)` count as noise, and become
    /// 0. The default is 1, and more keeps more.
    public Builder contrastOffset(double offset) {
      this.contrastOffset = Checks.positive("the contrast offset", offset);
      return this;
    }

    /// Fixes the order of the rows in each epoch. The default is 1.
    public Builder seed(long seed) {
      this.seed = seed;
      return this;
    }

    /// Fixes the settings.
    public Art2aTrainer build() {
      return new Art2aTrainer(this);
    }
  }
}
