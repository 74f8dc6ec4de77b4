package dev.cordwood.kernels;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("any-width")
class ScratchTest {
  private static final int MIB = 1 << 20;
  private static final Scratch.Slot<byte[]> BYTES = new Scratch.Slot<>(1, byte[]::new);

  @Test
  void aSlotGrowsAndPaysOnlyForItsGrowth() {
    AtomicLong budget = new AtomicLong(3 * MIB);
    Scratch scratch = new Scratch(budget);
    assertThat(scratch.reserve(BYTES, MIB).length).isEqualTo(MIB);
    assertThat(isKept(scratch, 3 * MIB)).isTrue();
    assertThat(scratch.reserve(BYTES, 1).length).isEqualTo(3 * MIB);
    assertThat(budget).hasValue(0);
  }

  @Test
  void memoryPastTheBudgetIsReusedUntilItIsCollected() {
    AtomicLong budget = new AtomicLong(3 * MIB);
    Scratch second = new Scratch(budget);
    assertThat(isKept(new Scratch(budget), 2 * MIB)).isTrue();
    assertThat(isKept(second, 2 * MIB)).isFalse();

    byte[] spare = second.reserve(BYTES, 2 * MIB);
    second.endCall();
    assertThat(second.reserve(BYTES, 2 * MIB)).isSameAs(spare);
  }

  @Test
  void aRefundFreesWhatNoCallAsksForAgain() {
    AtomicLong budget = new AtomicLong(3 * MIB);
    Scratch scratch = new Scratch(budget);
    byte[] memory = scratch.reserve(BYTES, 2 * MIB);
    scratch.refund();
    assertThat(budget).hasValue(3 * MIB);
    assertThat(scratch.reserve(BYTES, 2 * MIB)).isSameAs(memory);
    assertThat(budget).hasValue(MIB);

    WeakReference<byte[]> larger = new WeakReference<>(scratch.reserve(BYTES, 3 * MIB));
    scratch.refund();
    System.gc();
    assertThat(larger.refersTo(null)).isTrue();
  }

  @Test
  void aCallKeepsWhatItReserved() {
    Scratch scratch = new Scratch();
    scratch.reserve(BYTES, 10)[9] = 7;
    System.gc();
    assertThat(scratch.get(BYTES)[9]).isEqualTo((byte) 7);
    assertThat(isKept(scratch, 10)).isFalse();
  }

  @Test
  void smallMemoryIsAlwaysKeptAndHugeMemoryNever() {
    assertThat(isKept(new Scratch(new AtomicLong()), 1000)).isTrue();
    Scratch scratch = new Scratch(new AtomicLong(100 * MIB));
    byte[] small = scratch.reserve(BYTES, 1000);
    assertThat(isKept(scratch, 20 * MIB)).isFalse();
    assertThat(scratch.reserve(BYTES, 1000)).isSameAs(small);
  }

  @Test
  void marginsHaveTheirExactLengthAndDoNotPileUp() {
    Scratch scratch = new Scratch();
    double[] three = scratch.margins(3);
    assertThat(scratch.margins(2)).hasSize(2);
    assertThat(scratch.margins(3)).hasSize(3).isSameAs(three);
    for (int length = 60_000; length < 60_005; length++) {
      assertThat(scratch.margins(length).length).isEqualTo(length);
    }
    assertThat(scratch.margins(3)).isNotSameAs(three);
  }

  private static boolean isKept(Scratch scratch, int size) {
    WeakReference<byte[]> memory = new WeakReference<>(scratch.reserve(BYTES, size));
    scratch.endCall();
    try {
      System.gc();
    } finally {
      Reference.reachabilityFence(scratch);
    }
    return !memory.refersTo(null);
  }
}
