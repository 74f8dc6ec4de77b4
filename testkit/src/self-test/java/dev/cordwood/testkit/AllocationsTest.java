package dev.cordwood.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class AllocationsTest {
  private final List<byte[]> kept = new ArrayList<>();

  @Test
  void countsAnArray() {
    assertThat(Allocations.bytesOf(() -> kept.add(new byte[5000]))).isGreaterThan(5000);
  }

  @Test
  void waitsForTheFirstCleanRound() {
    int[] calls = {0};
    Allocations.assertNoneOnceWarm(
        10,
        () -> {
          if (++calls[0] <= 25) {
            kept.add(new byte[100]);
          }
        });
    assertThat(calls[0]).isGreaterThanOrEqualTo(40);
  }
}
