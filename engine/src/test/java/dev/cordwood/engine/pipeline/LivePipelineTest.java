package dev.cordwood.engine.pipeline;

import static dev.cordwood.engine.pipeline.TestPipeline.addStump;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.LiveScorer;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Reason;
import dev.cordwood.engine.Results;
import dev.cordwood.engine.Row;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.kernels.layout.Precision;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LivePipelineTest {
  private static final float KNOWN = 1;
  private static final float UNSEEN = 2;
  private static final float MISSING = 3;

  @Test
  void reasonsNameTheRawColumnsAndExplainTheMarginBeforeLaterSteps() {
    TestPipeline pipeline = new TestPipeline(Precision.FLOAT64);
    Expression x = pipeline.number("x");
    InputColumn plan = pipeline.builder.addColumn("plan");
    Ensemble trees = pipeline.trees();
    addStump(trees, pipeline.math.subtract(x, pipeline.math.constant(10)), 0, 0, 4);
    addStump(
        trees,
        pipeline.math.lookUp(plan.value(), Map.of((double) plan.code("a"), 1.0), 0),
        0.5,
        0,
        40);
    Expression margin = trees.margins().getFirst();
    Forest forest =
        pipeline.build(List.of(pipeline.math.divide(pipeline.math.constant(1), margin)));

    try (LiveScorer live = quick().build(forest)) {
      Row row = live.newRow().set("x", 11).set("plan", "unseen");
      Results results = Results.of(Output.PREDICTION).withReasons(2);
      live.predict(row, results);
      assertThat(results.value(Output.PREDICTION, 0, 0)).isEqualTo(0.25f);
      // Each is its stump's leaf less the mean, and the right leaves cover three rows in four.
      assertThat(results.reasons(0)).containsExactly(new Reason("plan", -30), new Reason("x", 1));
      assertThatIllegalArgumentException()
          .isThrownBy(() -> live.predict(row, Results.of().withReasons(1, 0)))
          .withMessageContaining("after its trees");
    }
  }

  @Test
  void aFurtherLabelMovesTheCodeOfUnseenOnesAndSoNeedsLeave() {
    try (LiveScorer live = quick().build(knowing("a"));
        Forest next = knowing("a", "b")) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> live.swap(next))
          .withMessageContaining("other codes");
      live.swap(knowing("a"));
      assertThat(live.version()).isEqualTo(2);
    }
  }

  @Test
  void rowsThatWereFilledByNameFollowTheCodeOfUnseenLabels() {
    for (LiveScorer.Builder settings :
        List.of(quick().allowNewCodes(true), quick().allowNewFeatures(true))) {
      try (LiveScorer live = settings.build(knowing("a"))) {
        List<Row> rows =
            List.of(live.newRow().set("plan", "b"), live.newRow().set("plan", "c"), live.newRow());
        assertThat(rows.stream().map(live::predictOne)).containsExactly(UNSEEN, UNSEEN, MISSING);
        live.swap(knowing("a", "b"));
        assertThat(rows.stream().map(live::predictOne)).containsExactly(KNOWN, UNSEEN, MISSING);
      }
    }
  }

  private static LiveScorer.Builder quick() {
    return LiveScorer.builder().scorer(scorer -> scorer.warmUp(false));
  }

  /// A pipeline whose answer says what it took the label of `plan` for.
  private static Forest knowing(String... labels) {
    TestPipeline pipeline = new TestPipeline(Precision.FLOAT64);
    InputColumn plan = pipeline.builder.addColumn("plan");
    Map<Double, Double> known = new HashMap<>();
    for (String label : labels) {
      known.put((double) plan.code(label), 0.0);
    }
    Ensemble trees = pipeline.trees();
    addStump(trees, pipeline.math.lookUp(plan.value(), known, 1), 0.5, KNOWN, UNSEEN);
    addStump(trees, pipeline.math.isMissing(plan.value()), 0.5, 0, MISSING - UNSEEN);
    return pipeline.build(trees.margins());
  }
}
