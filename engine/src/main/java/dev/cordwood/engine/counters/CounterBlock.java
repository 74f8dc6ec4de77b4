package dev.cordwood.engine.counters;

import dev.cordwood.kernels.Scratch;

/// A reusable view of the scratch memory in which a [CounterProgram] keeps what it found for some
/// rows. Each array holds runs of `stride` entries, with one entry for each row.
public final class CounterBlock {
  private static final Scratch.Slot<long[]> TERMS = new Scratch.Slot<>(Long.BYTES, long[]::new);
  private static final Scratch.Slot<byte[]> OUTCOMES = new Scratch.Slot<>(1, byte[]::new);
  private static final Scratch.Slot<int[]> RECORDS = new Scratch.Slot<>(Integer.BYTES, int[]::new);

  private static final long[] NO_TERMS = {};
  private static final byte[] NO_OUTCOMES = {};
  private static final int[] NO_RECORDS = {};

  int count;
  int stride;

  /// A run to work in, and then what each label adds to a key.
  long[] terms = NO_TERMS;

  /// See [KeyParts].
  byte[] outcomes = NO_OUTCOMES;

  /// For each [FamilyTable], where the row's record starts.
  int[] records = NO_RECORDS;

  void reserve(int rowCount, KeyParts parts, int familyCount, Scratch scratch) {
    count = rowCount;
    stride = rowCount == 1 ? 1 : Math.ceilDiv(rowCount, Long.BYTES) * Long.BYTES;
    // Rounded up, so that batches of slowly growing sizes do not each allocate.
    int room = Integer.highestOneBit(2 * stride - 1);
    terms = scratch.reserve(TERMS, room * (1 + parts.labelCount()));
    outcomes = scratch.reserve(OUTCOMES, room * parts.outcomeCount());
    records = scratch.reserve(RECORDS, room * familyCount);
  }

  /// Lets go of the scratch memory.
  public void clear() {
    terms = NO_TERMS;
    outcomes = NO_OUTCOMES;
    records = NO_RECORDS;
  }
}
