package dev.cordwood.kernels.train.cpu;

import dev.cordwood.kernels.cpu.jit.Handover;
import dev.cordwood.kernels.cpu.jit.Twins;
import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.BinMatrix;
import dev.cordwood.kernels.train.Draws;
import dev.cordwood.kernels.train.FeatureCuts;
import dev.cordwood.kernels.train.FixedPoint;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Collections;
import java.util.Set;
import java.util.stream.IntStream;

/// The scalar [HistogramKernel] until the vector one has proved faster in this JVM. Their sums are
/// the same integers, so they may change places at any time.
final class GuardedHistogramKernel extends HistogramKernel {
  /// In strips of rows.
  private static final long SMALL_JOB = 100_000;

  static final Handover HANDOVER = new Handover(new MadeUpBlock(), Set.of("histogram"), SMALL_JOB);

  private final HistogramKernel vector;
  private final HistogramKernel scalar;

  private GuardedHistogramKernel(BinMatrix bins) {
    super(bins);
    this.vector = VectorHistogramKernel.of(bins);
    this.scalar = new ScalarHistogramKernel(bins);
  }

  static HistogramKernel of(BinMatrix bins) {
    return HANDOVER.runsVectors()
        ? VectorHistogramKernel.of(bins)
        : new GuardedHistogramKernel(bins);
  }

  @Override
  void copyPairs(float[] pairs, int[] order, int first, int count, float[] into) {
    current().copyPairs(pairs, order, first, count, into);
  }

  @Override
  void copyStrips(MemorySegment bytes, long[] offsets, int start, int count, byte[] into) {
    current().copyStrips(bytes, offsets, start, count, into);
  }

  @Override
  void addStrips(byte[] strips, int words, long[] pairs, int count, long[] sums) {
    current().addStrips(strips, words, pairs, count, sums);
    if (!HANDOVER.runsVectors()) {
      HANDOVER.ranScalar(count);
    }
  }

  private HistogramKernel current() {
    return HANDOVER.runsVectors() ? vector : scalar;
  }

  private static final class MadeUpBlock implements Twins {
    /// An odd number of words, so that both the passes of two words and that of one are run.
    private static final int WORDS = 0b0111_1111;

    @Override
    public Runnable vectorTask() {
      return adding(VectorHistogramKernel.of(bins()));
    }

    @Override
    public Runnable scalarTask() {
      return adding(new ScalarHistogramKernel(bins()));
    }

    private static Runnable adding(HistogramKernel kernel) {
      kernel.scaleBy(FixedPoint.covering(1, 1));
      float[] pairs = new float[2 * BLOCK_ROWS];
      int[] order = IntStream.range(0, BLOCK_ROWS).toArray();
      int[] words = {WORDS};
      long[][] sums = new long[1][STRIP_BYTES * BYTE_SUMS];
      return () -> kernel.add(pairs, order, 0, BLOCK_ROWS, words, sums);
    }

    /// Off the heap like real bins, as another kind of segment would pollute the type profile.
    private static BinMatrix bins() {
      MemorySegment bytes = Arena.ofAuto().allocate((long) BLOCK_ROWS * STRIP_BYTES, Long.BYTES);
      for (int word = 0; word < bytes.byteSize() / Long.BYTES; word++) {
        bytes.setAtIndex(ValueLayout.JAVA_LONG, word, Draws.bits(0, word));
      }
      FeatureCuts cuts = new FeatureCuts(IntStream.range(0, 254).asDoubleStream().toArray(), false);
      int[] columns = IntStream.range(0, STRIP_BYTES).toArray();
      return new BinMatrix(
          new BinLayout(Collections.nCopies(STRIP_BYTES, cuts), columns), BLOCK_ROWS, bytes);
    }
  }
}
