package dev.cordwood.trainer.metric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// The expected values are those of scikit-learn 1.9.1 on the same rows and weights.
class ReferenceValuesTest {
  private static final int ROWS = 200;

  enum Rows {
    BINARY,
    /// Of five classes, one is never predicted, and two never occur at all.
    CLASSES,
    LABELS,
    VALUES,
    COUNTS,
    PAIRS,
    QUANTILES;

    double[] predictions(int row) {
      double chance = chance(row);
      double mean = value(row) * 0.75 + chance * 4;
      return switch (this) {
        case BINARY -> new double[] {chance};
        case CLASSES -> {
          double[] shares = {row * 7 % 16 + 1, row * 11 % 13 + 1, row * 5 % 3 + 1, 0, 0};
          shares[row % 2] += 64 - shares[0] - shares[1] - shares[2];
          yield IntStream.range(0, 5).mapToDouble(i -> shares[i] / 64).toArray();
        }
        case LABELS -> new double[] {chance, 1 - chance, chance / 4};
        case VALUES, COUNTS -> new double[] {mean};
        case PAIRS -> new double[] {mean, chance};
        case QUANTILES -> new double[] {mean - 1, mean, mean + 2};
      };
    }

    double[] targets(int row) {
      double yes = row * 53 % 101 / 101.0 < chance(row) * chance(row) ? 1 : 0;
      return switch (this) {
        case BINARY -> new double[] {yes};
        case CLASSES -> new double[] {row % 5 == 0 ? 2 : row % 7 == 0 ? 1 - row % 2 : row % 2};
        case LABELS -> new double[] {yes, row % 3 == 0 ? 1 : 0, 0};
        case VALUES, QUANTILES -> new double[] {value(row)};
        case COUNTS -> new double[] {value(row) * yes};
        case PAIRS -> new double[] {value(row), yes};
      };
    }

    private static double chance(int row) {
      return (row * 37 % 64 + 0.5) / 64;
    }

    private static double value(int row) {
      return 1 + row * 29 % 40 / 4.0;
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          BINARY | auc | 0.8849207373192611
          BINARY | average-precision | 0.8558236563704735
          BINARY | brier | 0.15094691685267858
          BINARY | precision | 0.6657060518731989
          BINARY | recall | 0.8523985239852399
          BINARY | f1 | 0.7475728155339806
          BINARY | f1@0.8 | 0.6457831325301204
          BINARY | accuracy@0.8 | 0.79
          BINARY | precision@1 | 0.0
          BINARY | f1-macro@0.3 | 0.64407390252689
          CLASSES | precision-macro | 0.4575
          CLASSES | precision-weighted | 0.5495892857142857
          CLASSES | precision-micro | 0.6871428571428572
          CLASSES | recall-macro | 0.5702983189110649
          CLASSES | recall-weighted | 0.6871428571428572
          CLASSES | recall-micro | 0.6871428571428572
          CLASSES | f1-macro | 0.507628417318144
          CLASSES | f1-weighted | 0.6106208066658927
          CLASSES | f1-micro | 0.6871428571428572
          CLASSES | f1 | 0.507628417318144
          CLASSES | brier | 0.5404708426339285
          LABELS | f1-macro | 0.3829777865838892
          LABELS | f1-weighted | 0.5867825314246348
          LABELS | f1-micro | 0.5787728026533997
          LABELS | recall-micro@0.2 | 0.8972332015810277
          VALUES | r2 | 0.7530636785221524
          VALUES | poisson-deviance | 0.4060489098170741
          VALUES | gamma-deviance | 0.09720754487655678
          VALUES | tweedie-deviance@1.5 | 0.1936618680601464
          VALUES | tweedie-deviance@3 | 0.02877183416934871
          COUNTS | poisson-deviance | 7.565644668213505
          COUNTS | tweedie-deviance@1.2 | 6.484040850494756
          PAIRS | r2 | 0.558431781382493
          QUANTILES | pinball@0.1,0.5,0.9 | 0.41349702380952386
          QUANTILES | interval-coverage | 0.6071428571428571
          QUANTILES | interval-width | 3
          """)
  void valuesAreScikitLearnsHoweverTheRowsArrive(Rows rows, String name, double expected) {
    Metric<?> metric = Metrics.named(name);
    assertThat(metric.name()).isEqualTo(name);
    double value = measure(metric, rows);
    assertThat(value).isCloseTo(expected, within(1e-14));
    assertThat(mergedAndRetracted(metric, rows)).isEqualTo(value);
    assertThat(windowAfterRestoring(metric, rows)).isEqualTo(value);
  }

  @Test
  void curvesAreScikitLearns() {
    List<ScoreCurves.Point> points = ScoreCurves.of(stateOf(Metrics.auc(), Rows.BINARY)).points();
    assertThat(points).hasSize(64);
    assertThat(points.get(19))
        .isEqualTo(
            new ScoreCurves.Point(
                0.6953125, 0.10955710955710955, 0.6309963099630996, 0.7844036697247706));

    AucState unweighted = Metrics.auc().create();
    for (int row = 0; row < ROWS; row++) {
      Metrics.auc()
          .accumulate(unweighted, Rows.BINARY.predictions(row), Rows.BINARY.targets(row), 1);
    }
    List<ScoreCurves.Bin> bins = ScoreCurves.of(unweighted).calibration(4);
    assertThat(bins.stream().mapToDouble(ScoreCurves.Bin::positiveShare).toArray())
        .containsExactly(new double[] {0.03921569, 0.2, 0.42, 0.87755102}, within(1e-8));
    assertThat(bins.stream().mapToDouble(ScoreCurves.Bin::meanPrediction).toArray())
        .containsExactly(new double[] {0.12208946, 0.3759375, 0.6265625, 0.87547832}, within(1e-8));
  }

  private static <S extends Serializable> double measure(Metric<S> metric, Rows rows) {
    assertThat(metric.finish(metric.create())).isNaN();
    return metric.finish(stateOf(metric, rows));
  }

  private static <S extends Serializable> S stateOf(Metric<S> metric, Rows rows) {
    S state = metric.create();
    for (int row = 0; row < ROWS; row++) {
      metric.accumulate(state, rows.predictions(row), rows.targets(row), weight(row));
    }
    return state;
  }

  private static <S extends Serializable> double mergedAndRetracted(Metric<S> metric, Rows rows) {
    S merged = metric.create();
    List<S> parts = List.of(metric.create(), metric.create(), metric.create());
    metric.accumulate(parts.get(1), rows.predictions(1), rows.targets(2), 1e9 / 7);
    for (int row = ROWS - 1; row >= 0; row--) {
      metric.accumulate(parts.get(row % 2), rows.predictions(row), rows.targets(row), weight(row));
    }
    parts.forEach(part -> metric.merge(merged, part));
    metric.retract(merged, rows.predictions(1), rows.targets(2), 1e9 / 7);
    return metric.finish(merged);
  }

  private static double windowAfterRestoring(Metric<?> metric, Rows rows) {
    RunningMetric<?> before = new RunningMetric<>(metric, ROWS);
    for (int row = 0; row < 70; row++) {
      before.add(rows.predictions(row), rows.targets(row + 1), 0.1);
    }
    RunningMetric<?> after = new RunningMetric<>(metric, ROWS);
    after.restore(before.toBytes());
    assertThat(after.overall()).isEqualTo(before.overall());
    for (int row = 0; row < ROWS; row++) {
      after.add(rows.predictions(row), rows.targets(row), weight(row));
    }
    return after.recent();
  }

  private static double weight(int row) {
    return 1 + row % 4 / 2.0;
  }
}
