package dev.cordwood.learners.quality;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ClusterQualityTest {
  @Test
  void givesTheReferenceValues() {
    int[][] counts = {{0, 0, 10}, {5, 5, 0}, {4, 4, 4}, {8, 1, 1}};
    int[] clusters = new int[42];
    int[] classes = new int[42];
    int row = 0;
    for (int cell = 0; cell < 12; cell++) {
      int end = row + counts[cell / 3][cell % 3];
      Arrays.fill(clusters, row, end, cell / 3);
      Arrays.fill(classes, row, end, cell % 3);
      row = end;
    }
    ClusterQuality<Integer> quality = ClusterQuality.of(clusters, classes);
    assertThat(quality.entropy()).isCloseTo(0.910448, within(5e-7));
    assertThat(quality.quality()).isCloseTo(0.425571, within(5e-7));
    assertThat(quality.normalizedEntropy()).isCloseTo(1 - 0.425571, within(5e-7));
    assertThat(quality.scores()).extracting(ClusterScore::cluster).containsExactly(0, 3, 1, 2);
    assertThat(quality.scores()).extracting(ClusterScore::size).containsExactly(10L, 10L, 10L, 12L);
    assertThat(quality.scores().stream().mapToDouble(ClusterScore::entropy).toArray())
        .containsExactly(new double[] {0, 0.921928, 1, 1.584963}, within(5e-7));
  }

  @Test
  void rowsInNoClusterCostQuality() {
    ClusterQuality<Integer> half =
        ClusterQuality.of(new int[] {0, 0, -1, -1, -1}, new int[] {0, 0, 1, 1, -1});
    assertThat(half.entropy()).isZero();
    assertThat(half.quality()).isEqualTo(0.5);
    assertThat(half.classCount()).isEqualTo(2);
    assertThat(half.referenceRowCount()).isEqualTo(4);
    ClusterQuality<Integer> none = ClusterQuality.of(new int[] {-1}, new int[] {0});
    assertThat(none.entropy()).isZero();
    assertThat(none.quality()).isZero();
  }

  @Test
  void oneClassIsPure() {
    ClusterQuality<Integer> quality = ClusterQuality.of(new int[] {5, 5}, new int[] {9, 9});
    assertThat(quality.quality()).isEqualTo(1);
    assertThat(quality.scores()).containsExactly(new ClusterScore<>(5, 2, 0, 0));
  }

  @Test
  void clustersMayOverlapAndHoldRowsThatTheReferenceLacks() {
    ClusterQuality<String> quality =
        ClusterQuality.of(
            Map.of("mixed", Set.of(1, 2, 9), "pure", Set.of(1)), Map.of(1, "a", 2, "b", 3, "b"));
    assertThat(quality.scores()).extracting(ClusterScore::cluster).containsExactly("pure", "mixed");
    assertThat(quality.classCount()).isEqualTo(3);
    assertThat(quality.clusteredRowCount()).isEqualTo(4);
    assertThat(quality.quality()).isCloseTo(0.2, within(1e-12));
  }

  @Test
  void refusesAnEmptyOrUnequalReference() {
    assertThatThrownBy(() -> ClusterQuality.of(new int[0], new int[0]))
        .hasMessageContaining("no row has a class");
    assertThatThrownBy(() -> ClusterQuality.of(new int[2], new int[1]))
        .hasMessageContaining("2 rows have a cluster");
  }
}
