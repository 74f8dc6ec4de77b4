package dev.cordwood.trainer.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.RunControl;
import dev.cordwood.trainer.metric.Metrics;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class TestThenTrainTest {
  private final Feed feed = new Feed(8);

  @Test
  void measuresEachRowBeforeItIsLearnedOverallAndInTheWindow() {
    HoeffdingTree twin = HoeffdingTree.builder(Feed.SCHEMA).build();
    TestThenTrain run =
        TestThenTrain.builder(HoeffdingTree.builder(Feed.SCHEMA).build()).window(100).build();
    double[] hits = new double[3000];
    for (int i = 0; i < hits.length; i++) {
      double[] row = feed.row();
      double target = Feed.THREE.applyAsDouble(row);
      hits[i] = twin.predict(row) == target ? 1 : 0;
      twin.learn(row, target);
      assertThat(run.offer(row, target)).isTrue();
    }
    assertThat(run.metrics().getFirst().overall()).isEqualTo(Arrays.stream(hits).sum() / 3000);
    assertThat(run.metrics().getFirst().recent())
        .isEqualTo(Arrays.stream(hits, 2900, 3000).sum() / 100);
    assertThat(run.curve())
        .hasSizeBetween(256, 512)
        .last()
        .isEqualTo(
            new TestThenTrain.Point(
                3000, run.metrics().getFirst().overall(), run.metrics().getFirst().recent()));
  }

  @Test
  void aRefusedRowOrOneWithoutWeightChangesNothing() {
    for (StreamingLearner learner :
        List.of(
            HoeffdingTree.builder(Feed.SCHEMA).build(),
            AdaptiveRandomForest.builder(Feed.SCHEMA).trees(2).build(),
            StreamingBooster.builder(Feed.SCHEMA).loss(Loss.softmax()).steps(3).build(),
            LinearLearner.builder(Feed.SCHEMA).loss(Loss.softmax()).build())) {
      TestThenTrain run = TestThenTrain.builder(learner).build();
      offer(run, feed, 1000, Feed.THREE);
      byte[] before = run.toBytes();
      double[] good = feed.row();
      for (double bad : new double[] {-1, 0.5, 2e9, Double.POSITIVE_INFINITY}) {
        assertRefused(() -> run.offer(new double[] {0, 0, 0, bad}, 0));
        assertRefused(() -> run.offer(good, bad));
      }
      assertRefused(() -> run.offer(new double[] {Double.NEGATIVE_INFINITY, 1e300, 0, 0}, 0));
      assertRefused(() -> run.offer(new double[3], 0));
      assertRefused(() -> run.offer(good, 7, Double.NaN));
      assertRefused(() -> run.offer(good, -1, 0));
      assertThat(run.offer(good, 7, 0)).isTrue();
      assertThat(run.toBytes()).isEqualTo(before);
    }
  }

  @Test
  void aSavedRunGivesItsLearner() {
    HoeffdingTree tree = HoeffdingTree.builder(Feed.SCHEMA).build();
    TestThenTrain run = TestThenTrain.builder(tree).build();
    offer(run, feed, 500, Feed.MIXED);
    assertThat(TestThenTrain.learnerOf(run.toBytes(), HoeffdingTree::fromBytes).toBytes())
        .isEqualTo(tree.toBytes());
    assertThatThrownBy(() -> TestThenTrain.learnerOf(run.toBytes(), LinearLearner::fromBytes))
        .hasMessageContaining("of the kind 'hoeffding-tree'");
  }

  @Test
  void findsTheDriftOfALearnerThatDoesNotLook() {
    TestThenTrain run = TestThenTrain.builder(HoeffdingTree.builder(Feed.SCHEMA).build()).build();
    offer(run, new Feed(1), 5000, Feed.MIXED);
    offer(run, new Feed(2), 500, Feed::flipped);
    assertThat(run.driftRows()).singleElement().matches(row -> row > 5000 && row < 5100);
  }

  @Test
  void aRestoredRunGoesOnExactly() {
    Supplier<TestThenTrain.Builder> plan =
        () ->
            TestThenTrain.builder(HoeffdingTree.builder(Feed.SCHEMA).build())
                .metric(Metrics.auc())
                .metric(Metrics.logLoss())
                .metric(Metrics.confusionMatrix(2));
    TestThenTrain unbroken = plan.get().build();
    offer(unbroken, new Feed(1), 1500, Feed.MIXED);
    byte[] saved = unbroken.toBytes();
    TestThenTrain resumed = plan.get().build();
    resumed.restore(saved);
    offer(unbroken, new Feed(2), 1500, Feed::flipped);
    offer(resumed, new Feed(2), 1500, Feed::flipped);
    assertThat(resumed.toBytes()).isEqualTo(unbroken.toBytes());
    assertThatThrownBy(() -> plan.get().window(7).build().restore(saved))
        .hasMessageContaining("window of 1000");
  }

  @Test
  @Timeout(30)
  void anotherThreadStepsAndFinishesIt() throws InterruptedException {
    RunControl control = new RunControl();
    HoeffdingTree tree = HoeffdingTree.builder(Feed.SCHEMA).build();
    TestThenTrain run = TestThenTrain.builder(tree).control(control).build();
    control.pause();
    Thread worker =
        Thread.ofPlatform()
            .start(
                () -> {
                  while (run.offer(feed.row(), 1)) {
                    Thread.onSpinWait();
                  }
                });
    control.step(25);
    while (control.stepCount() < 25) {
      Thread.sleep(1);
    }
    control.finish();
    worker.join();
    assertThat(tree.rowCount()).isEqualTo(25);
  }

  private static void assertRefused(Runnable offer) {
    assertThatThrownBy(offer::run).isInstanceOf(DataException.class);
  }

  private static void offer(
      TestThenTrain run, Feed from, int rows, ToDoubleFunction<double[]> concept) {
    Stream.generate(from::row)
        .limit(rows)
        .forEach(row -> run.offer(row, concept.applyAsDouble(row)));
  }
}
