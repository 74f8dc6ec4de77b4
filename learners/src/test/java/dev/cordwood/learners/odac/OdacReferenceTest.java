package dev.cordwood.learners.odac;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.learners.art.PublicRows;
import dev.cordwood.trainer.Schema;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/// Ten independent series, whose tree River publishes.
class OdacReferenceTest {
  private static List<Integer> changes(Odac odac) {
    PublicRows friedman = PublicRows.read("odac_friedman_500.csv", 0, 10, 0);
    return IntStream.rangeClosed(1, 500)
        .filter(row -> odac.learn(friedman.row(row - 1)))
        .boxed()
        .toList();
  }

  @Test
  void riversRuleGivesRiversTree() {
    Odac odac = Odac.builder(Schema.of(10)).rule(OdacRule.RIVER).build();
    assertThat(changes(odac)).containsExactly(1, 100, 200, 300);
    SeriesCluster tree = odac.tree();
    assertThat(tree.nodeCount()).isEqualTo(11);
    assertThat(tree.leaves()).hasSize(6);
    assertThat(tree.height()).isEqualTo(3);
    assertThat(tree.toText(2).replaceAll(" e=.*", ""))
        .isEqualTo(
            """
            10 series  d1=0.79 d2=0.76
            ├── 3 series  d1=0.74 d2=0.72
            │   ├── cluster 0: 3  d1=0.08
            │   └── cluster 1: 2, 4  d1=0.73
            └── 7 series  d1=0.81 d2=0.78
                ├── 3 series  d1=0.73 d2=0.67
                │   ├── cluster 2: 0, 9  d1=0.72
                │   └── cluster 3: 1  d1=0.08
                └── 4 series  d1=0.74 d2=0.73
                    ├── cluster 4: 5, 6  d1=0.71
                    └── cluster 5: 7, 8  d1=0.71
            """);
  }

  @Test
  void theStandardRuleLeavesNoiseWhole() {
    Odac odac = Odac.builder(Schema.of(10)).build();
    assertThat(changes(odac)).containsExactly(1);
    assertThat(odac.tree().toText(4)).endsWith("8, 9  d1=0.7432 d2=0.7364 e=0.0480\n");
  }
}
