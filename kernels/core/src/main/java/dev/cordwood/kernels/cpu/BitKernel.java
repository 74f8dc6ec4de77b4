package dev.cordwood.kernels.cpu;

import static dev.cordwood.kernels.cpu.BitPlanes.WORDS;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/// Runs a [Sweep] over a whole block without vectors, with one row in each bit of a long. Each exit
/// has a plane of the rows that hold it, and a step moves rows from one plane to another. One
/// instance is one thread's scratch memory.
final class BitKernel {
  private static final long LOW_BITS = 0x0101010101010101L;
  private static final VarHandle EIGHT_BYTES =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private final BitPlanes planes;
  private final long[] rowsByExit = new long[Sweep.MAX_EXITS * WORDS];

  /// A plane for each bit of the rows' exits.
  private final long[] exitBits = new long[Byte.SIZE * WORDS];

  BitKernel(Channels channels) {
    this.planes = new BitPlanes(channels);
  }

  void setBlock(byte[] columns, int count) {
    planes.fill(columns, count);
  }

  void run(Sweep sweep, byte[] exits) {
    Arrays.fill(rowsByExit, 0, WORDS, -1);
    for (int step = 0; step < sweep.steps(); step++) {
      int test = sweep.tests[step];
      int first = (sweep.firsts[step] & 0xFF) * WORDS;
      int next = (sweep.nexts[step] & 0xFF) * WORDS;
      move(planes.words, planes.above(test), planes.wrapped(test), rowsByExit, first, next);
    }
    Arrays.fill(exitBits, 0);
    for (int highest = sweep.steps(); highest > 0; highest = Integer.highestOneBit(highest) - 1) {
      int half = Integer.highestOneBit(highest);
      int bit = Integer.numberOfTrailingZeros(half) * WORDS;
      for (int exit = half; exit <= highest; exit++) {
        fold(rowsByExit, exit * WORDS, (exit - half) * WORDS, exitBits, bit);
      }
    }
    for (int word = 0; word < WORDS; word++) {
      spread(exitBits, word, exits);
    }
  }

  private static void move(long[] planes, int above, int wrapped, long[] rows, int from, int to) {
    for (int word = 0; word < WORDS; word++) {
      long here = rows[from + word];
      long right = here & (planes[above + word] | planes[wrapped + word]);
      rows[from + word] = here ^ right;
      rows[to + word] = right;
    }
  }

  /// Notes the highest bit of an exit's rows, and joins them to the exit without that bit.
  private static void fold(long[] rows, int from, int to, long[] exitBits, int bit) {
    for (int word = 0; word < WORDS; word++) {
      long moved = rows[from + word];
      exitBits[bit + word] |= moved;
      rows[to + word] |= moved;
    }
  }

  private static void spread(long[] exitBits, int word, byte[] exits) {
    for (int group = 0; group < Byte.SIZE; group++) {
      long bytes = 0;
      for (int bit = 0; bit < Byte.SIZE; bit++) {
        bytes |= (exitBits[bit * WORDS + word] >>> group & LOW_BITS) << bit;
      }
      EIGHT_BYTES.set(exits, word * Long.SIZE + group * Byte.SIZE, bytes);
    }
  }
}
