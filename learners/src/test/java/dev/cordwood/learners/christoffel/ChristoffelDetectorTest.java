package dev.cordwood.learners.christoffel;

import static dev.cordwood.learners.christoffel.ChristoffelAccuracyTest.assertClose;
import static dev.cordwood.learners.christoffel.ChristoffelAccuracyTest.plain;
import static dev.cordwood.testkit.PublicTable.flat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.testkit.PublicTable;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class ChristoffelDetectorTest {
  private static final double[] RING = ring(1, 500);
  private static final double[] ON_RING = {0.6, 0.8};
  private static final double[] CENTRE = {0, 0};

  static List<ChristoffelTrainer.Builder> methods() {
    return List.of(
        ChristoffelTrainer.dycf(4).updateRule(UpdateRule.WOODBURY).basis(PolynomialBasis.LEGENDRE),
        ChristoffelTrainer.dycg().updateRule(UpdateRule.SHERMAN_MORRISON),
        ChristoffelTrainer.bagged(4, 5).sampleRows(200));
  }

  @ParameterizedTest
  @MethodSource("methods")
  void theHoleOfARingIsAnOutlierThoughItIsTheMean(ChristoffelTrainer.Builder method) {
    ChristoffelDetector detector = method.build().train(RING, Schema.of(2));
    assertThat(detector.isOutlier(CENTRE)).isTrue();
    assertThat(detector.decision(CENTRE)).isNegative();
    assertThat(detector.isOutlier(ON_RING)).isFalse();
    assertThat(detector.decision(ON_RING)).isPositive();
    assertThat(detector.score(new double[] {1e300, -1e300})).isEqualTo(Double.POSITIVE_INFINITY);
  }

  @ParameterizedTest
  @MethodSource("methods")
  void aSavedDetectorGoesOnAlike(ChristoffelTrainer.Builder method, @TempDir Path folder) {
    ChristoffelDetector detector = method.build().train(RING, Schema.of(List.of("x", "y")));
    detector.save(folder.resolve("ring"));
    ChristoffelDetector loaded = ChristoffelDetector.load(folder.resolve("ring"));
    assertThat(loaded.schema().featureNames()).containsExactly("x", "y");
    assertThat(loaded.learnInliers(ring(2, 30))).isEqualTo(detector.learnInliers(ring(2, 30)));
    assertThat(loaded.toBytes()).isEqualTo(detector.toBytes());
  }

  /// Of degree 1, over -1, 0 and 1.
  @Test
  void theFirstStoredFormStillLoads() {
    String stored =
"""
iUNXTA0KGgoLAAAAY2hyaXN0b2ZmZWwBAAAAAQAAAAEAAAABAAAAeAAAAAAAAAAAAQAAAAEAAAAACAAA
AE1PTk9NSUFMBAAAAFZVX0MAAAAAAADwPwgAAABDSE9MRVNLWQcAAABJTlZFUlNFAQAAAAAAAAAAAPA/
AQAAAAAAAAAAAAAAAQAAAD4sDHC9IOo/AQAAAP///////+8/AwAAAAIAAAAAAPA/AAAAAAAAAAACAAAA
AADwPwMAAAD6//////8HQAAAAAAAAAAA/P//////B0ADAAAAWlVVVVVV1T8AAAAAAAAAAFpVVVVVVdU/
AwAAAAAAAAAAAwAAAAAAAAAYScX4
""";
    ChristoffelDetector detector =
        ChristoffelDetector.fromBytes(Base64.getMimeDecoder().decode(stored));
    assertClose(detector.scoreAll(new double[] {2}), 7);
    detector.learnAll(new double[] {0});
    assertClose(detector.scoreAll(new double[] {2}), 9);
  }

  @Test
  void aRowScoresAlikeAloneAndInABatch() {
    ChristoffelDetector detector = ChristoffelTrainer.dycg().build().train(RING, Schema.of(2));
    assertThat(detector.scoreAll(RING))
        .isEqualTo(
            IntStream.range(0, 500)
                .mapToDouble(row -> detector.score(Arrays.copyOfRange(RING, 2 * row, 2 * row + 2)))
                .toArray());
  }

  @Test
  void severalDegreesCombineTheirOwnScores() {
    double[] own =
        IntStream.of(2, 3, 6)
            .mapToDouble(
                degree ->
                    ChristoffelTrainer.dycf(degree).build().train(RING, Schema.of(2)).score(CENTRE))
            .toArray();
    assertClose(
        ChristoffelTrainer.bagged(new int[] {2, 3, 6})
            .build()
            .train(RING, Schema.of(2))
            .scoreAll(CENTRE),
        (own[0] + own[1] + own[2]) / 3);
    assertClose(
        ChristoffelTrainer.dycg(2, 3, 6).build().train(RING, Schema.of(2)).scoreAll(CENTRE),
        ((own[1] - own[0]) + (own[2] - own[1]) / 3) / 2);
  }

  /// Through as many rows as there are terms, `Q` at each of them is their number.
  @Test
  void samplesAreDrawnWithoutReplacementAndByTheSeed() {
    double[] rows = {0, 1, 2, 3, 4, 5};
    for (int seed = 0; seed < 20; seed++) {
      assertThat(
              Arrays.stream(
                  plain(3)
                      .sampleRows(4)
                      .seed(seed)
                      .build()
                      .train(rows, Schema.of(1))
                      .scoreAll(rows)))
          .filteredOn(q -> Math.abs(q - 4) < 1e-9)
          .hasSize(4);
    }
    ChristoffelTrainer.Builder bag = ChristoffelTrainer.bagged(2, 3).sampleRows(50);
    assertThat(bag.seed(1).build().train(RING, Schema.of(2)).score(CENTRE))
        .isEqualTo(bag.build().train(RING, Schema.of(2)).score(CENTRE))
        .isNotEqualTo(bag.seed(2).build().train(RING, Schema.of(2)).score(CENTRE));
  }

  @ParameterizedTest
  @EnumSource
  void onlyInliersAreLearnedWhenAsked(UpdateRule rule) {
    ChristoffelDetector picky =
        ChristoffelTrainer.dycf(4).updateRule(rule).build().train(RING, Schema.of(2));
    ChristoffelDetector expected = ChristoffelDetector.fromBytes(picky.toBytes());
    double[] scores = picky.learnInliers(flat(List.of(CENTRE, ON_RING, CENTRE)));
    assertThat(scores[0]).isEqualTo(expected.score(CENTRE));
    expected.learnAll(ON_RING);
    assertThat(scores[2]).isEqualTo(expected.score(CENTRE)).isNotEqualTo(scores[0]);
    assertThat(picky.toBytes()).isEqualTo(expected.toBytes());
  }

  @Test
  void aReaderSeesAnUpdateWholeOrNotAtAll() {
    ChristoffelDetector detector =
        ChristoffelTrainer.bagged(4, 3).build().train(RING, Schema.of(2));
    double before = detector.score(CENTRE);
    CompletableFuture<Void> update =
        CompletableFuture.runAsync(() -> detector.learnAll(ring(5, 5000)));
    double[] seen =
        IntStream.range(0, 2000).parallel().mapToDouble(i -> detector.score(CENTRE)).toArray();
    update.join();
    assertThat(Arrays.stream(seen)).isSubsetOf(before, detector.score(CENTRE));
  }

  @Test
  void columnsThatAddNothingChangeNoScoreUntilARowBreaksTheirRule() {
    double[] padded = new double[2 * RING.length];
    for (int row = 0; row < 500; row++) {
      double[] values = {RING[2 * row], 0.1, RING[2 * row + 1], RING[2 * row] + RING[2 * row + 1]};
      System.arraycopy(values, 0, padded, 4 * row, 4);
    }
    double[] expected = plain(3).build().train(RING, Schema.of(2)).scoreAll(RING);
    ChristoffelDetector ridged = plain(3).build().train(padded, Schema.of(4));
    assertThat(ridged.isSingular()).isTrue();
    assertClose(ridged.scoreAll(padded), expected);
    assertClose(
        plain(3)
            .inversion(MatrixInversion.PSEUDO_INVERSE)
            .build()
            .train(padded, Schema.of(4))
            .scoreAll(padded),
        expected);
    assertThat(ridged.score(new double[] {0.6, 0.1001, 0.8, 1.4})).isGreaterThan(1e9);
    assertThat(ridged.score(new double[] {0.6, 0.1, 0.8, 1.4001})).isGreaterThan(1e9);
    assertRefused(
        () -> plain(3).inversion(MatrixInversion.PLAIN).build().train(padded, Schema.of(4)),
        "singular");
    assertRefused(
        () ->
            plain(3)
                .inversion(MatrixInversion.POSITIVE_DEFINITE)
                .build()
                .train(padded, Schema.of(4)),
        "singular");
  }

  @Test
  void badRowsAreRefusedAndChangeNothing() {
    ChristoffelDetector detector = ChristoffelTrainer.dycf(4).build().train(RING, Schema.of(2));
    byte[] before = detector.toBytes();
    assertRefused(() -> detector.score(new double[3]), "3 values");
    assertRefused(() -> detector.scoreAll(new double[] {1, Double.NaN}), "NaN");
    assertRefused(() -> detector.learnAll(new double[0]), "no rows");
    assertRefused(() -> detector.learnAll(new double[] {1, 0, 1e200, 0}), "overflow");
    assertRefused(() -> detector.learnInliers(new double[] {1, 0, 1}), "rows of 2");
    assertRefused(() -> plain(2).build().train(new double[0], Schema.of(2)), "no rows");
    assertRefused(() -> ChristoffelDetector.fromBytes(Arrays.copyOf(before, 99)), "damaged");
    assertThat(detector.toBytes()).isEqualTo(before);
  }

  @Test
  void aDetectorThatWouldNotFitIsRefusedBeforeItsRowsAreRead() {
    assertRefused(() -> plain(8).build().train(new double[0], Schema.of(28)), "30,260,340 terms");
    assertRefused(() -> plain(32).build().requireRoomFor(Integer.MAX_VALUE), "terms");
    assertRefused(() -> ChristoffelTrainer.bagged(4, 1000).build().requireRoomFor(10), "MiB");
  }

  @Test
  void categoryCodesAreNotTakenForQuantities() {
    Schema schema = Schema.of(List.of("size", "kind")).withCategories(1, List.of());
    assertRefused(() -> plain(2).build().train(RING, schema), "feature 'kind' is categorical");
  }

  @Test
  void badSettingsAreRefused() {
    assertThatThrownBy(() -> ChristoffelTrainer.dycf(0)).hasMessageContaining("from 1 to 32");
    assertThatThrownBy(() -> ChristoffelTrainer.dycg(4)).hasMessageContaining("from 2");
    assertThatThrownBy(() -> ChristoffelTrainer.dycg(4, 4)).hasMessageContaining("must rise");
    assertThatThrownBy(() -> ChristoffelTrainer.bagged(2, 0)).hasMessageContaining("members");
    assertThatThrownBy(() -> plain(2).constant(0)).hasMessageContaining("constant");
  }

  /// Each false district has a real latitude and a real longitude, but not of one place.
  @Test
  void districtsInTheSeaAndInNevadaAreOutliers() {
    List<double[]> places = PublicTable.read("california_housing.csv").completeRows(0, 2);
    ChristoffelDetector detector =
        ChristoffelTrainer.dycg().build().train(flat(places), Schema.of(2));
    assertThat(detector.isOutlier(new double[] {-122.4, 34})).isTrue();
    assertThat(detector.isOutlier(new double[] {-117, 39})).isTrue();
    assertThat(places).filteredOn(detector::isOutlier).hasSize(10);
  }

  @Test
  void anUnseenSpeciesOfIrisIsNovel() {
    List<double[]> petals = PublicTable.read("Iris.csv").completeRows(3, 5);
    ChristoffelDetector detector =
        ChristoffelTrainer.dycf(4).build().train(flat(petals.subList(50, 150)), Schema.of(2));
    assertThat(petals.subList(0, 50)).allMatch(detector::isOutlier);
    assertThat(petals.subList(50, 150)).filteredOn(detector::isOutlier).hasSize(5);
  }

  private static void assertRefused(ThrowingCallable call, String words) {
    assertThatThrownBy(call).isInstanceOf(DataException.class).hasMessageContaining(words);
  }

  private static double[] ring(int seed, int count) {
    Random random = new Random(seed);
    double[] rows = new double[2 * count];
    for (int at = 0; at < rows.length; at += 2) {
      double angle = random.nextDouble(2 * Math.PI);
      double radius = 1 + 0.05 * random.nextGaussian();
      rows[at] = radius * Math.cos(angle);
      rows[at + 1] = radius * Math.sin(angle);
    }
    return rows;
  }
}
