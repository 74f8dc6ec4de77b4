package dev.cordwood.bench.scoringcounts;

import dev.cordwood.device.Device;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Matrix;
import dev.cordwood.engine.PinnedRows;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.proof.SampleForest;
import dev.cordwood.kernels.offload.Accelerators;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;

/// What one thread of the host spends on a row when the driver does nothing, beside a plain copy of
/// that row. The forest is a classifier of 500 trees of depth 6, on 28 features.
///
/// @param nanos for each row, from the call to its return
/// @param copyNanos for each row, to copy the same rows to native memory
record HostTime(String input, double nanos, double copyNanos) {
  private static final int TREES = 500;

  /// The two sides take turns, and each counts its best time, which noise can only lengthen.
  private static final int TURNS = 30;

  /// The copy reuses a buffer of this many rows, which is faster than one that holds them all.
  private static final int COPY_ROWS = 1 << 16;

  double ratio() {
    return nanos / copyNanos;
  }

  static List<HostTime> measure(int rowCount) {
    try (Accelerators.Substitution unused = Accelerators.substitute(new IdleMachine())) {
      return Accelerators.unproven(() -> measureAll(rowCount));
    }
  }

  private static List<HostTime> measureAll(int rowCount) {
    double[] doubles = SampleForest.rows(rowCount);
    float[] floats = SampleForest.floats(doubles);
    float[] out = new float[rowCount];
    MemorySegment narrow = MemorySegment.ofArray(floats);
    MemorySegment wide = MemorySegment.ofArray(doubles);
    try (Forest forest = SampleForest.LEVEL.build(TREES);
        Scorer scorer = Scorer.builder(forest).device(Device.CUDA).build();
        PinnedRows pinned = PinnedRows.allocate(Device.CUDA, rowCount, SampleForest.FEATURES)) {
      Matrix floatColumns = Matrix.columnMajor(floats, rowCount);
      Matrix doubleColumns = Matrix.columnMajor(doubles, rowCount);
      return List.of(
          of("rows of floats", narrow, rowCount, () -> scorer.predict(floats, rowCount, out)),
          of("rows of doubles", wide, rowCount, () -> scorer.predict(doubles, rowCount, out)),
          of("columns of floats", narrow, rowCount, () -> scorer.predict(floatColumns, out)),
          of("columns of doubles", wide, rowCount, () -> scorer.predict(doubleColumns, out)),
          of(
              "pinned rows",
              narrow,
              rowCount,
              () -> scorer.predict(MemorySegment.ofBuffer(pinned.floats()), rowCount, out)));
    }
  }

  private static HostTime of(String input, MemorySegment rows, int rowCount, Runnable score) {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment buffer = arena.allocate(rows.byteSize() / rowCount * COPY_ROWS, 64);
      long best = Long.MAX_VALUE;
      long bestCopy = Long.MAX_VALUE;
      for (int turn = 0; turn < TURNS; turn++) {
        best = Math.min(best, time(score));
        bestCopy = Math.min(bestCopy, time(() -> copy(rows, buffer)));
      }
      return new HostTime(input, (double) best / rowCount, (double) bestCopy / rowCount);
    }
  }

  private static void copy(MemorySegment rows, MemorySegment buffer) {
    for (long done = 0; done < rows.byteSize(); done += buffer.byteSize()) {
      MemorySegment.copy(
          rows, done, buffer, 0, Math.min(buffer.byteSize(), rows.byteSize() - done));
    }
  }

  private static long time(Runnable work) {
    long began = System.nanoTime();
    work.run();
    return System.nanoTime() - began;
  }
}
