package dev.cordwood.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/// Swaps under load, with features that move and change. In version `v`, only the feature named
/// after `v % 3` counts, with the weight `v`, so each part of an answer shows who gave it.
@Timeout(value = 5, unit = TimeUnit.MINUTES)
class OneVersionTest {
  private static final int VERSIONS = 300;
  private static final int ROWS = 5;

  private final AtomicBoolean done = new AtomicBoolean();
  private final AtomicLong newestAnswered = new AtomicLong();

  @Test
  void noAnswerMixesTwoVersionsAndEveryVersionIsFreed() throws Exception {
    // Holding every forest keeps the garbage collector from freeing one that a swap forgot.
    List<Forest> forests = new ArrayList<>(List.of(version(1)));
    try (LiveScorer live = LiveScorerTest.quick().allowNewFeatures(true).build(forests.getFirst());
        ExecutorService threads = Executors.newFixedThreadPool(2)) {
      NamedRows kept = filled(live.newRows());
      List<Future<?>> callers =
          List.of(
              threads.submit(() -> answerUntilDone(results -> live.predict(kept, results))),
              threads.submit(() -> answerUntilDone(results -> answerUnderAHold(live, results))));
      try {
        while (forests.size() < VERSIONS && callers.stream().noneMatch(Future::isDone)) {
          if (newestAnswered.get() < forests.size()) {
            Thread.sleep(1);
          } else {
            forests.add(version(forests.size() + 1));
            live.swap(forests.getLast());
          }
        }
      } finally {
        done.set(true);
      }
      for (Future<?> caller : callers) {
        caller.get();
      }
      assertThat(live.version()).isEqualTo(VERSIONS);
    }
    while (forests.stream().anyMatch(forest -> forest.model().isOpen())) {
      Thread.sleep(1);
    }
  }

  @SuppressWarnings("ThreadPriorityCheck") // The yield lets a swap in between the steps.
  private static void answerUnderAHold(LiveScorer live, Results results) {
    try (HeldModel held = live.hold()) {
      NamedRows rows = filled(held.forest().newRows());
      Thread.yield();
      held.predict(rows, results);
      assertThat(results.version()).isEqualTo(held.version());
      assertThat(held.forest().featureNames()).isEqualTo(names((int) held.version()));
    }
  }

  private void answerUntilDone(Consumer<Results> call) {
    Results results = Results.of(Output.PREDICTION, Output.MARGIN).withReasons(2);
    while (!done.get()) {
      call.accept(results);
      long version = results.version();
      for (int row = 0; row < ROWS; row++) {
        assertThat(results.value(Output.PREDICTION, row, 0)).isEqualTo(2f * version);
        assertThat(results.value(Output.MARGIN, row, 0)).isEqualTo(2f * version);
        assertThat(results.reasons(row))
            .containsExactly(new Reason("x" + version % 3, (float) version));
      }
      newestAnswered.accumulateAndGet(version, Math::max);
    }
  }

  private static NamedRows filled(NamedRows rows) {
    rows.shared().set("x0", 1).set("x1", 1);
    for (int row = 0; row < ROWS; row++) {
      rows.add().set("x2", 1);
    }
    return rows;
  }

  private static Forest version(int version) {
    return Stumps.of(names(version), version);
  }

  private static List<String> names(int version) {
    List<String> names = new ArrayList<>(List.of("x0", "x1", "x2"));
    Collections.rotate(names, -version);
    if (version % 2 == 0) {
      names.add("added" + version);
    }
    return names;
  }
}
