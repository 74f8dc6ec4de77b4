package dev.cordwood.kernels.cpu.block;

import static dev.cordwood.kernels.cpu.block.BitPlanes.WORDS;

import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.program.LeafTable;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/// The code of the [BitsKernel]. One instance is one call's scratch memory.
final class BitLoops {
  /// The words that [#move] and [#fold] spell out, since a loop over so few is slow, above all
  /// before the JIT has optimised it.
  private static final int STRIDE = 4;

  private static final long LOW_BITS = 0x0101010101010101L;
  private static final VarHandle EIGHT_BYTES =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /// Sized by the number of planes.
  static final Scratch.Slot<BitLoops> SLOT =
      new Scratch.Slot<>((long) WORDS * Long.BYTES, BitLoops::new);

  /// The block's [BitPlanes].
  final long[] tests;

  private final long[] rowsByExit = new long[LeafTable.BYTE_LEAVES * WORDS];

  /// A plane for each bit of the rows' exits.
  private final long[] exitBits = new long[Byte.SIZE * WORDS];

  private BitLoops(int planeCount) {
    this.tests = new long[planeCount * WORDS];
  }

  void run(BitPlanes planes, Sweep sweep, byte[] exits) {
    Arrays.fill(rowsByExit, 0, WORDS, -1);
    moveAll(planes, sweep);
    Arrays.fill(exitBits, 0);
    for (int highest = sweep.steps(); highest > 0; highest = Integer.highestOneBit(highest) - 1) {
      for (int word = 0; word < WORDS; word += STRIDE) {
        fold(rowsByExit, highest, word, exitBits);
      }
    }
    for (int word = 0; word < WORDS; word++) {
      spread(exitBits, word, exits);
    }
  }

  private void moveAll(BitPlanes planes, Sweep sweep) {
    for (int step = 0; step < sweep.tests.length; step++) {
      int above = planes.above(sweep.tests[step]);
      int wrapped = planes.wrapped(sweep.tests[step]);
      int first = (sweep.firsts[step] & 0xFF) * WORDS;
      int next = (sweep.nexts[step] & 0xFF) * WORDS;
      for (int word = 0; word < WORDS; word += STRIDE) {
        move(tests, above + word, wrapped + word, rowsByExit, first + word, next + word);
      }
    }
  }

  private static void move(long[] tests, int above, int wrapped, long[] rows, int from, int to) {
    long d = rows[from + 3] & (tests[above + 3] | tests[wrapped + 3]);
    long a = rows[from] & (tests[above] | tests[wrapped]);
    long b = rows[from + 1] & (tests[above + 1] | tests[wrapped + 1]);
    long c = rows[from + 2] & (tests[above + 2] | tests[wrapped + 2]);
    rows[from] ^= a;
    rows[from + 1] ^= b;
    rows[from + 2] ^= c;
    rows[from + 3] ^= d;
    rows[to + 3] = d;
    rows[to] = a;
    rows[to + 1] = b;
    rows[to + 2] = c;
  }

  /// Finds the plane of the highest exit's top bit, and joins the rows that have that bit to the
  /// exits without it.
  private static void fold(long[] rows, int highest, int word, long[] exitBits) {
    int half = Integer.highestOneBit(highest);
    long a = 0;
    long b = 0;
    long c = 0;
    long d = 0;
    for (int to = word, from = half * WORDS + word;
        from < (highest + 1) * WORDS;
        from += WORDS, to += WORDS) {
      d |= rows[from + 3];
      a |= rows[from];
      b |= rows[from + 1];
      c |= rows[from + 2];
      rows[to + 3] |= rows[from + 3];
      rows[to] |= rows[from];
      rows[to + 1] |= rows[from + 1];
      rows[to + 2] |= rows[from + 2];
    }
    int at = Integer.numberOfTrailingZeros(half) * WORDS + word;
    exitBits[at] = a;
    exitBits[at + 1] = b;
    exitBits[at + 2] = c;
    exitBits[at + 3] = d;
  }

  /// Turns a word of each of the eight planes into a byte for each of its rows.
  private static void spread(long[] exitBits, int word, byte[] exits) {
    long a = exitBits[word];
    long b = exitBits[WORDS + word];
    long c = exitBits[2 * WORDS + word];
    long d = exitBits[3 * WORDS + word];
    long e = exitBits[4 * WORDS + word];
    long f = exitBits[5 * WORDS + word];
    long g = exitBits[6 * WORDS + word];
    long h = exitBits[7 * WORDS + word];
    for (int bit = 0; bit < Byte.SIZE; bit++) {
      long low =
          (a >>> bit & LOW_BITS)
              | (b >>> bit & LOW_BITS) << 1
              | (c >>> bit & LOW_BITS) << 2
              | (d >>> bit & LOW_BITS) << 3;
      long high =
          (e >>> bit & LOW_BITS)
              | (f >>> bit & LOW_BITS) << 1
              | (g >>> bit & LOW_BITS) << 2
              | (h >>> bit & LOW_BITS) << 3;
      EIGHT_BYTES.set(exits, word * Long.SIZE + bit * Byte.SIZE, low | high << 4);
    }
  }
}
