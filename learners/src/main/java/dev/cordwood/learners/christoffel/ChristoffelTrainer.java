package dev.cordwood.learners.christoffel;

import dev.cordwood.kernels.train.Draws;
import dev.cordwood.learners.fitting.NumericSchemas;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.support.Checks;
import dev.cordwood.trainer.support.RowChecks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/// Trains a [ChristoffelDetector]. A trainer is immutable settings: the same rows always give it
/// the same detector.
///
/// ```java
/// ChristoffelDetector detector = ChristoffelTrainer.dycf(4).build().train(rows, Schema.of(2));
/// ```
public final class ChristoffelTrainer {
  private final DetectorSettings settings;
  private final int sampleRows;
  private final long seed;

  private ChristoffelTrainer(DetectorSettings settings, int sampleRows, long seed) {
    this.settings = settings;
    this.sampleRows = sampleRows;
    this.seed = seed;
  }

  /// DyCF: the score is the Christoffel polynomial of one degree over its [Regularization], and an
  /// outlier's is above 1.
  public static Builder dycf(int degree) {
    return new Builder(List.of(degree), false);
  }

  /// DyCG: the score is the mean growth of DyCF's score from each degree to the next, and an
  /// outlier's is above 0. Give two or more rising degrees, or none for 2 and 8.
  public static Builder dycg(int... degrees) {
    return new Builder(degrees.length == 0 ? List.of(2, 8) : boxed(degrees), true);
  }

  /// Bagged DyCF: the score is the mean of several members of one degree, and an outlier's is above
  /// 1. They differ only by [Builder#sampleRows].
  public static Builder bagged(int degree, int members) {
    return new Builder(Collections.nCopies(DetectorSettings.memberCount(members), degree), false);
  }

  /// Bagged DyCF with one member for each of the degrees.
  public static Builder bagged(int[] degrees) {
    return new Builder(boxed(degrees), false);
  }

  /// Checks that a detector for rows of this width would fit, as [#train] does first.
  ///
  /// @throws DataException if it would have more than 4,096 terms, or exhaust the heap
  public void requireRoomFor(int featureCount) {
    PolynomialTerms.requireRoom(
        settings.degrees(), Checks.atLeast("the number of features", featureCount, 1));
  }

  /// Learns the shape of some row-major rows.
  ///
  /// @throws DataException if there are none, a value is not finite, a feature is categorical, the
  ///   detector would not fit, or the [MatrixInversion] refuses a singular matrix
  public ChristoffelDetector train(double[] rows, Schema schema) {
    NumericSchemas.require(schema, "a Christoffel detector");
    int width = schema.featureCount();
    requireRoomFor(width);
    int rowCount = RowChecks.finiteRows(rows, width);
    Whitening whitening = Whitening.of(rows, width);
    double[] whitened = whitening.apply(rows);
    List<Moments> members = new ArrayList<>();
    for (int degree : settings.degrees()) {
      double[] sample = sample(whitened, width, Draws.bits(seed, members.size()));
      members.add(
          Moments.of(
              new PolynomialTerms(settings.basis(), degree, width), sample, settings.inversion()));
    }
    return new ChristoffelDetector(schema, settings, whitening, members, rowCount);
  }

  /// Takes each row with the chance that the places left have among the rows left.
  private double[] sample(double[] rows, int width, long key) {
    int rowCount = rows.length / width;
    if (sampleRows >= rowCount) {
      return rows;
    }
    double[] sample = new double[sampleRows * width];
    for (int row = 0, taken = 0; taken < sampleRows; row++) {
      if (Draws.unit(key, row) * (rowCount - row) < sampleRows - taken) {
        System.arraycopy(rows, row * width, sample, taken++ * width, width);
      }
    }
    return sample;
  }

  private static List<Integer> boxed(int[] degrees) {
    return Arrays.stream(degrees).boxed().toList();
  }

  /// The settings of a [ChristoffelTrainer]. A value out of range throws [IllegalArgumentException]
  /// at once.
  public static final class Builder {
    private final List<Integer> degrees;
    private final boolean growth;
    private PolynomialBasis basis = PolynomialBasis.MONOMIAL;
    private Regularization regularization = Regularization.VU_C;
    private double constant = 1;
    private MatrixInversion inversion = MatrixInversion.CHOLESKY;
    private UpdateRule updateRule = UpdateRule.INVERSE;
    private int sampleRows = Integer.MAX_VALUE;
    private long seed;

    private Builder(List<Integer> degrees, boolean growth) {
      this.degrees = DetectorSettings.checkedDegrees(degrees, growth);
      this.growth = growth;
    }

    /// The polynomials that terms are made of. Default: [PolynomialBasis#MONOMIAL].
    public Builder basis(PolynomialBasis basis) {
      this.basis = basis;
      return this;
    }

    /// What a score is measured against. Default: [Regularization#VU_C].
    public Builder regularization(Regularization regularization) {
      this.regularization = regularization;
      return this;
    }

    /// The `C` of [Regularization#VU_C] and [Regularization#CONSTANT]. Default: 1.
    public Builder constant(double constant) {
      this.constant = Checks.positive("the constant", constant);
      return this;
    }

    /// How the moment matrix is inverted. Default: [MatrixInversion#CHOLESKY].
    public Builder inversion(MatrixInversion inversion) {
      this.inversion = inversion;
      return this;
    }

    /// How the inverse follows updates. Default: [UpdateRule#INVERSE].
    public Builder updateRule(UpdateRule updateRule) {
      this.updateRule = updateRule;
      return this;
    }

    /// Trains each member on its own sample of this many rows, drawn without replacement. Later
    /// rows go to all members. Default: all rows.
    public Builder sampleRows(int sampleRows) {
      this.sampleRows = Checks.atLeast("the number of rows in a sample", sampleRows, 1);
      return this;
    }

    /// Decides the samples. Default: 0.
    public Builder seed(long seed) {
      this.seed = seed;
      return this;
    }

    /// A trainer with the settings so far.
    public ChristoffelTrainer build() {
      DetectorSettings settings =
          new DetectorSettings(
              degrees, growth, basis, regularization, constant, inversion, updateRule);
      return new ChristoffelTrainer(settings, sampleRows, seed);
    }
  }
}
