package dev.cordwood.learners.fedart;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.learners.art.FeatureRanges;
import dev.cordwood.trainer.Schema;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// Regions, the tree of codes and the vote, on classes that overlap.
class LargeFederationTest {
  private static final SharedUnits UNITS =
      SharedUnits.of(
          Schema.of(2).withClasses(List.of("left", "right")),
          FeatureRanges.of(new double[] {0, 0}, new double[] {1, 1}));

  private final Random random = new Random(1);

  @Test
  void regionsAreBoundedAndLoseNothing() {
    List<Regions.Region> regions = Regions.of(points(3000), points(500), 100);
    assertThat(regions).allMatch(region -> region.inputs().count() <= 100);
    assertThat(regions.stream().mapToInt(region -> region.inputs().count()).sum()).isEqualTo(3000);
    assertThat(regions.stream().mapToInt(region -> region.codes().count()).sum()).isEqualTo(500);
  }

  @Test
  void rowsThatCoincideStayInOneRegion() {
    double[] rows = new double[200];
    Arrays.fill(rows, 0.1);
    FedArt start = FedArt.builder(UNITS).regionSize(10).build();
    assertThat(start.learn(rows, new int[100]).codeCount()).isOne();
  }

  /// With few distinct values, activations tie.
  @ParameterizedTest
  @ValueSource(ints = {8, 1_000_000})
  void theTreeRanksAsAComparisonWithEveryCodeDoes(int values) {
    double[] weights = random.ints(4 * 600, 0, values).mapToDouble(i -> 0.5 * i / values).toArray();
    Codes boxes = new Codes(4, weights, new int[600]);
    CodeTree tree = new CodeTree(boxes, 0.1);
    for (int trial = 0; trial < 100; trial++) {
      Codes input = points(1);
      Comparator<Integer> byActivation =
          Comparator.comparingDouble(i -> -boxes.overlap(i, input, 0) / (0.1 + boxes.norm(i)));
      assertThat(tree.mostActive(input, 9).codes)
          .isEqualTo(
              IntStream.range(0, 600)
                  .boxed()
                  .sorted(byActivation)
                  .limit(9)
                  .mapToInt(i -> i)
                  .toArray());
    }
  }

  @Test
  void theVoteBeatsEveryLoneClientOnNoisyLabelsAndIsSaved() {
    FedArt start = FedArt.builder(UNITS).regionSize(200).build();
    List<FedArt> clients = IntStream.range(0, 5).mapToObj(unused -> learnNoisyRows(start)).toList();
    FedArt merged = FedArt.merge(clients);
    double[] test = random.doubles(2 * 2000).toArray();
    assertThat(clients).allMatch(client -> correct(client, test) < correct(merged, test));
    FedArt loaded = FedArt.fromBytes(merged.toBytes());
    assertThat(correct(loaded, test)).isEqualTo(correct(merged, test));
    assertThat(loaded.toBytes()).isEqualTo(merged.toBytes());
  }

  private FedArt learnNoisyRows(FedArt start) {
    double[] rows = random.doubles(2 * 600).toArray();
    int[] classes = new int[600];
    Arrays.setAll(classes, row -> (rows[2 * row] > 0.5) != (random.nextInt(10) == 0) ? 1 : 0);
    return start.learn(rows, classes);
  }

  private static long correct(FedArt model, double[] rows) {
    return IntStream.range(0, rows.length / 2)
        .mapToObj(row -> Arrays.copyOfRange(rows, 2 * row, 2 * row + 2))
        .filter(row -> model.predict(row) == (row[0] > 0.5 ? 1 : 0))
        .count();
  }

  private Codes points(int count) {
    return new Codes(4, UNITS.complementCode(random.doubles(2L * count).toArray()), new int[count]);
  }
}
