package dev.cordwood.trainer.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Loss;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class CustomScheduleTest {
  private static final RateSchedule.Rule DECAY = (rows, loss, rate) -> rate * 0.5;

  private final Feed feed = new Feed(1);

  @Test
  void theRuleSeesEachRowsLossAndSetsTheNextRate() {
    List<List<Double>> calls = new ArrayList<>();
    StreamingBooster booster =
        booster(
            "noted",
            (rows, loss, rate) -> {
              calls.add(List.of((double) rows, loss, rate));
              return rate / 2;
            });
    assertThat(booster.lastLoss()).isNaN();
    booster.learn(feed.row(), 2);
    // The mean of both targets is 5, which is 3 short.
    booster.learn(feed.row(), 8);
    assertThat(calls).containsExactly(List.of(1.0, 0.0, 0.4), List.of(2.0, 9.0, 0.2));
    assertThat(booster.lastLoss()).isEqualTo(9);
    booster.setLearningRate(0.8);
    booster.learn(feed.row(), 0);
    assertThat(booster.learningRate()).isEqualTo(0.4);
  }

  @Test
  void isRestoredIntoALearnerWithTheSameRuleOnly() {
    StreamingBooster first = feed.teach(booster("decay", DECAY), 3, Feed.MIXED);
    byte[] saved = first.toBytes();
    StreamingBooster second = booster("decay", DECAY);
    second.restore(saved);
    assertThat(second.learningRate()).isEqualTo(0.05);
    assertThat(second.lastLoss()).isEqualTo(first.lastLoss());
    assertThatThrownBy(() -> StreamingBooster.fromBytes(saved))
        .isInstanceOf(DataException.class)
        .hasMessageContaining("custom schedule 'decay'; build one");
    assertThatThrownBy(() -> booster("other", DECAY).restore(saved))
        .hasMessageContaining("custom(decay, 0.4), not custom(other, 0.4)");
  }

  @Test
  void aRateOutOfRangeIsRefusedAndTheOldOneKept() {
    StreamingBooster booster = booster("broken", (rows, loss, rate) -> Double.NaN);
    assertThatThrownBy(() -> booster.learn(feed.row(), 1))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("broken schedule gave the rate NaN after row 1");
    assertThat(booster.learningRate()).isEqualTo(0.4);
    assertThat(booster.rowCount()).isOne();
  }

  @Test
  void marginsAreThePredictionBeforeTheLink() {
    StreamingBooster booster =
        feed.teach(
            StreamingBooster.builder(Feed.SCHEMA).loss(Loss.logistic()).steps(5).build(),
            500,
            Feed.MIXED);
    double[] row = feed.row();
    double[] chances = booster.probabilities(row);
    assertThat(booster.margins(row))
        .containsExactly(new double[] {Math.log(chances[1] / chances[0])}, within(1e-12));
  }

  private static StreamingBooster booster(String name, RateSchedule.Rule rule) {
    return StreamingBooster.builder(Feed.SCHEMA)
        .steps(3)
        .schedule(RateSchedule.custom(name, 0.4, rule))
        .build();
  }
}
