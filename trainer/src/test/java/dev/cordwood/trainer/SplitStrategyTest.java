package dev.cordwood.trainer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.trainer.data.Labels;
import dev.cordwood.trainer.data.RowUnits;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.gbdt.TrainingRun;
import dev.cordwood.trainer.loss.FittedLoss;
import dev.cordwood.trainer.loss.LossRule;
import dev.cordwood.trainer.metric.Metrics;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SplitStrategyTest {
  private static final int ROWS = 600;
  private final Samples samples = new Samples(ROWS, 1);

  @Test
  void aHoldoutHasEveryClassThatCanSpareARow() {
    // Class 1 has three rows, and class 2 has one.
    Dataset data = labelled(row -> row < 3 ? 1 : row == 3 ? 2 : 0);
    for (long seed = 0; seed < 20; seed++) {
      int[] held =
          units(SplitStrategy.automatic(), data, Loss.softmax(), seed).holdouts(0.1).getFirst();
      assertThat(held).hasSize(60).doesNotContain(3);
      assertThat(Arrays.stream(held).filter(row -> row < 3)).hasSize(1);
    }
  }

  @Test
  void aucValidatesARareClassOnAnySeed() {
    Dataset data = labelled(row -> row % 150 == 0 ? 1 : 0);
    for (long seed = 0; seed < 10; seed++) {
      GbdtTrainer.Builder trainer = Samples.trainer(1).loss(Loss.logistic()).seed(seed);
      try (TrainingRun run =
          trainer.validationShare(0.1).metric(Metrics.auc()).build().newRun(data).start()) {
        run.step();
        assertThat(run.rounds().getFirst().validation().orElseThrow()).isBetween(0.0, 1.0);
      }
    }
  }

  @Test
  void foldsShareEachClassAndValidateEachRowOnce() {
    Dataset data = labelled(row -> row < 10 ? 1 : 0);
    List<RowUnits.Fold> folds = units(SplitStrategy.automatic(), data, Loss.logistic(), 3).folds(5);
    for (RowUnits.Fold fold : folds) {
      assertThat(fold.validation()).hasSize(120).doesNotContain(fold.training());
      assertThat(fold.training()).hasSize(480);
      assertThat(Arrays.stream(fold.validation()).filter(row -> row < 10)).hasSize(2);
    }
    assertThat(folds.stream().flatMapToInt(fold -> Arrays.stream(fold.validation())).distinct())
        .hasSize(ROWS);
  }

  @Test
  void numbersAreStratifiedByTenths() {
    int[] held =
        units(SplitStrategy.stratified(), labelled(row -> row), Loss.squared(), 0)
            .holdouts(0.25)
            .getFirst();
    for (int tenth = 0; tenth < 10; tenth++) {
      int own = tenth;
      assertThat(Arrays.stream(held).filter(row -> row / 60 == own)).hasSize(15);
    }
  }

  @Test
  void scatteredGroupsStayWhole() {
    int[] customers = IntStream.range(0, ROWS).map(row -> row * 7 % 40 - 20).toArray();
    RowUnits units = units(SplitStrategy.byGroup(customers), samples.numbers(), Loss.squared(), 0);
    int[] held = units.holdouts(0.25).getFirst();
    assertThat(held).hasSize(150);
    assertThat(Arrays.stream(held).map(row -> customers[row]).distinct()).hasSize(10);
    for (RowUnits.Fold fold : units.folds(4)) {
      assertThat(Arrays.stream(fold.validation()).map(row -> customers[row]).toArray())
          .hasSize(150)
          .doesNotContain(Arrays.stream(fold.training()).map(row -> customers[row]).toArray());
    }
  }

  @Test
  void theLatestRowsAreHeldOutAndFoldsNeverSeeTheFuture() {
    double[] days = IntStream.range(0, ROWS).mapToDouble(row -> row * 7 % 30).toArray();
    RowUnits units = units(SplitStrategy.byTime(days), samples.numbers(), Loss.squared(), 0);
    assertThat(Arrays.stream(units.holdouts(0.09).getFirst()).mapToDouble(row -> days[row]))
        .hasSize(60)
        .containsOnly(27.0, 28.0, 29.0);
    List<RowUnits.Fold> folds = units.folds(2);
    for (int fold = 0; fold < 2; fold++) {
      int from = 10 * (fold + 1);
      assertThat(folds.get(fold).training()).containsExactly(where(row -> days[row] < from));
      assertThat(folds.get(fold).validation())
          .containsExactly(where(row -> days[row] >= from && days[row] < from + 10));
    }
    assertThat(
            units(SplitStrategy.byRowOrder(), samples.numbers(), Loss.squared(), 0)
                .holdouts(0.25)
                .getFirst())
        .containsExactly(where(row -> row >= 450));
  }

  @Test
  void chosenRowsTrainTheTreesThatAHoldoutOfTheOthersDoes() {
    try (BinnedDataset data = BinnedDataset.of(samples.numbers(), 256);
        TrainingRun chosen =
            Samples.trainer(5)
                .build()
                .newRun(data)
                .trainOn(where(row -> row < 450))
                .validateOn(where(row -> row >= 450))
                .start();
        TrainingRun shared =
            Samples.trainer(5)
                .validationShare(0.25)
                .build()
                .newRun(data)
                .split(SplitStrategy.byRowOrder())
                .start();
        Forest first = chosen.complete();
        Forest second = shared.complete()) {
      assertThat(samples.score(first, Output.MARGIN))
          .isEqualTo(samples.score(second, Output.MARGIN));
      assertThat(chosen.rounds()).isEqualTo(shared.rounds());
      assertThat(first.provenance().orElseThrow()).contains("\"trainingRows\":450");
    }
  }

  @Test
  void aCheckpointResumesWithItsOwnSplitOnly(@TempDir Path folder) {
    Path file = folder.resolve("run.cord");
    GbdtTrainer.Builder trainer = Samples.trainer(3).loss(Loss.logistic()).validationShare(0.2);
    Dataset data = samples.twoClasses();
    complete(trainer.build().newRun(data).split(SplitStrategy.random()).checkpoint(file, 1));
    trainer.rounds(6);
    assertThat(
            complete(
                trainer.build().newRun(data).split(SplitStrategy.random()).checkpoint(file, 1)))
        .isEqualTo(complete(trainer.build().newRun(data).split(SplitStrategy.random())))
        .isNotEqualTo(complete(trainer.build().newRun(data)));
    assertThatThrownBy(trainer.build().newRun(data).checkpoint(file, 1)::start)
        .hasMessageContaining("split of the rows was \"random\", not \"stratified\"");
  }

  @Test
  void wrongSplitsAreNamed() {
    Dataset data = samples.numbers();
    GbdtTrainer holding = Samples.trainer(1).validationShare(0.2).build();
    assertThatThrownBy(holding.newRun(data).split(SplitStrategy.byGroup(new int[3]))::start)
        .hasMessage("there are 3 groups to divide 600 rows by");
    assertThatThrownBy(holding.newRun(data).split(SplitStrategy.byGroup(new int[ROWS]))::start)
        .hasMessageContaining("too few groups");
    assertThatThrownBy(() -> SplitStrategy.byTime(new double[] {1, Double.NaN}))
        .hasMessageContaining("row 2 has no time");
    assertThatThrownBy(() -> holding.newRun(data).trainOn(new int[] {ROWS}))
        .hasMessageContaining("there is no row 600");
    assertThatThrownBy(
            Samples.trainer(1)
                    .build()
                    .newRun(data)
                    .trainOn(new int[] {1, 2})
                    .validateOn(new int[] {2})
                ::start)
        .hasMessageContaining("row 2 is both");
  }

  private Dataset labelled(IntUnaryOperator targetOfRow) {
    float[] targets = new float[ROWS];
    IntStream.range(0, ROWS).forEach(row -> targets[row] = targetOfRow.applyAsInt(row));
    return Dataset.of(samples.values, Samples.WIDTH, targets);
  }

  private static int[] where(IntPredicate wanted) {
    return IntStream.range(0, ROWS).filter(wanted).toArray();
  }

  private static RowUnits units(SplitStrategy split, Dataset data, Loss loss, long seed) {
    Labels labels = Labels.of(data);
    return RowUnits.of(split, labels, FittedLoss.of((LossRule) loss, labels, 0), seed);
  }

  private static byte[] complete(TrainingRun.Builder plan) {
    try (TrainingRun run = plan.start()) {
      return Samples.bytes(run.complete());
    }
  }
}
