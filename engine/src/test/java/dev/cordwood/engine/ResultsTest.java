package dev.cordwood.engine;

import static dev.cordwood.engine.LiveScorerTest.quick;
import static dev.cordwood.engine.Output.INTERVAL;
import static dev.cordwood.engine.Output.LABEL;
import static dev.cordwood.engine.Output.LEAF;
import static dev.cordwood.engine.Output.MARGIN;
import static dev.cordwood.engine.Output.PREDICTION;
import static dev.cordwood.engine.Output.SHAP;
import static dev.cordwood.engine.Output.SHAP_INTERACTIONS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;

import dev.cordwood.testkit.Allocations;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 2, unit = TimeUnit.MINUTES)
class ResultsTest {
  private static final List<String> ABCD = List.of("a", "b", "c", "d");
  private static final int ROWS = 60;

  @Test
  void reasonsAreTheLargestOfEitherSignAndNeverZero() {
    try (LiveScorer live = quick().build(Stumps.of(ABCD, 1, 4, 1, 0))) {
      float[] rows = {1, 0, 1, 1, 0, 1, 1, 1};
      Results two = Results.of(PREDICTION).withReasons(2);
      live.predict(rows, 2, two);
      assertThat(two.version()).isEqualTo(1);
      assertThat(two.values(PREDICTION)).containsExactly(4, 10);
      assertThat(two.reasons(0)).containsExactly(new Reason("b", -4), new Reason("a", 1));
      assertThat(two.reasons(1)).containsExactly(new Reason("b", 4), new Reason("a", -1));

      Results all = Results.of().withReasons(Integer.MAX_VALUE);
      live.predict(live.newRow().set("c", 1), all);
      assertThat(all.reasons(0))
          .containsExactly(new Reason("b", -4), new Reason("a", -1), new Reason("c", 1));
    }
  }

  /// The second has a class that training never saw, and so no SHAP values for it.
  @ParameterizedTest
  @ValueSource(strings = {"catboost/class-names.cbm", "catboost/classes-count.cbm"})
  void eachOutputIsItsScorersAndReasonsFollowTheClass(String name) {
    Forest forest = new LibraryModel(name).load();
    try (LiveScorer live = quick().build(forest)) {
      double[] rows = randomRows(forest);
      Results results = Results.of(PREDICTION, MARGIN, LABEL, LEAF, SHAP).withReasons(2);
      live.predict(rows, ROWS, results);
      for (Output output : List.of(PREDICTION, MARGIN, LABEL, LEAF, SHAP)) {
        try (Scorer scorer = Scorer.builder(forest).output(output).build()) {
          float[] alone = new float[ROWS * scorer.outputWidth()];
          scorer.predict(rows, ROWS, alone);
          assertThat(results.values(output)).as("%s", output).containsExactly(alone);
        }
      }
      Results unasked = Results.of().withReasons(2);
      live.predict(rows, ROWS, unasked);
      Set<Integer> predicted = new HashSet<>();
      for (int row = 0; row < ROWS; row++) {
        int label = (int) results.value(LABEL, row, 0);
        predicted.add(label);
        assertThat(results.reasons(row))
            .isNotEmpty()
            .isEqualTo(topTwo(live, results, row, label))
            .isEqualTo(unasked.reasons(row));
      }
      assertThat(predicted).hasSizeGreaterThan(1);
      for (int fixed = 0; fixed < forest.classCount(); fixed++) {
        Results forClass = Results.of().withReasons(2, fixed);
        live.predict(rows, ROWS, forClass);
        assertThat(forClass.reasons(7)).isEqualTo(topTwo(live, results, 7, fixed));
      }
    }
  }

  @Test
  void twoClassesShareOneMarginAndTheThresholdAppliesToTheLabelAlone() {
    Forest forest = new LibraryModel("catboost/lossguide.cbm").load();
    double[] rows = randomRows(forest);
    try (LiveScorer live =
        LiveScorer.builder()
            .scorer(scorer -> scorer.warmUp(false).output(LABEL).threshold(1))
            .build(forest)) {
      Results second = Results.of(PREDICTION, LABEL).withReasons(1);
      Results first = Results.of().withReasons(1, 0);
      live.predict(rows, ROWS, second);
      live.predict(rows, ROWS, first);
      assertThat(second.values(LABEL)).containsOnly(0);
      assertThat(IntStream.range(0, ROWS)).anyMatch(row -> second.value(PREDICTION, row, 0) > 0.5);
      assertThat(first.reasonFeature(0, 0)).isEqualTo(second.reasonFeature(0, 0));
      assertThat(first.reasonContribution(0, 0)).isEqualTo(-second.reasonContribution(0, 0));
    }
  }

  @Test
  void aHoldKeepsItsVersionAndPlansOutputsOnFirstUse() throws InterruptedException {
    Forest first = Stumps.of(ABCD, 1);
    try (LiveScorer live = quick().build(first)) {
      HeldModel held = live.hold();
      assertThat(held.outputs()).containsExactly(PREDICTION, MARGIN, LEAF, SHAP, SHAP_INTERACTIONS);
      assertThat(held.outputWidth(SHAP)).isEqualTo(5);
      assertThat(held.isPlanned(SHAP)).isFalse();
      assertThat(held.scorer(MARGIN)).isSameAs(held.scorer(MARGIN));
      live.swap(Stumps.of(ABCD, 3));

      Results results = Results.of(PREDICTION).withReasons(1);
      held.predict(Matrix.columnMajor(new float[] {1, 1, 1, 1}, 1), results);
      assertThat(results.version()).isEqualTo(held.version()).isEqualTo(1);
      assertThat(results.reasons(0)).containsExactly(new Reason("a", 1));
      try (HeldModel next = live.hold()) {
        assertThat(next.version()).isEqualTo(2);
        assertThat(next.isPlanned(MARGIN)).isTrue();
        assertThat(next.isPlanned(LEAF)).isFalse();
      }

      assertThat(first.model().isOpen()).isTrue();
      CompletableFuture.runAsync(held::close, task -> new Thread(task).start()).join();
      held.close();
      assertThatIllegalStateException().isThrownBy(held::forest).withMessageContaining("closed");
      while (first.model().isOpen()) {
        Thread.sleep(1);
      }
    }
  }

  @Test
  void whatCannotBeGivenIsRefusedAndLeavesNoRows() {
    try (LiveScorer live = quick().build(Forest.load(TestModels.LIGHTGBM.getBytes(UTF_8)));
        HeldModel held = live.hold()) {
      float[] row = new float[3];
      assertThat(held.outputs()).containsExactly(PREDICTION, MARGIN, LEAF);
      assertThatIllegalArgumentException()
          .isThrownBy(() -> live.predict(row, 1, Results.of(INTERVAL)))
          .withMessageContaining("no interval");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> live.predict(row, 1, Results.of().withReasons(1)))
          .withMessageContaining("training weight");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> live.predict(row, 1, Results.of().withReasons(1, 1)))
          .withMessageContaining("the model's last is 0");
      assertThatIllegalArgumentException().isThrownBy(() -> Results.of().withReasons(0));

      Results results = Results.of(PREDICTION);
      live.predict(row, 1, results);
      assertThatIllegalArgumentException().isThrownBy(() -> results.values(MARGIN));
      assertThatIllegalStateException().isThrownBy(() -> results.reasons(0));
      assertThatIllegalArgumentException().isThrownBy(() -> live.predict(row, 2, results));
      assertThat(results.version()).isZero();
      assertThatIndexOutOfBoundsException().isThrownBy(() -> results.value(PREDICTION, 0, 0));
    }
    try (LiveScorer live = quick().build(ConstantForests.of(1, TestModels.metadata(2, 3), 1))) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> live.predict(new float[2], 1, Results.of().withReasons(1)))
          .withMessageContaining("3 targets");
    }
  }

  @Test
  void aWarmCallAllocatesNothing() {
    try (LiveScorer live = quick().allowNewFeatures(true).build(Stumps.of(ABCD, 1, 2, 3, 4))) {
      Results results = Results.of(PREDICTION, MARGIN).withReasons(2);
      float[] byPosition = {1, 0, 1, 0};
      NamedRows byName = live.newRows();
      Allocations.assertNoneOnceWarm(
          () -> {
            for (int i = 0; i < 200; i++) {
              live.predict(byPosition, 1, results);
              byName.clear().shared().set("a", 1).set("unknown", "x");
              byName.add().set("c", i);
              live.predict(byName, results);
              if (results.reasonFeature(0, 0).isEmpty()) {
                throw new AssertionError();
              }
            }
          });
    }
  }

  private static double[] randomRows(Forest forest) {
    return new SplittableRandom(1).doubles((long) ROWS * forest.featureCount(), -3, 3).toArray();
  }

  /// Finds the class's SHAP values by their names.
  private static List<Reason> topTwo(LiveScorer live, Results results, int row, int classIndex) {
    try (HeldModel held = live.hold()) {
      List<String> names = held.scorer(SHAP).resultNames();
      String prefix = "shap_" + classIndex + "_";
      float[] values =
          Arrays.copyOfRange(results.values(SHAP), row * names.size(), (row + 1) * names.size());
      return IntStream.range(0, names.size())
          .filter(column -> names.get(column).startsWith(prefix) && values[column] != 0)
          .mapToObj(
              column -> new Reason(names.get(column).substring(prefix.length()), values[column]))
          .sorted(Comparator.comparingDouble(reason -> -Math.abs(reason.contribution())))
          .limit(2)
          .toList();
    }
  }
}
