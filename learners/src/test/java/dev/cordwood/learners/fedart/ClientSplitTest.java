package dev.cordwood.learners.fedart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClientSplitTest {
  /// 300 rows of class 0, and 100 of class 1.
  private static final int[] CLASSES = IntStream.range(0, 400).map(row -> row / 300).toArray();

  @Test
  void evenSharesAndTheTestSetHaveEachClassInProportion() {
    ClientSplit split = ClientSplit.even(4).withTestShare(0.2);
    int[] clients = split.assign(CLASSES);
    for (int client = ClientSplit.TEST; client < 4; client++) {
      assertThat(count(clients, client, 0)).isEqualTo(60);
      assertThat(count(clients, client, 1)).isEqualTo(20);
    }
    assertThat(split.assign(CLASSES)).isEqualTo(clients);
    assertThat(split.withSeed(1).assign(CLASSES)).isNotEqualTo(clients);
  }

  @Test
  void theSharpestSkewGivesAClassToOneClientButLeavesNoneEmpty() {
    int[] clients = ClientSplit.skewed(5, 1e-9).assign(CLASSES);
    assertThat(IntStream.of(clients).distinct()).containsExactlyInAnyOrder(0, 1, 2, 3, 4);
    assertThat(IntStream.range(0, 5).mapToLong(client -> count(clients, client, 0)).max().orElse(0))
        .isGreaterThanOrEqualTo(296);
  }

  @Test
  void evenAndSkewedSplitsShareTheirTestSet() {
    int[] even = ClientSplit.even(3).withTestShare(0.3).assign(CLASSES);
    int[] skewed = ClientSplit.skewed(3, 0.5).withTestShare(0.3).assign(CLASSES);
    assertThat(IntStream.range(0, 400)).allMatch(row -> (even[row] < 0) == (skewed[row] < 0));
  }

  /// A share of `k` has the variance `(k − 1) / (k² (kα + 1))`.
  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.5, 20})
  void sharesHaveTheDirichletsVariance(double concentration) {
    Random random = new Random(1);
    double variance =
        IntStream.range(0, 20_000)
            .mapToDouble(unused -> Math.pow(Dirichlet.draw(4, concentration, random)[0] - 0.25, 2))
            .average()
            .orElseThrow();
    assertThat(variance * 16 * (4 * concentration + 1) / 3).isCloseTo(1, within(0.05));
  }

  @Test
  void badSplitsAreRefused() {
    assertThatThrownBy(() -> ClientSplit.even(0)).hasMessageContaining("number of clients");
    assertThatThrownBy(() -> ClientSplit.skewed(2, 0)).hasMessageContaining("concentration");
    assertThatThrownBy(() -> ClientSplit.even(2).withTestShare(1)).hasMessageContaining("below 1");
    assertThatThrownBy(() -> ClientSplit.even(3).assign(new int[2]))
        .hasMessage("2 rows are too few for 3 clients");
  }

  private static long count(int[] clients, int client, int label) {
    return IntStream.range(0, 400).filter(i -> clients[i] == client && CLASSES[i] == label).count();
  }
}
