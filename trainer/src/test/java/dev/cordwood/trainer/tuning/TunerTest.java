package dev.cordwood.trainer.tuning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.engine.Forest;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.RunControl;
import dev.cordwood.trainer.SplitStrategy;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.metric.Evaluation;
import dev.cordwood.trainer.metric.Metrics;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TunerTest {
  private static final Dataset DATA = new Rows(2000, 1).numbers();

  @TempDir Path folder;

  @Test
  void tuningBeatsTheDefaultsOnUnseenRows() {
    GbdtTrainer defaults = trainer().build();
    Tuning tuning = Tuner.builder(defaults).trials(8).folds(3).build().tune(DATA);
    Dataset unseen = new Rows(5000, 2).numbers();
    assertThat(rmse(tuning.trainer(), unseen)).isLessThan(0.99 * rmse(defaults, unseen));
    assertThat(tuning.trials()).hasSize(8).anyMatch(Trial::pruned);
    // The first trial has the defaults, and each score is what cross-validation gives.
    assertThat(tuning.trials().getFirst().score()).isCloseTo(validated(defaults), within(1e-6));
    assertThat(tuning.best().orElseThrow().score())
        .isCloseTo(validated(tuning.trainer()), within(1e-6));
  }

  @Test
  void aSearchThatIsBrokenOffAndResumedOnOtherThreadsHasTheSameTrials() {
    List<Trial> unbroken = quick(trainer()).trials(10).build().tune(DATA).trials();
    Path study = folder.resolve("study");
    RunControl control = new RunControl();
    Tuning broken =
        quick(trainer())
            .checkpoint(study)
            .control(control)
            .onProgress(
                soFar -> {
                  if (soFar.trials().size() == 4) {
                    control.finish();
                  }
                })
            .build()
            .tune(DATA);
    assertThat(broken.trials()).isEqualTo(unbroken.subList(0, 4));
    assertThat(quick(trainer().threads(2)).checkpoint(study).trials(10).build().tune(DATA).trials())
        .isEqualTo(unbroken);
    assertThat(quick(trainer()).checkpoint(study).trials(3).build().tune(DATA).trials())
        .isEqualTo(unbroken.subList(0, 3));
    assertThat(quick(trainer().seed(1)).trials(3).build().tune(DATA).trials().getLast().settings())
        .isNotEqualTo(unbroken.get(2).settings());
  }

  @Test
  void anotherSearchsCheckpointIsRefusedByName() {
    Path study = folder.resolve("study");
    Tuner.Builder mistaken = quick(trainer().metric(Metrics.accuracy())).checkpoint(study);
    assertThatThrownBy(() -> mistaken.build().tune(DATA)).hasMessageContaining("not a class");
    quick(trainer()).trials(1).checkpoint(study).build().tune(DATA);
    assertRefused(quick(trainer().seed(3)), DATA, "seed is 0 there, and 3 here");
    assertRefused(quick(trainer()).folds(4), DATA, "the number of folds is 2 there, and 4 here");
    assertRefused(quick(trainer()).fixed("l2"), DATA, "the range of l2 is 0.01..30:log there");
    assertRefused(quick(trainer()), new Rows(2000, 5).numbers(), "other data");
    assertRefused(quick(trainer()).split(SplitStrategy.byRowOrder()), DATA, "divided the rows");
  }

  @Test
  void givenSettingsStayAndRangesHold() {
    Tuning tuning =
        quick(trainer().maxLeaves(5).goss(0.2, 0.1))
            .fixed("eta")
            .range("reg_alpha", SearchRange.log(1, 4))
            .range("min_data_in_leaf", SearchRange.of(30, 50))
            .trials(10)
            .build()
            .tune(DATA);
    assertThat(tuning.ranges()).containsOnlyKeys("min-leaf-rows", "l1", "l2", "feature-share");
    assertThat(tuning.trainer().toString()).contains("\"maxLeaves\":5", "\"learningRate\":0.1");
    assertThat(tuning.trials())
        .map(trial -> trial.settings().asMap())
        .allSatisfy(
            settings -> {
              assertThat((double) settings.get("l1")).isBetween(1.0, 4.0);
              assertThat(settings.get("min-leaf-rows")).isIn(30, 50);
            });
  }

  @Test
  void aSearchEndsWhenItHasTriedAllThatThereIs() {
    Tuner.Builder tuner = quick(trainer()).range("max-leaves", SearchRange.of(2, 4, 8));
    List.of("eta", "min-leaf-rows", "l2", "row-share", "feature-share").forEach(tuner::fixed);
    assertThat(tuner.build().tune(DATA).trials())
        .map(trial -> trial.settings().asMap().get("max-leaves"))
        .containsExactlyInAnyOrder(2, 4, 8);
  }

  @Test
  void withoutTimeForATrialTheDefaultsStay() {
    Tuning tuning = quick(trainer()).timeLimit(Duration.ofNanos(1)).build().tune(DATA);
    assertThat(tuning.best()).isEmpty();
    assertThat(tuning.trainer()).hasToString(trainer().rounds(5).build().toString());
  }

  @Test
  void fewRowsAreDividedSeveralTimesUnlessByTime() {
    Dataset few = new Rows(200, 1).twoClasses();
    Tuner.Builder tuner = quick(trainer().loss(Loss.logistic()).metric(Metrics.auc())).trials(1);
    assertThat(tuner.build().tune(few).trials().getFirst().foldScores())
        .hasSize(6)
        .doesNotHaveDuplicates();
    assertThat(tuner.split(SplitStrategy.byRowOrder()).build().tune(few).foldCount()).isEqualTo(2);
  }

  @Test
  void aRandomForestHasRangesOfItsOwn() {
    GbdtTrainer.Builder forest = GbdtTrainer.randomForest().threads(1);
    Tuning tuning = quick(forest).trials(3).build().tune(DATA);
    assertThat(tuning.ranges())
        .containsOnlyKeys("min-leaf-rows", "row-share", "split-feature-share");
    assertThat(tuning.best().orElseThrow().number()).isGreaterThan(1);
  }

  @Test
  void withEarlyStoppingThatDecidesTheRounds() {
    GbdtTrainer stopping = trainer().earlyStopping(3).validationShare(0.2).build();
    List<Trial> trials = Tuner.builder(stopping).folds(3).trials(2).build().tune(DATA).trials();
    assertThat(trials)
        .map(trial -> trial.settings().asMap().get("rounds"))
        .containsExactly(100, 2000);
    assertThat(trials.getFirst().score()).isCloseTo(validated(stopping), within(1e-6));
  }

  @Test
  void aRangeThatTheSettingCannotTakeIsRefusedAtOnce() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> quick(trainer()).range("row-share", SearchRange.linear(0.5, 2)))
        .withMessageContaining("at most 1");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> quick(trainer()).range("max-depth", SearchRange.linear(0, 5)))
        .withMessageContaining("must start above 0");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> quick(trainer()).range("max_bin", SearchRange.of(16, 64)))
        .withMessageContaining("max-bins cannot be searched");
  }

  private void assertRefused(Tuner.Builder tuner, Dataset data, String cause) {
    assertThatThrownBy(() -> tuner.checkpoint(folder.resolve("study")).build().tune(data))
        .isInstanceOf(DataException.class)
        .hasMessageContainingAll("study", "another search", cause);
  }

  private static GbdtTrainer.Builder trainer() {
    return GbdtTrainer.builder().threads(1);
  }

  private static Tuner.Builder quick(GbdtTrainer.Builder trainer) {
    return Tuner.builder(trainer.rounds(5).build()).folds(2);
  }

  private static double validated(GbdtTrainer trainer) {
    return CrossValidator.builder(trainer).folds(3).build().validate(DATA).means().get("rmse");
  }

  private static double rmse(GbdtTrainer trainer, Dataset unseen) {
    try (Forest forest = trainer.train(DATA)) {
      return Evaluation.of(forest, unseen).measure(Metrics.rmse());
    }
  }
}
