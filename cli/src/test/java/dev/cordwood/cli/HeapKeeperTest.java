package dev.cordwood.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class HeapKeeperTest {
  private static final long MEBIBYTE = 1 << 20;

  private final HeapKeeper keeper = new HeapKeeper();
  private long live = 16 * MEBIBYTE;
  private long garbage;
  private int collections;

  @Test
  void steadyGarbageNeverAddsUp() {
    for (int second = 0; second < 3600; second++) {
      garbage += 4 * MEBIBYTE;
      check();
      assertThat(garbage).isLessThanOrEqualTo(live + HeapKeeper.SLACK_BYTES);
    }
    assertThat(collections).isBetween(100, 150);
  }

  @Test
  void growingLiveDataIsCollectedOnlyAsItDoubles() {
    while (live < 16_384 * MEBIBYTE) {
      live += 10 * MEBIBYTE;
      check();
    }
    assertThat(collections).isBetween(1, 8);
  }

  private void check() {
    keeper.collectIfDue(
        () -> live + garbage,
        () -> {
          garbage = 0;
          collections++;
        });
  }
}
