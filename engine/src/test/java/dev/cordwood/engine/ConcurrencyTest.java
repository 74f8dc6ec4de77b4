package dev.cordwood.engine;

import static dev.cordwood.engine.Scoring.score;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.engine.scoring.BatchHelpers;
import dev.cordwood.testkit.OffHeap;
import java.lang.foreign.Arena;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Phaser;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 3, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ConcurrencyTest {
  private static final int ROWS = 1500;

  private final RandomForests random = new RandomForests(7, 30, 1, 40);
  private final double[] rows = random.rows(ROWS);
  private final double[] expected = random.margins(rows);

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void manyCallersShareOneScorer(boolean virtual) throws Exception {
    Thread.Builder threads = virtual ? Thread.ofVirtual() : Thread.ofPlatform();
    try (Forest forest = random.build();
        Scorer scorer = Scorer.builder(forest).threads(3).build();
        ExecutorService callers = Executors.newThreadPerTaskExecutor(threads.factory())) {
      List<Callable<Boolean>> calls = new ArrayList<>();
      for (int i = 0; i < 400; i++) {
        int count = i % 2 == 0 ? 1 + i % 7 : ROWS - i;
        double[] wanted = Arrays.copyOf(expected, count * random.outputs);
        calls.add(() -> Arrays.equals(score(scorer, rows, count), wanted));
      }
      for (Future<Boolean> same : callers.invokeAll(calls)) {
        assertThat(same.get()).isTrue();
      }
    }
  }

  /// The plain kernel reads the forest's own memory, so it is the one that a close could crash.
  @ParameterizedTest
  @CsvSource({"plain, true", "walk, true", "plain, false", "walk, false"})
  void closingDuringCallsGivesAnException(String kernel, boolean closeForest) throws Exception {
    for (int attempt = 0; attempt < 15; attempt++) {
      try (Forest forest = random.build();
          Scorer scorer = Scorer.builder(forest).kernel(kernel).threads(2).build();
          ExecutorService callers = Executors.newFixedThreadPool(2)) {
        CountDownLatch scoring = new CountDownLatch(2);
        Callable<Void> untilClosed =
            () -> {
              while (Arrays.equals(score(scorer, rows, ROWS), expected)) {
                scoring.countDown();
              }
              throw new AssertionError("a call gave wrong answers");
            };
        List<Future<Void>> ends = List.of(callers.submit(untilClosed), callers.submit(untilClosed));
        scoring.await();
        AutoCloseable victim = closeForest ? forest : scorer;
        victim.close();
        for (Future<Void> end : ends) {
          assertThatThrownBy(end::get)
              .cause()
              .isInstanceOf(IllegalStateException.class)
              .hasMessage(closeForest ? "the forest is closed" : "the scorer is closed");
        }
      }
    }
  }

  @Test
  void aConfinedSegmentIsScoredByItsOwner() {
    float[] narrow = Scoring.floats(rows);
    try (Forest forest = random.build();
        Scorer scorer = Scorer.builder(forest).threads(4).build();
        Arena arena = Arena.ofConfined()) {
      float[] out = new float[expected.length];
      scorer.predict(OffHeap.copyOf(narrow, arena), ROWS, out);
      assertThat(Arrays.equals(out, Scoring.floats(random.margins(Scoring.doubles(narrow)))))
          .isTrue();
    }
  }

  @Test
  void helpersShareABatchAndEndWhenStopped() throws InterruptedException {
    BatchHelpers<String> helpers = new BatchHelpers<>(2);
    Set<Thread> workers = ConcurrentHashMap.newKeySet();
    Phaser allThree = new Phaser(3);
    Thread caller = Thread.currentThread();
    BatchHelpers.Job<String> job =
        (unusedPlan, unusedRows, unusedFirst, unusedEnd, unusedOut, unusedBlocks) -> {
          workers.add(Thread.currentThread());
          allThree.arriveAndAwaitAdvance();
          if (!Thread.currentThread().equals(caller)) {
            throw new IllegalStateException("from a helper");
          }
        };
    assertThatThrownBy(() -> helpers.tryRun(job, "plan", rows, 0, ROWS, expected))
        .hasMessage("from a helper");
    helpers.stop();
    workers.remove(caller);
    assertThat(workers).hasSize(2);
    for (Thread helper : workers) {
      assertThat(helper.join(Duration.ofMinutes(1))).isTrue();
    }
  }
}
