package dev.cordwood.learners.christoffel;

import static dev.cordwood.testkit.PublicTable.flat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cordwood.testkit.PublicTable;
import dev.cordwood.trainer.Schema;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/// Scores against reference values, and against the definition worked out with many digits.
class ChristoffelAccuracyTest {
  private static final double[] THREE_POINTS = {-1, 0, 1};
  private static final double[] WILD = wildRows();
  private static final double[] WILD_Q = precise(WILD, 2, 6);

  /// The score is `Q` itself.
  static ChristoffelTrainer.Builder plain(int degree) {
    return ChristoffelTrainer.dycf(degree).regularization(Regularization.CONSTANT);
  }

  @Test
  void threePointsGiveTheReferenceValues() {
    double[] at = {0, 1, 2};
    assertClose(plain(1).build().train(THREE_POINTS, Schema.of(1)).scoreAll(at), 1, 2.5, 7);
    assertClose(plain(2).build().train(THREE_POINTS, Schema.of(1)).scoreAll(at), 3, 3, 57);
    ChristoffelDetector growth =
        ChristoffelTrainer.dycg(1, 2).build().train(THREE_POINTS, Schema.of(1));
    assertThat(growth.score(new double[] {2})).isCloseTo(13.152543, within(5e-7));
    assertThat(growth.decision(new double[] {2})).isCloseTo(-13.152543, within(5e-7));
  }

  @ParameterizedTest
  @CsvSource({"VU, 2.8284271247461903", "VU_C, 0.7071067811865476", "COMB, 3", "CONSTANT, 4"})
  void eachRegularizationHasItsLevel(Regularization regularization, double level) {
    ChristoffelDetector detector =
        ChristoffelTrainer.dycf(2)
            .regularization(regularization)
            .constant(4)
            .build()
            .train(THREE_POINTS, Schema.of(1));
    assertClose(detector.scoreAll(new double[] {2}), 57 / level);
    assertThat(detector.decision(new double[] {2})).isCloseTo(level / 57 - 1, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({
    "MONOMIAL, 1, 0.125, -8",
    "CHEBYSHEV_T, 0.5641895835, -0.7978845608, -20.7449985809",
    "CHEBYSHEV_T_TRIGONOMETRIC, 0.5641895835, -0.7978845608, -20.7449985809",
    "CHEBYSHEV_U, 0.7978845608, -0.7978845608, -44.6815354050",
    "LEGENDRE, 0.7071067812, -0.8184875534, -31.8040877876"
  })
  void eachBasisHasItsPolynomials(
      PolynomialBasis basis, double constant, double atHalf, double atMinusTwo) {
    double[] values = new double[8];
    basis.evaluate(0.5, 3, values, 0);
    basis.evaluate(-2, 3, values, 4);
    assertClose(new double[] {values[0], values[3], values[7]}, constant, atHalf, atMinusTwo);
  }

  @ParameterizedTest
  @CsvSource({"2, 3.331461, 2.800893, 10681.50, 31", "4, 5.120788, 5.720114, 3.424031e7, 5"})
  void irisGivesTheReferenceValues(
      int degree, double first, double middle, double far, int outliers) {
    List<double[]> petals = PublicTable.read("Iris.csv").completeRows(3, 5);
    ChristoffelDetector detector = plain(degree).build().train(flat(petals), Schema.of(2));
    assertThat(detector.score(petals.get(0))).isCloseTo(first, within(5e-7));
    assertThat(detector.score(petals.get(50))).isCloseTo(middle, within(5e-7));
    assertThat(detector.score(new double[] {6.9, 0.1})).isCloseTo(far, withinPercentage(5e-5));
    assertThat(petals)
        .filteredOn(
            ChristoffelTrainer.dycf(degree).build().train(flat(petals), Schema.of(2))::isOutlier)
        .hasSize(outliers);
  }

  @ParameterizedTest
  @EnumSource
  void everyBasisAndInversionIsAccurateOnWildColumns(PolynomialBasis basis) {
    for (MatrixInversion inversion : MatrixInversion.values()) {
      ChristoffelDetector detector =
          plain(6).basis(basis).inversion(inversion).build().train(WILD, Schema.of(2));
      assertThat(detector.isSingular()).isFalse();
      assertClose(detector.scoreAll(WILD), WILD_Q);
    }
  }

  @ParameterizedTest
  @EnumSource
  void updatesGiveTheScoresOfOneFit(UpdateRule rule) {
    for (int batch : new int[] {2, 14, 400}) {
      ChristoffelDetector detector =
          plain(6).updateRule(rule).build().train(Arrays.copyOf(WILD, 120), Schema.of(2));
      for (int at = 120; at < WILD.length; at += batch) {
        detector.learnAll(Arrays.copyOfRange(WILD, at, Math.min(at + batch, WILD.length)));
      }
      assertThat(detector.rowCount()).isEqualTo(WILD.length / 2);
      assertClose(detector.scoreAll(WILD), WILD_Q);
    }
  }

  @ParameterizedTest
  @EnumSource
  void andSoTheyDoWhenTheStreamDriftsFarFromTheFittedRows(UpdateRule rule) {
    Random random = new Random(2);
    double[] rows = new double[1200];
    Arrays.setAll(rows, at -> random.nextGaussian() + Math.max(0, at - 100) * 0.05);
    ChristoffelDetector detector =
        plain(4).updateRule(rule).build().train(Arrays.copyOf(rows, 100), Schema.of(2));
    for (int at = 100; at < rows.length; at += 2) {
      detector.learnAll(Arrays.copyOfRange(rows, at, at + 2));
    }
    assertClose(detector.scoreAll(rows), precise(rows, 2, 4));
  }

  @ParameterizedTest
  @EnumSource
  void orStartsWithFewerRowsThanTerms(UpdateRule rule) {
    double[] rows = new Random(3).doubles(200).toArray();
    for (MatrixInversion inversion :
        List.of(MatrixInversion.CHOLESKY, MatrixInversion.PSEUDO_INVERSE)) {
      ChristoffelDetector detector =
          plain(3)
              .updateRule(rule)
              .inversion(inversion)
              .build()
              .train(Arrays.copyOf(rows, 2), Schema.of(2));
      assertThat(detector.isSingular()).isTrue();
      for (int at = 2; at < rows.length; at += 2) {
        detector.learnAll(Arrays.copyOfRange(rows, at, at + 2));
      }
      assertThat(detector.isSingular()).isFalse();
      assertClose(detector.scoreAll(rows), precise(rows, 2, 3));
    }
  }

  @Test
  void theScaleOfAColumnChangesNoBit() {
    double[] scaled = WILD.clone();
    Arrays.setAll(scaled, at -> Math.scalb(WILD[at], at % 2 == 0 ? 980 : -980));
    assertThat(plain(6).build().train(scaled, Schema.of(2)).scoreAll(scaled))
        .isEqualTo(plain(6).build().train(WILD, Schema.of(2)).scoreAll(WILD));
  }

  /// The mean of `Q` over the fitted rows is the number of terms.
  @ParameterizedTest
  @CsvSource({"california_housing.csv, 9, 3, 220", "electricity.csv.gz, 6, 3, 84"})
  void publicTablesKeepTheIdentity(String file, int width, int degree, int terms) {
    double[] rows = flat(PublicTable.read(file).completeRows(0, width));
    double[] scores = plain(degree).build().train(rows, Schema.of(width)).scoreAll(rows);
    assertThat(Arrays.stream(scores).average().orElseThrow())
        .isCloseTo(terms, withinPercentage(1e-7));
  }

  /// Epoch seconds, and a tiny column with a long tail that follows them closely.
  private static double[] wildRows() {
    Random random = new Random(1);
    double[] rows = new double[600];
    for (int at = 0; at < rows.length; at += 2) {
      double tail = StrictMath.exp(1.2 * random.nextGaussian());
      rows[at] = 1.7e9 + 3600 * tail;
      rows[at + 1] = 1e-9 * (tail + 0.01 * random.nextGaussian());
    }
    return rows;
  }

  private static double[] precise(double[] rows, int width, int degree) {
    PreciseChristoffel exact = new PreciseChristoffel(rows, width, degree);
    return IntStream.range(0, rows.length / width).mapToDouble(i -> exact.at(rows, i)).toArray();
  }

  /// To a millionth, which is near what a written float32 holds.
  static void assertClose(double[] actual, double... expected) {
    assertThat(actual).hasSameSizeAs(expected);
    double worst = 0;
    for (int i = 0; i < actual.length; i++) {
      worst = Math.max(worst, Math.abs(actual[i] / expected[i] - 1));
    }
    assertThat(worst).as("the largest relative error").isLessThan(1e-6);
  }
}
