package dev.cordwood.engine;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// A vector that the compiler fails to keep in a register shows up here as garbage.
@Tag("every-width")
class AllocationTest {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final int ROWS = 1100;

  @ParameterizedTest
  @CsvSource({"3, 20, 1", "5, 60, 2", "11, 400, 1", "2, 0, 1", "7, 0, 1"})
  void aWarmScorerAllocatesNothing(int seed, int maxLeaves, int threads) {
    RandomForests random =
        maxLeaves == 0
            ? RandomForests.bushy(seed, 200, 6)
            : new RandomForests(seed, 100, maxLeaves / 2, maxLeaves);
    double[] doubles = random.rows(ROWS);
    float[] floats = Scoring.floats(doubles);
    try (Forest forest = random.build();
        Scorer scorer = Scorer.builder(forest).threads(threads).warmUp(seed == 3).build();
        Arena arena = Arena.ofShared()) {
      float[] out = new float[ROWS * scorer.outputWidth()];
      MemorySegment segment = arena.allocateFrom(ValueLayout.JAVA_FLOAT, floats);
      MemorySegment segmentOut = arena.allocateFrom(ValueLayout.JAVA_FLOAT, out);
      Matrix columnMajor = Matrix.columnMajor(floats, ROWS);
      Matrix sparse =
          Matrix.sparse(IntStream.rangeClosed(0, ROWS).toArray(), new int[ROWS], floats);
      assertSettlesAtZero(
          () -> {
            for (int i = 0; i < 100; i++) {
              scorer.predict(floats, 1, out);
              scorer.predict(doubles, 1, out);
            }
            scorer.predict(floats, ROWS, out);
            scorer.predict(columnMajor, out);
            scorer.predict(sparse, out);
            scorer.predict(doubles, ROWS, out);
            scorer.predict(segment, ROWS, segmentOut);
          });
    }
  }

  @Test
  void norDoesOneThatExplains() {
    try (Forest forest = Forest.load(BinaryModels.xgboost(1));
        Scorer scorer = Scorer.builder(forest).output(Output.SHAP).build()) {
      float[] rows = new float[2 * ROWS];
      float[] out = new float[3 * ROWS];
      assertSettlesAtZero(() -> scorer.predict(rows, ROWS, out));
    }
  }

  /// How soon the compiler is done depends on the machine, so this waits for a clean round.
  private static void assertSettlesAtZero(Runnable calls) {
    long deadline = System.nanoTime() + Duration.ofMinutes(2).toNanos();
    long allocated;
    do {
      long before = THREADS.getCurrentThreadAllocatedBytes();
      calls.run();
      allocated = THREADS.getCurrentThreadAllocatedBytes() - before;
    } while (allocated > 0 && System.nanoTime() < deadline);
    assertThat(allocated).isZero();
  }
}
