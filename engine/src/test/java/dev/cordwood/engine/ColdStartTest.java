package dev.cordwood.engine;

import static dev.cordwood.engine.Scoring.score;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.testkit.ChildJvm;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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

  /// A JVM of its own, as only a first plan is made in stages.
  @ParameterizedTest
  @CsvSource({
    "true, 1, plain plain, false",
    "true, 600, plain plain, false",
    "false, 1, planned plain, true"
  })
  void aFirstScorerPlansWhatItsCallsTurnOutToNeed(
      boolean scalarWhileCold, int rowsPerCall, String atFirst, boolean vectorsAtFirst) {
    assertThat(
            ChildJvm.run(
                List.of("--add-modules=jdk.incubator.vector"),
                FirstScorer.class,
                scalarWhileCold,
                rowsPerCall))
        .contains("at first: " + atFirst + ", vectors: " + vectorsAtFirst + ", threads: 0\n")
        .endsWith("at last: planned planned; the next scorer: planned planned\n");
  }

  @Test
  void aLargeFirstScorerIsPlannedEvenIfNoCallComes() {
    assertThat(ChildJvm.run(List.of(), IdleScorer.class)).endsWith("planned planned\n");
  }

  static final class IdleScorer {
    private IdleScorer() {}

    public static void main(String[] args) throws InterruptedException {
      Scorer scorer = Scorer.builder(RandomForests.bushy(2, 200, 3).build()).build();
      while (FirstScorer.stage(scorer).contains("plain")) {
        Thread.sleep(20);
      }
      System.out.println(FirstScorer.stage(scorer));
    }
  }

  static final class FirstScorer {
    private FirstScorer() {}

    public static void main(String[] args) {
      RandomForests random = RandomForests.bushy(2, 90, 3);
      Forest forest = random.build();
      Scorer.Builder builder =
          Scorer.builder(forest)
              .output(Output.MARGIN)
              .scalarWhileCold(Boolean.parseBoolean(args[0]));
      Scorer scorer = builder.build();
      int rowCount = Integer.parseInt(args[1]);
      double[] rows = random.rows(rowCount);
      double[] expected = random.margins(rows);

      System.out.printf(
          "at first: %s, vectors: %s, threads: %d%n",
          stage(scorer), scorer.kernels().vectorBits() > 0, warmUpThreads().size());
      do {

        assertThat(margins(scorer, rows, rowCount)).isEqualTo(expected);
      } while (stage(scorer).contains("plain"));
      System.out.printf(
          "at last: %s; the next scorer: %s%n", stage(scorer), stage(builder.build()));
    }

    private static double[] margins(Scorer scorer, double[] rows, int rowCount) {
      double[] margins = new double[rowCount * scorer.outputWidth()];
      scorer.predict(rows, rowCount, margins);
      return margins;
    }

    /// For batches, and then for single rows.
    private static String stage(Scorer scorer) {
      KernelReport report = scorer.kernels();
      return Stream.of(report.batch(), report.singleRow())
          .map(trees -> trees.containsKey("plain") ? "plain" : "planned")
          .collect(Collectors.joining(" "));
    }
  }

  private static List<Thread> warmUpThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().equals("cordwood-warm-up"))
        .toList();
  }
}
