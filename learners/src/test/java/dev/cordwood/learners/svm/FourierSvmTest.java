package dev.cordwood.learners.svm;

import static dev.cordwood.learners.fitting.Datasets.dataset;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.testkit.PublicTable;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FourierSvmTest {
  private static final FourierSvmTrainer DEFAULTS = FourierSvmTrainer.builder().build();
  private static final double[][] CORNER = {{0, 0}, {1, 0}, {0, 1}, {5, 5}};
  private static final double[] CORNER_CLASSES = {1, 1, 1, 0};

  private final double[][] points = points(600, 1);
  private final double[][] unseen = points(600, 2);

  @Test
  void separatesAFarPointFromThreeNearOnes() {
    FourierSvm svm =
        FourierSvmTrainer.builder()
            .components(16)
            .cost(10)
            .build()
            .train(dataset(CORNER, CORNER_CLASSES));
    assertThat(accuracy(svm, CORNER, CORNER_CLASSES)).isEqualTo(1);
    assertThat(svm.predict(new double[] {0.5, 0.5})).isEqualTo(1);
    assertThat(svm.margins(CORNER[3])).containsExactly(new double[] {-1}, within(1e-4));
    assertThat(svm.supportVectorCount()).isBetween(2, 4);
  }

  @Test
  void learnsThreeRingsThatNoLineSeparates() {
    FourierSvm svm =
        FourierSvmTrainer.builder()
            .cost(10)
            .bandwidth(0.7)
            .build()
            .train(dataset(points, rings(points)));
    assertThat(svm.convergence().converged()).isTrue();
    assertThat(svm.margins(unseen[0])).hasSize(3);
    assertThat(accuracy(svm, unseen, rings(unseen))).isGreaterThan(0.95);
  }

  @Test
  void theScalesOfColumnsDoNotMatter() {
    FourierSvm plain = DEFAULTS.train(dataset(points, rings(points)));
    FourierSvm wild =
        DEFAULTS.train(
            dataset(
                Arrays.stream(points).map(FourierSvmTest::wild).toArray(double[][]::new),
                rings(points)));
    for (double[] row : unseen) {
      assertThat(wild.margins(wild(row))).containsExactly(plain.margins(row), within(0.01));
    }
    assertThat(Arrays.stream(wild.margins(new double[] {Double.MAX_VALUE, 0})))
        .allMatch(Double::isFinite);
  }

  @Test
  void aRunThatDoesNotConvergeSaysSo() {
    FourierSvm svm =
        FourierSvmTrainer.builder()
            .components(32)
            .cost(1e6)
            .maxSweeps(1)
            .build()
            .train(dataset(points, rings(unseen)));
    assertThat(svm.convergence().converged()).isFalse();
    assertThat(svm.convergence().sweeps()).isEqualTo(1);
    assertThat(svm.convergence().violation()).isGreaterThan(1e-4);
    assertThat(FourierSvm.fromBytes(svm.toBytes()).convergence()).isEqualTo(svm.convergence());
  }

  @Test
  void aWeightCountsAsCopiesOfItsRow() {
    FourierSvmTrainer trainer =
        FourierSvmTrainer.builder()
            .standardize(false)
            .bandwidth(1)
            .cost(0.2)
            .tolerance(1e-9)
            .build();
    double[][] rows = {{0}, {1}, {2}, {Double.NaN}};
    FourierSvm weighted =
        trainer.train(
            dataset(rows, new double[] {0, 1, 0, 1}).withWeights(new float[] {1, 3, 1, 0}));
    FourierSvm copied =
        trainer.train(
            dataset(new double[][] {{0}, {1}, {1}, {1}, {2}}, new double[] {0, 1, 1, 1, 0}));
    assertThat(weighted.margins(rows[0])).containsExactly(copied.margins(rows[0]), within(1e-7));
    assertThat(weighted.predict(rows[0])).isEqualTo(1);
  }

  @Test
  void aNamedClassWithoutRowsHasTheMarginOfAnOutsider() {
    FourierSvm svm = DEFAULTS.train(dataset(CORNER, CORNER_CLASSES, "far", "near", "absent"));
    assertThat(svm.classCount()).isEqualTo(3);
    assertThat(svm.margins(CORNER[0])[2]).isEqualTo(-1);
  }

  @Test
  void theSeedDecidesTheModel() {
    Dataset data = dataset(points, rings(points));
    assertThat(DEFAULTS.train(data).toBytes())
        .isEqualTo(DEFAULTS.train(data).toBytes())
        .isNotEqualTo(FourierSvmTrainer.builder().seed(1).build().train(data).toBytes());
  }

  @Test
  void savesAndLoads(@TempDir Path folder) {
    FourierSvm svm = DEFAULTS.train(dataset(points, rings(points), "inner", "middle", "outer"));
    svm.save(folder.resolve("rings"));
    FourierSvm loaded = FourierSvm.load(folder.resolve("rings"));
    assertThat(loaded.schema()).isEqualTo(svm.schema());
    assertThat(loaded.margins(unseen[0])).containsExactly(svm.margins(unseen[0]));
    assertThatThrownBy(() -> FourierSvm.fromBytes(Arrays.copyOf(svm.toBytes(), 99)))
        .hasMessageContaining("damaged");
  }

  @Test
  void readsVersionOne() {
    FourierSvm svm =
        FourierSvm.fromBytes(
            Base64.getMimeDecoder()
                .decode(
"""
iUNXTA0KGgoLAAAAZm91cmllci1zdm0BAAAAAQAAAAEAAAABAAAAeAAAAAACAAAAAgAAAG5vAwAAAHll
cwEAAAAAAAAAAAAAQAEAAAAAAAAAAAAAQAAAAAAAAABAAgAAABZTxIPcYeU/QhvkFwR0AEACAAAA2dae
zSyCqT/xXc1zvwqUvwEAAABGs1KIl8g5QAIAAAAsE5q/WKc4wB8FaC7npytAAgAAAAEBAAAAAAAAAAAA
AADl8Rua
"""));
    assertThat(svm.schema().classNames()).containsExactly("no", "yes");
    assertThat(svm.margins(new double[] {0})).containsExactly(new double[] {-1}, within(1e-9));
    assertThat(svm.margins(new double[] {4})).containsExactly(new double[] {1}, within(1e-9));
  }

  @Test
  void refusesBadData() {
    Dataset good = dataset(CORNER, CORNER_CLASSES);
    assertRefused(
        dataset(new double[][] {{1}, {Double.NaN}}, new double[] {0, 1}),
        "feature 0 of row 2 is NaN");
    assertRefused(dataset(CORNER, new double[] {1, 1, 1, -1}), "row 4: the target is -1");
    assertRefused(dataset(CORNER, new double[] {0, 1, 2, 0}, "a", "b"), "classes end at 1");
    assertRefused(dataset(CORNER, new double[4]), "one class");
    assertRefused(good.withWeights(new float[4]), "weight 0");
    assertRefused(good.withEras(new int[4]), "eras");
    assertRefused(
        good.withSchema(Schema.of(2).withCategories(1, List.of())), "feature 1 is categorical");
    assertRefused(Dataset.of(new float[2], 1, new float[4]), "2 targets");
    FourierSvm svm = DEFAULTS.train(good);
    assertThatThrownBy(() -> svm.predict(new double[3])).hasMessageContaining("3 values, and 2");
    assertThatThrownBy(() -> svm.predict(new double[] {0, Double.NaN}))
        .hasMessageContaining("feature 1 is NaN");
    assertThatThrownBy(() -> FourierSvmTrainer.builder().cost(0)).hasMessageContaining("the cost");
  }

  @ParameterizedTest
  @CsvSource({
    "Iris.csv, 1, 4, 5, 256, 0.93",
    "dna_splice.csv, 0, 179, 180, 1024, 0.92",
    "electricity.csv.gz, 0, 5, 6, 256, 0.76"
  })
  void classifiesPublicData(
      String file, int first, int last, int target, int components, double least)
      throws IOException {
    PublicTable table = PublicTable.read(file);
    PublicTable training = table.training();
    PublicTable held = table.holdout();
    int[] columns = IntStream.rangeClosed(first, last).toArray();
    FourierSvm svm =
        FourierSvmTrainer.builder()
            .components(components)
            .build()
            .train(dataset(training.numbers(columns), training.classes(target)));
    assertThat(svm.convergence().converged()).isTrue();
    assertThat(accuracy(svm, held.numbers(columns), held.classes(target))).isGreaterThan(least);
  }

  private static void assertRefused(Dataset data, String words) {
    assertThatThrownBy(() -> DEFAULTS.train(data))
        .isInstanceOf(DataException.class)
        .hasMessageContaining(words);
  }

  private static double accuracy(FourierSvm svm, double[][] rows, double[] classes) {
    return IntStream.range(0, rows.length)
        .map(row -> svm.predict(rows[row]) == classes[row] ? 1 : 0)
        .average()
        .orElseThrow();
  }

  private static double[][] points(int count, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    return Stream.generate(() -> random.doubles(2, -1, 1).toArray())
        .limit(count)
        .toArray(double[][]::new);
  }

  private static double[] rings(double[][] rows) {
    return Arrays.stream(rows)
        .mapToDouble(row -> Math.min(2, Math.floor(Math.hypot(row[0], row[1]) / 0.45)))
        .toArray();
  }

  private static double[] wild(double[] row) {
    return new double[] {1e-200 * row[0], 1e250 * (row[1] + 1e6)};
  }
}
