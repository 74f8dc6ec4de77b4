package dev.cordwood.engine;

import static dev.cordwood.engine.Scoring.edit;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 2, unit = TimeUnit.MINUTES)
class LiveScorerTest {
  private static final float[] ROW = new float[2];

  static LiveScorer.Builder quick() {
    return LiveScorer.builder().scorer(scorer -> scorer.warmUp(false));
  }

  @Test
  void everyCallMovesToTheNewForestAndTheOldOneIsFreed() {
    Forest first = ConstantForests.of(1);
    Forest second = ConstantForests.of(2);
    try (LiveScorer live = quick().build(first)) {
      assertThat(live.predictOne(ROW)).isEqualTo(1);
      live.swap(second);
      assertThat(first.model().isOpen()).isFalse();
      assertThat(live.version()).isEqualTo(2);
      assertThat(live.predictOne(ROW)).isEqualTo(2);
      assertThat(live.predictOne(new double[2])).isEqualTo(2);
      float[] fromFloats = new float[2];
      float[] fromDoubles = new float[2];
      live.predict(new float[4], 2, fromFloats);
      live.predict(new double[4], 2, fromDoubles);
      assertThat(fromFloats).containsExactly(2, 2).isEqualTo(fromDoubles);
    }
    assertThat(second.model().isOpen()).isFalse();
  }

  @Test
  void aCallInProgressKeepsItsModelThroughASwapAndAClose() throws InterruptedException {
    Forest first = ConstantForests.of(1);
    LiveScorer live = quick().build(first);
    float answer =
        live.withModel(
            (unusedForest, scorer) -> {
              live.swap(ConstantForests.of(2));
              assertThat(live.predictOne(ROW)).isEqualTo(2);
              live.close();
              return scorer.predictOne(ROW);
            });
    assertThat(answer).isEqualTo(1);
    while (first.model().isOpen()) {
      Thread.sleep(1);
    }
    assertThatIllegalStateException()
        .isThrownBy(() -> live.predictOne(ROW))
        .withMessage("the live scorer is closed");
    live.close();
  }

  @Test
  void theOldModelServesWhileTheNewOneIsPrepared() {
    CompletableFuture<Void> preparing = new CompletableFuture<>();
    CompletableFuture<Void> proceed = new CompletableFuture<>();
    Thread test = Thread.currentThread();
    LiveScorer.Builder stalling =
        LiveScorer.builder()
            .scorer(
                scorer -> {
                  scorer.warmUp(false);
                  if (!Thread.currentThread().equals(test)) {
                    preparing.complete(null);
                    proceed.join();
                  }
                });
    try (LiveScorer live = stalling.build(ConstantForests.of(1))) {
      CompletableFuture<Void> swap =
          CompletableFuture.runAsync(
              () -> live.swap(ConstantForests.of(2)), task -> new Thread(task).start());
      preparing.join();
      assertThat(live.predictOne(ROW)).isEqualTo(1);
      proceed.complete(null);
      swap.join();
      assertThat(live.predictOne(ROW)).isEqualTo(2);
    }
  }

  @Test
  void aFailedCallDoesNotPinItsModel() {
    Forest first = ConstantForests.of(1);
    try (LiveScorer live = quick().build(first)) {
      assertThatIllegalArgumentException().isThrownBy(() -> live.predictOne(new float[3]));
      live.swap(ConstantForests.of(2));
      assertThat(first.model().isOpen()).isFalse();
    }
  }

  @Test
  void aForestThatChangesWhatRowsOrResultsMeanIsRefused() {
    try (LiveScorer live = quick().build(xgboost("\"a\",\"b\"", "\"a\",\"b\""))) {
      assertRefused(
          live,
          ConstantForests.of(1, TestModels.metadata(3, 1), 1),
          "its number of features is 3, not 2");
      assertRefused(live, xgboost("\"a\",\"b\"", "\"b\",\"a\""), "its feature 0 is named b, not a");
      assertRefused(
          live, xgboost("121,122", "122,121"), "other codes to the labels of feature 'b'");
      assertThat(live.predictOne(ROW)).isEqualTo(11.5f);
    }
    try (LiveScorer live = quick().build(ConstantForests.of(1))) {
      assertRefused(
          live,
          ConstantForests.of(1, TestModels.metadata(2, 3), 1),
          "its number of results a row is 3, not 1");
    }
  }

  @Test
  void theLiveForestCannotReplaceItself() {
    Forest only = ConstantForests.of(1);
    try (LiveScorer live = quick().build(only)) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> live.swap(only))
          .withMessage("forest 1 cannot replace the live model: it is live already");
      assertThat(live.predictOne(ROW)).isEqualTo(1);
    }
  }

  @Test
  void newCodesCanBeAllowedForCallersThatLookThemUp() {
    try (LiveScorer live = quick().allowNewCodes(true).build(xgboost("121,122", "121,122"))) {
      live.swap(xgboost("121,122", "122,121"));
      float answer =
          live.withModel(
              (forest, scorer) -> scorer.predictOne(forest.newRow().set("a", 0).set("b", "y")));
      assertThat(answer).isEqualTo(21.5f);
    }
  }

  @Test
  void aClosedScorerLeavesAnOfferedForestToItsCaller() {
    LiveScorer live = quick().build(ConstantForests.of(1));
    live.close();
    try (Forest late = ConstantForests.of(2)) {
      assertThatIllegalStateException().isThrownBy(() -> live.swap(late));
      assertThat(late.model().isOpen()).isTrue();
    }
  }

  private static void assertRefused(LiveScorer live, Forest forest, String cause) {
    try (forest) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> live.swap(forest))
          .withMessageContaining(cause);
      assertThat(forest.model().isOpen()).isTrue();
      assertThat(live.version()).isEqualTo(1);
    }
  }

  private static Forest xgboost(String old, String replacement) {
    return Forest.load(edit(TestModels.XGBOOST, old, replacement).getBytes(UTF_8));
  }
}
