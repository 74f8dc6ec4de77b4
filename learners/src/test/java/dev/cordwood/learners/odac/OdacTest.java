package dev.cordwood.learners.odac;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.trainer.Schema;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class OdacTest {
  private final SplittableRandom random = new SplittableRandom(1);

  /// Series with the same number in `sources` follow one signal.
  private double[] row(int... sources) {
    double[] signals = DoubleStream.generate(random::nextGaussian).limit(sources.length).toArray();
    return Arrays.stream(sources)
        .mapToDouble(source -> signals[source] + 0.1 * random.nextGaussian())
        .toArray();
  }

  private void feed(Odac odac, int rowCount, int... sources) {
    IntStream.range(0, rowCount).forEach(i -> odac.learn(row(sources)));
  }

  private static List<List<Integer>> clusters(Odac odac) {
    return odac.tree().leaves().stream().map(SeriesCluster::series).toList();
  }

  @Test
  void splitsAndThenMergesWhenTheCorrelationsChange() {
    Odac odac = Odac.builder(Schema.of(4)).build();
    feed(odac, 300, 0, 0, 1, 1);
    assertThat(clusters(odac)).containsExactlyInAnyOrder(List.of(0, 1), List.of(2, 3));
    List<Integer> counts = new ArrayList<>();
    for (int i = 0; i < 2000; i++) {
      double[] row = row(0, 1, 0, 1);
      row[1] = -row[0];
      row[3] = -row[2];
      if (odac.learn(row)) {
        counts.add(clusters(odac).size());
      }
    }
    assertThat(counts).containsExactly(1, 2);
    assertThat(clusters(odac)).containsExactlyInAnyOrder(List.of(0, 2), List.of(1, 3));
  }

  @Test
  void moreConfidenceNeedsMoreRowsExceptInRiver() {
    assertThat(OdacRule.STANDARD.bound(0.99, 100))
        .isCloseTo(Math.sqrt(Math.log(100) / 200), within(1e-12))
        .isGreaterThan(OdacRule.STANDARD.bound(0.9, 100));
    assertThat(OdacRule.RIVER.bound(0.99, 100)).isLessThan(OdacRule.RIVER.bound(0.9, 100));
  }

  @ParameterizedTest
  @EnumSource
  void theUnitsOfALoneSeriesMatterOnlyInRiver(OdacRule rule) {
    Odac odac = Odac.builder(Schema.of(3)).rule(rule).build();
    int changes = 0;
    for (int i = 0; i < 1000; i++) {
      double[] row = row(0, 0, 1);
      row[2] *= 1000;
      changes += odac.learn(row) ? 1 : 0;
    }
    assertThat(changes).isEqualTo(rule == OdacRule.RIVER ? 11 : 2);
  }

  @Test
  void aPairSkipsItsGapsAndIgnoresItsLevel() {
    double[][] rows = {
      {Double.NaN, 70, 5}, {1, 2, 5}, {2, 1, Double.NaN}, {90, Double.NaN, 5}, {3, 4, 5}, {4, 3, 5}
    };
    Correlations correlations = new Correlations(3);
    for (double[] row : rows) {
      correlations.add(Arrays.stream(row).map(v -> v + 1e12).toArray(), new int[] {0, 1, 2});
    }
    // Over the four shared rows, r is 0.6.
    assertThat(correlations.distance(0, 1)).isCloseTo(Math.sqrt(0.2), within(1e-12));
    assertThat(correlations.distance(2, 0)).isEqualTo(Math.sqrt(0.5));
    assertThat(correlations.variance(0)).isCloseTo(1532.5, within(1e-9));
    assertThat(new Correlations(2).distance(0, 1)).isEqualTo(Math.sqrt(0.5));
  }

  @Test
  void aSavedOneGoesOnAsTheOriginal(@TempDir Path folder) {
    Odac original = Odac.builder(Schema.of(6)).checkEvery(50).build();
    Odac resumed = Odac.fromBytes(original.toBytes());
    for (int i = 0; i < 1000; i++) {
      double[] row = row(0, 0, 1, 1, 2, 2);
      row[i % 6] = i % 7 == 0 ? Double.NaN : row[i % 6];
      assertThat(resumed.learn(row)).isEqualTo(original.learn(row));
      resumed = i % 25 == 24 ? Odac.fromBytes(resumed.toBytes()) : resumed;
    }
    resumed.save(folder.resolve("saved"));
    assertThat(Odac.load(folder.resolve("saved")).toBytes()).isEqualTo(original.toBytes());
    assertThat(clusters(original))
        .containsExactlyInAnyOrder(List.of(0, 1), List.of(2, 3), List.of(4, 5));
    assertThat(original.tree().cutAt(1).nodeCount()).isEqualTo(3);
  }

  @Test
  void drawsAGraphInWhichNamesStayText() {
    Odac odac = Odac.builder(Schema.of(List.of("a\"", "b\\\n", "c&"))).checkEvery(200).build();
    IntStream.range(0, 200).forEach(i -> odac.learn(new double[] {i, i, -i}));
    assertThat(odac.tree().toGraphviz(1))
        .isEqualTo(
            """
            digraph clusters {
              node [shape=box, style=filled, fontname=monospace];
              n0 [label="3 series\\nd1=1.0 d2=1.0 e=0.1", fillcolor="#f4f4f4"];
              n1 [label="cluster 0: a\\", b\\\\?\\n", fillcolor="#e8d5bf"];
              n0 -> n1;
              n2 [label="cluster 1: c&amp;\\n", fillcolor="#e8d5bf"];
              n0 -> n2;
            }
            """);
  }

  @Test
  void refusesBadRowsAndStaysAsItWas() {
    Odac odac = Odac.builder(Schema.of(List.of("a", "b"))).build();
    assertThatThrownBy(() -> odac.learn(new double[3])).hasMessageContaining("3 values");
    assertThatThrownBy(() -> odac.learn(new double[] {0, Double.NEGATIVE_INFINITY}))
        .hasMessageContaining("series 'b' is -Infinity");
    assertThat(odac.toBytes()).isEqualTo(Odac.builder(odac.schema()).build().toBytes());
    assertThatThrownBy(() -> Odac.builder(Schema.of(2)).confidence(1).build())
        .hasMessageContaining("confidence");
    assertThatThrownBy(() -> odac.tree().toText(0)).hasMessageContaining("decimals");
  }
}
