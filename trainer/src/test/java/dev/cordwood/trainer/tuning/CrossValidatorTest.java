package dev.cordwood.trainer.tuning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.engine.Forest;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.SplitStrategy;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.gbdt.TrainingRun;
import dev.cordwood.trainer.metric.Evaluation;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.Metrics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CrossValidatorTest {
  private final Rows rows = new Rows(600, 1);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0 | false | {"loss": "squared"}
          0 | true  | {"loss": "squared"}
          0 | false | {"quantile": [0.1, 0.9]}
          0 | false | {"rounds": 200, "learning-rate": 0.5, "early-stopping": 3, "validation-share": 0.2}
          0 | false | {"learner": "random-forest"}
          2 | false | {"loss": "logistic", "class-weight": "balanced", "calibration": "sigmoid"}
          2 | false | {"loss": "logistic", "calibration": "isotonic"}
          2 | false | {"loss": "logistic", "learner": "random-forest"}
          3 | false | {"loss": "softmax"}
          3 | false | {"loss": "softmax", "learner": "random-forest"}
          """)
  void aRowGetsWhatAModelOfTheOtherFoldsScores(int classes, boolean offset, String settings) {
    GbdtTrainer.Builder start =
        settings.contains("random-forest") ? GbdtTrainer.randomForest() : GbdtTrainer.builder();
    GbdtTrainer trainer = NamedSettings.parse(settings).applyTo(start.rounds(8)).build();
    Dataset plain =
        rows.with(rows.targets(y -> classes == 0 ? y : Math.clamp(Math.round(y), 0, classes - 1)));
    float[] offsets = offset ? rows.targets(y -> y / 2) : new float[0];
    Dataset data = offset ? plain.withOffsets(offsets) : plain;
    CrossValidation result = CrossValidator.builder(trainer).folds(3).build().validate(data);
    int[] folds = result.foldOfRow();
    float[] predictions = result.predictions();
    try (TrainingRun run =
            trainer
                .newRun(data)
                .trainOn(IntStream.range(0, rows.count).filter(row -> folds[row] != 2).toArray())
                .start();
        Forest forest = run.complete()) {
      float[] expected =
          rows.predict(
              forest, IntStream.range(0, offsets.length).mapToDouble(i -> offsets[i]).toArray());
      assertThat(predictions).hasSameSizeAs(expected);
      for (int i = 0, width = expected.length / rows.count; i < expected.length; i++) {
        if (folds[i / width] == 2) {
          assertThat(predictions[i]).isCloseTo(expected[i], within(1e-5f));
        }
      }
    }
    assertThat(result.folds()).allMatch(fold -> fold.validationRows() == 200);
    assertThat(result.means().values()).isNotEmpty().noneMatch(mean -> mean.isNaN());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          interval-width    | {"interval": 0.8, "loss": "poisson"}
          interval-width    | {"interval": 0.8, "constant-width": true}
          interval-coverage | {"interval": 0.8}
          mae               | {"quantile": [0.1, 0.5, 0.9]}
          pinball@0.9       | {"quantile": [0.1, 0.5, 0.9]}
          """)
  void intervalsAndQuantilesAreMeasuredAsOnRawRows(String name, String settings) {
    GbdtTrainer trainer =
        NamedSettings.parse(settings).applyTo(GbdtTrainer.builder().rounds(8)).build();
    Dataset data = rows.with(rows.targets(Math::exp));
    Metric<?> metric = Metrics.named(name);
    CrossValidation result = validator(trainer.toBuilder()).metric(metric).build().validate(data);
    int[] folds = result.foldOfRow();
    float[] inFirst = new float[rows.count];
    IntStream.range(0, rows.count).forEach(row -> inFirst[row] = folds[row] == 1 ? 1 : 0);
    int[] others = IntStream.range(0, rows.count).filter(row -> folds[row] != 1).toArray();
    try (TrainingRun run = trainer.newRun(data).trainOn(others).start();
        Forest forest = run.complete()) {
      assertThat(result.folds().getFirst().metrics().get(name))
          .isCloseTo(
              Evaluation.of(forest, data.withWeights(inFirst)).measure(metric), within(1e-5));
    }
  }

  @Test
  void foldsOfOneRowGiveOneWarning() {
    List<String> warnings = new ArrayList<>();
    CrossValidator.builder(trainer().build())
        .folds(9)
        .onWarning(warnings::add)
        .build()
        .validate(new Rows(9, 1).numbers());
    assertThat(warnings)
        .singleElement()
        .asString()
        .contains("r2 has no value in fold 1 and 8 more");
  }

  @Test
  void metricsAreWeightedAndAveragedOverTheFolds() {
    float[] weights = rows.targets(y -> y > 2 ? 0 : y > 0 ? 3 : 1);
    float[] targets = rows.targets(y -> y);
    CrossValidation result =
        validator(trainer()).build().validate(rows.numbers().withWeights(weights));
    int[] folds = result.foldOfRow();
    float[] predictions = result.predictions();
    double[] errors = new double[4];
    double[] totals = new double[4];
    for (int row = 0; row < rows.count; row++) {
      assertThat(folds[row] == 0)
          .isEqualTo(weights[row] == 0)
          .isEqualTo(Float.isNaN(predictions[row]));
      errors[folds[row]] += weights[row] * Math.abs(predictions[row] - targets[row]);
      totals[folds[row]] += weights[row];
    }
    double[] maes =
        IntStream.of(1, 2, 3).mapToDouble(fold -> errors[fold] / totals[fold]).toArray();
    double mean = Arrays.stream(maes).average().orElseThrow();
    double squares = Arrays.stream(maes).map(mae -> Math.pow(mae - mean, 2)).sum();
    assertThat(result.means().get("mae")).isCloseTo(mean, within(1e-6));
    assertThat(result.standardDeviations().get("mae"))
        .isCloseTo(Math.sqrt(squares / 2), within(1e-6));
  }

  @Test
  void earlyStoppingNeverSeesTheMeasuredFold() {
    CrossValidator validator =
        validator(trainer().rounds(200).learningRate(0.3).earlyStopping(3).validationShare(0.2))
            .build();
    CrossValidation honest = validator.validate(rows.numbers());
    int[] folds = honest.foldOfRow();
    float[] targets = rows.targets(y -> y);
    IntStream.range(0, rows.count)
        .filter(row -> folds[row] == 1)
        .forEach(row -> targets[row] *= -1);
    CrossValidation spoilt = validator.validate(rows.with(targets));
    float[] before = honest.predictions();
    float[] after = spoilt.predictions();
    assertThat(honest.folds().getFirst().rounds()).isBetween(2, 100);
    assertThat(IntStream.range(0, rows.count))
        .allMatch(row -> folds[row] != 1 || before[row] == after[row])
        .anyMatch(row -> before[row] != after[row]);
  }

  @Test
  void queriesStayWholeAndAreRanked() {
    int[] queries = IntStream.range(0, rows.count).map(row -> row / 10).toArray();
    Dataset data =
        rows.with(rows.targets(y -> Math.clamp(Math.round(y), 0, 3))).withGroups(queries);
    CrossValidation result = validator(trainer().loss(Loss.lambdaRank())).build().validate(data);
    int[] folds = result.foldOfRow();
    assertThat(IntStream.range(0, rows.count)).allMatch(row -> folds[row] == folds[row / 10 * 10]);
    assertThat(result.means()).containsOnlyKeys("ndcg@10");
    assertThat(result.means().get("ndcg@10")).isGreaterThan(0.75);
  }

  @Test
  void byTimeTheEarliestRowsOnlyTrain() {
    CrossValidation result =
        validator(trainer()).split(SplitStrategy.byRowOrder()).build().validate(rows.numbers());
    assertThat(result.foldOfRow())
        .isEqualTo(IntStream.range(0, 600).map(row -> row / 150).toArray());
    assertThat(result.folds()).map(fold -> fold.trainingRows()).containsExactly(150, 300, 450);
  }

  @Test
  void sparseRowsGiveWhatDenseOnesDo() {
    int width = 300;
    int[] starts = IntStream.rangeClosed(0, rows.count).map(row -> 2 * row).toArray();
    int[] columns =
        IntStream.range(0, 2 * rows.count).map(i -> i % 2 == 0 ? i % 14 : 20 + i % 270).toArray();
    double[] entries =
        IntStream.range(0, columns.length).mapToDouble(i -> rows.values[2 * i]).toArray();
    double[] dense = new double[rows.count * width];
    IntStream.range(0, columns.length).forEach(i -> dense[i / 2 * width + columns[i]] = entries[i]);
    Dataset sparse = Dataset.sparse(starts, columns, entries, width, rows.targets(y -> y));
    CrossValidator validator = validator(trainer()).build();
    assertThat(validator.validate(sparse).predictions())
        .isEqualTo(
            validator
                .validate(
                    Dataset.of(dense, width, rows.targets(y -> y)).withSchema(sparse.schema()))
                .predictions());
  }

  @Test
  void aFoldWithoutAValueIsLeftOutOfTheMeanWithAWarning() {
    float[] targets = new float[rows.count];
    targets[3] = targets[9] = 1;
    List<String> warnings = new ArrayList<>();
    CrossValidation result =
        validator(trainer().loss(Loss.logistic()))
            .metric(Metrics.auc())
            .onWarning(warnings::add)
            .build()
            .validate(rows.with(targets));
    assertThat(warnings).singleElement().asString().contains("auc has no value in fold 3");
    assertThat(result.means().get("auc")).isBetween(0.0, 1.0);
  }

  @Test
  void aFaultOfOneFoldNamesIt() {
    float[] targets = new float[rows.count];
    targets[3] = 1;
    assertThatThrownBy(
            () -> validator(trainer().loss(Loss.logistic())).build().validate(rows.with(targets)))
        .isInstanceOf(DataException.class)
        .hasMessageContainingAll("in fold 1", "constant");
  }

  private static GbdtTrainer.Builder trainer() {
    return GbdtTrainer.builder().rounds(10).threads(1);
  }

  private static CrossValidator.Builder validator(GbdtTrainer.Builder trainer) {
    return CrossValidator.builder(trainer.build()).folds(3);
  }
}
