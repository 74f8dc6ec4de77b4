package dev.cordwood.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.testkit.ChildJvm;
import dev.cordwood.testkit.Depth;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/// Ten thousand swaps under load, in a JVM whose heap is resident from the start: any growth of the
/// process is then off-heap.
@EnabledOnOs(OS.LINUX)
@Timeout(value = 10, unit = TimeUnit.MINUTES)
class SwapUnderLoadTest {
  private static final int SWAPS = 10_000;
  private static final int SETTLING_SWAPS = 2_000;
  private static final int SPLITS = 127;
  private static final int ROWS = 600;

  @Test
  void everyAnswerBelongsToOneModelAndMemoryStaysFlat() throws Exception {
    Depth.assumeFull();
    // The optimising compiler, whose own memory comes and goes by tens of megabytes, is left out,
    // and with it the vector kernels.
    List<String> flags =
        List.of(
            "-Xms96m",
            "-Xmx96m",
            "-XX:+AlwaysPreTouch",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1");
    System.out.print(ChildJvm.run(flags, Program.class));
  }

  /// Forest `n` answers `n`, and goes live as version `n`.
  static final class Program {
    private Program() {}

    public static void main(String[] args) throws Exception {
      // Holding every forest keeps the garbage collector from freeing one that a swap forgot.
      List<Forest> forests = new ArrayList<>(List.of(forest(1)));
      AtomicBoolean done = new AtomicBoolean();
      long settled = 0;
      long end;
      long versionsSeen;
      try (LiveScorer live = LiveScorerTest.quick().build(forests.getFirst());
          ExecutorService threads = Executors.newFixedThreadPool(2)) {
        Future<Long> rows = threads.submit(() -> scoreUntil(done, live, 1));
        Future<Long> batches = threads.submit(() -> scoreUntil(done, live, ROWS));
        try {
          for (int swap = 1; swap <= SWAPS; swap++) {
            forests.add(forest(swap + 1));
            live.swap(forests.getLast());
            settled = swap == SETTLING_SWAPS ? residentBytes() : settled;
          }
          end = residentBytes();
        } finally {
          done.set(true);
        }
        versionsSeen = Math.min(rows.get(), batches.get());
      }
      while (forests.stream().anyMatch(forest -> forest.model().isOpen())) {
        Thread.sleep(1);
      }
      long swappedBytes = (SWAPS - SETTLING_SWAPS) * forests.getFirst().byteSize();
      System.out.printf(
          "%,d kB resident after %,d swaps and %,d kB after %,d, with %,d kB of forests between;"
              + " each thread met %,d versions or more%n",
          settled >> 10, SETTLING_SWAPS, end >> 10, SWAPS, swappedBytes >> 10, versionsSeen);
      assertThat(versionsSeen).isGreaterThan(SWAPS / 10);
      assertThat(end - settled).isLessThan(swappedBytes / 10);
    }

    /// Returns the number of versions that answered.
    @SuppressWarnings("ThreadPriorityCheck") // The yield only saves time.
    private static long scoreUntil(AtomicBoolean done, LiveScorer live, int rowCount) {
      float[] rows = new float[rowCount * ConstantForests.FEATURES];
      float[] out = new float[rowCount];
      long versionsSeen = 0;
      float last = 0;
      while (!done.get()) {
        long before = live.version();
        live.predict(rows, rowCount, out);
        long after = live.version();
        for (float answer : out) {
          if (answer != out[0] || answer != (long) answer || answer < before || answer > after) {
            throw new AssertionError(
                "%s beside %s, in versions %d to %d".formatted(answer, out[0], before, after));
          }
        }
        versionsSeen += out[0] == last ? 0 : 1;
        last = out[0];
        // With fewer cores than threads, each swap would otherwise wait out a time slice.
        Thread.yield();
      }
      return versionsSeen;
    }

    private static Forest forest(int answer) {
      return ConstantForests.of(answer, TestModels.metadata(ConstantForests.FEATURES, 1), SPLITS);
    }

    private static long residentBytes() throws IOException {
      return Files.readAllLines(Path.of("/proc/self/status")).stream()
          .filter(line -> line.startsWith("VmRSS:"))
          .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")) << 10)
          .findFirst()
          .orElseThrow();
    }
  }
}
