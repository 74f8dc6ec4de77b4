package dev.cordwood.engine;

import static dev.cordwood.engine.Scoring.score;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.testkit.ChildJvm;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// The build pins the vector kernels, so that every other test runs the kernels that it names.
class ColdStartTest {
  private static final String PROPERTY = "cordwood.pinVectors";
  private static final int ROWS = 600;

  private final String before = System.setProperty(PROPERTY, "false");

  private final List<Throwable> uncaught = new CopyOnWriteArrayList<>();
  private final Thread.UncaughtExceptionHandler handlerBefore =
      Thread.getDefaultUncaughtExceptionHandler();

  @BeforeEach
  void recordFailedThreads() {
    Thread.setDefaultUncaughtExceptionHandler((thread, failure) -> uncaught.add(failure));
  }

  @AfterEach
  void restore() {
    Thread.setDefaultUncaughtExceptionHandler(handlerBefore);
    System.setProperty(PROPERTY, Objects.requireNonNullElse(before, "false"));
    assertThat(uncaught).isEmpty();
  }

  /// So small a job starts no thread, so the scalar kernels give each answer.
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11})
  void theScalarKernelsGiveTheSameBits(int seed) {
    RandomForests random = new RandomForests(2000L + seed, 12, 1, 300);
    double[] rows = random.rows(ROWS);
    try (Forest forest = random.build()) {
      assertThat(score(forest, Output.MARGIN, rows)).isEqualTo(random.margins(rows));
      assertThat(score(forest, Output.LEAF, rows)).isEqualTo(random.leaves(rows));
    }
    assertThat(warmUpThreads()).isEmpty();
  }

  /// A JVM of its own, as this one may have warmed the kernels already.
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aScorerThatOptsOutStartsNoThread(boolean scalarWhileCold) throws Exception {
    assertThat(
            ChildJvm.run(
                List.of("--add-modules=jdk.incubator.vector"), FirstScorer.class, scalarWhileCold))
        .endsWith("started a thread: " + scalarWhileCold + "\n");
  }

  static final class FirstScorer {
    private FirstScorer() {}

    public static void main(String[] args) {
      Forest forest = RandomForests.bushy(2, 200, 3).build();
      ThreadMXBean threads = ManagementFactory.getThreadMXBean();
      // Starts the threads that any scorer needs, such as a cleaner's.
      Scorer.builder(forest).kernel("walk").build().close();
      long before = threads.getTotalStartedThreadCount();
      Scorer.builder(forest).scalarWhileCold(Boolean.parseBoolean(args[0])).build().close();
      System.out.println("started a thread: " + (threads.getTotalStartedThreadCount() > before));
    }
  }

  private static List<Thread> warmUpThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().equals("cordwood-warm-up"))
        .toList();
  }
}
