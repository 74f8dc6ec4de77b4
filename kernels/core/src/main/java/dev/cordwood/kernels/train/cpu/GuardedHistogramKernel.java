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
import java.util.Arrays;
import java.util.Collections;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// The scalar [HistogramKernel] until the vector one has proved faster in this JVM. Their sums are
/// the same integers, so they may change places at any time.
final class GuardedHistogramKernel implements HistogramKernel {
  /// In strips of rows: about as long as compiling the vector code takes.
  private static final long SMALL_JOB = 16_000_000;

  /// Data of this size is sure to earn the compiling back.
  static final int LARGE_BYTES = 1 << 21;

  static final Handover HANDOVER = new Handover(new MadeUpBlock(), Set.of("histogram"), SMALL_JOB);

  private final HistogramKernel scalar = new ScalarHistogramKernel();
  private @Nullable HistogramKernel vector;

  private GuardedHistogramKernel() {}

  static HistogramKernel of(BinMatrix bins) {
    boolean isLarge = bins.bytes().byteSize() >= LARGE_BYTES;
    if (Handover.isPinned() && !isLarge) {
      // Pinned code gets no warm-up, and so little data would be done before it was compiled.
      return new ScalarHistogramKernel();
    }
    if (isLarge) {
      expectMuchWork();
    }
    return HANDOVER.runsVectors() ? VectorHistogramKernel.create() : new GuardedHistogramKernel();
  }

  /// Has the vector code compiled and raced in the background, unless that is done.
  static void expectMuchWork() {
    if (!HANDOVER.runsVectors()) {
      HANDOVER.ranScalar(SMALL_JOB);
    }
  }

  @Override
  public void copyPairs(float[] pairs, int[] order, int first, int count, float[] into) {
    current().copyPairs(pairs, order, first, count, into);
  }

  @Override
  public void add(GatheredRows rows, Strip strip, long[] sums) {
    current().add(rows, strip, sums);
    if (vector == null) {
      HANDOVER.ranScalar(rows.count);
    }
  }

  private HistogramKernel current() {
    if (vector == null && HANDOVER.runsVectors()) {
      vector = VectorHistogramKernel.create();
    }
    return vector == null ? scalar : vector;
  }

  private static final class MadeUpBlock implements Twins {
    /// Few, so that the loops' methods are called often enough to be compiled whole.
    private static final int ROWS = 64;

    @Override
    public Runnable vectorTask() {
      return adding(VectorHistogramKernel.create());
    }

    @Override
    public Runnable scalarTask() {
      return adding(new ScalarHistogramKernel());
    }

    private static Runnable adding(HistogramKernel kernel) {
      int[] columns = IntStream.range(0, Strip.BYTES).toArray();
      BinMatrix bins = bins(columns);
      GatheredRows rows = new GatheredRows(bins);
      rows.scaleBy(FixedPoint.covering(1, 1));
      float[] pairs = new float[2 * ROWS];
      int[] order = IntStream.range(0, ROWS).toArray();
      // It has passes of both lengths.
      Strip strip = Strip.covering(bins.layout(), Arrays.copyOf(columns, 20)).getFirst();
      long[] sums = new long[Strip.BYTES * BYTE_SUMS];
      return () -> {
        rows.load(pairs, order, 0, ROWS, kernel);
        kernel.add(rows, strip, sums);
      };
    }

    /// Off the heap like real bins, as another kind of segment would pollute the type profile.
    private static BinMatrix bins(int[] columns) {
      MemorySegment bytes = Arena.ofAuto().allocate((long) ROWS * columns.length, Long.BYTES);
      for (int word = 0; word < bytes.byteSize() / Long.BYTES; word++) {
        bytes.setAtIndex(ValueLayout.JAVA_LONG, word, Draws.bits(0, word));
      }
      FeatureCuts cuts = new FeatureCuts(IntStream.range(0, 254).asDoubleStream().toArray(), false);
      return new BinMatrix(
          new BinLayout(Collections.nCopies(columns.length, cuts), columns), ROWS, bytes);
    }
  }
}
