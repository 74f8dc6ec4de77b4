package dev.cordwood.trainer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.kernels.train.Formula;
import dev.cordwood.kernels.train.Gradients;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.data.Labels;
import dev.cordwood.trainer.loss.FittedLoss;
import dev.cordwood.trainer.loss.LossRule;
import dev.cordwood.trainer.metric.Evaluation;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.Metrics;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class LossTest {
  private static final Samples TRAIN = new Samples(4000, 3);
  private static final Samples TEST = new Samples(3000, 4);
  private static final double STEP = 1e-4;

  /// A loss written out plainly, apart from the trainer's code.
  interface Value {
    double at(double[] margins, float[] targets);
  }

  /// The last argument is the stored hessian over the true one, or 0 where it only stands in for
  /// it.
  static Stream<Arguments> losses() {
    Value logistic =
        (m, y) ->
            IntStream.range(0, m.length)
                .mapToDouble(i -> Math.log1p(Math.exp(m[i])) - y[i] * m[i])
                .sum();
    return Stream.of(
        loss(Loss.squared(), 1, new float[] {1.5f}, (m, y) -> (m[0] - y[0]) * (m[0] - y[0]) / 2, 1),
        loss(
            Loss.pseudoHuber(0.7),
            1,
            new float[] {1.5f},
            (m, y) -> 0.49 * Math.hypot(1, (m[0] - y[0]) / 0.7),
            0),
        loss(
            Loss.quantile(0.8),
            1,
            new float[] {0.5f},
            (m, y) -> Math.max(0.8 * (y[0] - m[0]), 0.2 * (m[0] - y[0])),
            0),
        loss(Loss.poisson(), 1, new float[] {3}, (m, y) -> Math.exp(m[0]) - y[0] * m[0], 2),
        loss(
            Loss.tweedie(1.3),
            1,
            new float[] {3},
            (m, y) -> y[0] * Math.exp(-0.3 * m[0]) / 0.3 + Math.exp(0.7 * m[0]) / 0.7,
            1),
        loss(Loss.logistic(), 1, new float[] {0.3f}, logistic, 1),
        loss(Loss.multiLabel(), 3, new float[] {1, 0, 1}, logistic, 1),
        loss(Loss.softmax(), 3, new float[] {2}, (m, y) -> -Math.log(softmax(m, 2)), 1.5),
        loss(Loss.focal(0), 1, new float[] {1}, logistic, 1),
        loss(
            Loss.focal(2, 0.25),
            1,
            new float[] {1},
            (m, y) -> focal(softmax(new double[] {0, m[0]}, 1), 2, 0.25),
            0),
        loss(
            Loss.focal(0.5, 0.3, 0.7),
            1,
            new float[] {0},
            (m, y) -> focal(softmax(new double[] {0, m[0]}, 0), 0.5, 0.3),
            0),
        loss(
            Loss.focal(1.5, 1, 2, 3),
            3,
            new float[] {1},
            (m, y) -> focal(softmax(m, 1), 1.5, 2),
            0));
  }

  @ParameterizedTest
  @MethodSource("losses")
  void gradientsMatchFiniteDifferences(
      Loss loss, int outputs, float[] targets, Value value, double hessianRatio) {
    SplittableRandom random = new SplittableRandom(1);
    Labels labels = new Labels(1, targets, new float[0], new int[0], new int[0]);
    for (int trial = 0; trial < 200; trial++) {
      float[] margins = new float[outputs];
      IntStream.range(0, outputs).forEach(i -> margins[i] = random.nextFloat(-4, 4));
      float[][] pairs = derivatives(loss, labels, margins, outputs);
      for (int i = 0; i < outputs; i++) {
        double up = value.at(moved(margins, i, STEP), targets);
        double down = value.at(moved(margins, i, -STEP), targets);
        double curvature =
            (up + down - 2 * value.at(moved(margins, i, 0), targets)) / (STEP * STEP);
        assertThat((double) pairs[i][0]).isCloseTo((up - down) / (2 * STEP), within(1e-5));
        assertThat(pairs[i][1]).isPositive();
        if (hessianRatio > 0) {
          assertThat(pairs[i][1] / hessianRatio).isCloseTo(curvature, within(1e-5));
        }
      }
    }
  }

  @Test
  void lambdasAreTheGradientOfThePairsWeightedByNdcg() {
    float[] grades = {0, 2, 1, 0, 3};
    float[] scores = {0.9f, 0.4f, -0.2f, -0.6f, -1.3f};
    double[] gains = {0, 3, 1, 0, 7};
    double ideal = 7 + 3 * discount(1) + discount(2);
    Value pairs =
        (m, unused) ->
            IntStream.range(0, 25)
                .filter(pair -> gains[pair / 5] > gains[pair % 5])
                .mapToDouble(
                    pair ->
                        (gains[pair / 5] - gains[pair % 5])
                            * Math.abs(discount(pair / 5) - discount(pair % 5))
                            / ideal
                            * Math.log1p(Math.exp(m[pair % 5] - m[pair / 5])))
                .sum();
    float[] found =
        derivatives(
            Loss.lambdaRank(),
            new Labels(5, grades, new float[0], new int[0], new int[5]),
            scores,
            1)[0];
    for (int row = 0; row < 5; row++) {
      double up = pairs.at(moved(scores, row, STEP), grades);
      double down = pairs.at(moved(scores, row, -STEP), grades);
      assertThat((double) found[2 * row]).isCloseTo((up - down) / (2 * STEP), within(1e-6));
      assertThat((double) found[2 * row + 1])
          .isCloseTo(
              (up + down - 2 * pairs.at(moved(scores, row, 0), grades)) / (STEP * STEP),
              within(1e-6));
    }
  }

  static Stream<Arguments> tasks() {
    Function<Samples, Dataset> amounts = rows -> rows.with(y -> Math.floor(Math.exp(y / 2)));
    Function<Samples, Dataset> labels =
        rows -> {
          float[] one = rows.targets(y -> y > 0 ? 1 : 0);
          float[] both = new float[2 * rows.count];
          IntStream.range(0, both.length)
              .forEach(i -> both[i] = i % 2 == 0 ? one[i / 2] : rows.signal[i / 2] < -1 ? 1 : 0);
          return Dataset.of(rows.values, Samples.WIDTH, both).withSchema(Samples.SCHEMA);
        };
    return Stream.of(
        task(Loss.squared(), Samples::numbers, Metrics.rmse(), 0.4),
        task(Loss.pseudoHuber(0.5), Samples::numbers, Metrics.mae(), 0.33),
        task(Loss.poisson(), amounts, Metrics.mae(), 0.35),
        task(Loss.tweedie(1.5), amounts, Metrics.mae(), 0.35),
        task(Loss.logistic(), Samples::twoClasses, Metrics.auc(), 0.97),
        task(Loss.focal(2, 0.25), Samples::twoClasses, Metrics.auc(), 0.97),
        task(Loss.softmax(), Samples::threeClasses, Metrics.accuracy(), 0.8),
        task(Loss.focal(2), Samples::threeClasses, Metrics.accuracy(), 0.8),
        task(Loss.multiLabel(), labels, Metrics.accuracy(), 0.92),
        task(
            Loss.lambdaRank(),
            rows ->
                rows.threeClasses()
                    .withGroups(IntStream.range(0, rows.count).map(row -> row / 20).toArray()),
            Metrics.ndcg(10),
            0.96));
  }

  @ParameterizedTest
  @MethodSource("tasks")
  void eachLossLearnsItsTask(
      Loss loss, Function<Samples, Dataset> data, Metric<?> metric, double bar) {
    try (Forest forest = Samples.trainer(70).loss(loss).build().train(data.apply(TRAIN))) {
      double value = Evaluation.of(forest, data.apply(TEST)).measure(metric);
      assertThat(value)
          .isBetween(metric.higherIsBetter() ? bar : 0, metric.higherIsBetter() ? 1 : bar);
      assertThat(forest.objective()).isEqualTo(loss.name());
    }
  }

  @Test
  void aQuantileHoldsItsShareOnAnyScale() {
    try (Forest forest =
        Samples.trainer(80)
            .maxLeaves(8)
            .minLeafRows(100)
            .loss(Loss.quantile(0.8))
            .build()
            .train(TRAIN.with(y -> 1e5 * y))) {
      Evaluation unseen = Evaluation.of(forest, TEST.with(y -> 1e5 * y));
      assertThat(unseen.measure(Metrics.mean("below", true, (p, y) -> y[0] <= p[0] ? 1 : 0)))
          .isBetween(0.75, 0.83);
      assertThat(unseen.measure(Metrics.mae())).isLessThan(0.6e5);
    }
  }

  @Test
  void aUsersLossTrainsAsTheBuiltInOne() {
    Loss own =
        Loss.custom(
            "own",
            (margins, targets, gradients, hessians) -> {
              gradients[0] = margins[0] - targets[0];
              hessians[0] = 1;
            });
    try (Forest theirs = Samples.trainer(5).threads(2).loss(own).build().train(TRAIN.numbers());
        Forest ours = Samples.trainer(5).build().train(TRAIN.numbers())) {
      assertThat(TEST.score(theirs, Output.MARGIN)).isEqualTo(TEST.score(ours, Output.MARGIN));
    }
    Loss concave =
        Loss.custom(
            "concave",
            Loss.logistic(),
            (unusedMargins, unusedLabels, gradients, hessians) -> gradients[0] = hessians[0] = -1);
    assertThatThrownBy(() -> Samples.trainer(1).loss(concave).build().train(TRAIN.twoClasses()))
        .isInstanceOf(DataException.class)
        .hasMessageContaining("concave loss gave row 1");
  }

  private static Arguments loss(
      Loss loss, int outputs, float[] targets, Value value, double ratio) {
    return Arguments.of(loss, outputs, targets, value, ratio);
  }

  private static Arguments task(
      Loss loss, Function<Samples, Dataset> data, Metric<?> metric, double bar) {
    return Arguments.of(loss, data, metric, bar);
  }

  private static float[][] derivatives(Loss loss, Labels labels, float[] margins, int outputs) {
    float[][] pairs = new float[outputs][2 * labels.rowCount()];
    try (ThreadTeam team = new ThreadTeam(1)) {
      switch (FittedLoss.of((LossRule) loss, labels, outputs).gradients(labels, team)) {
        case Gradients.OnHost host -> host.compute(margins, pairs);
        case Formula.Joint joint ->
            joint.derive(moved(margins, 0, 0), (int) labels.targets()[0], pairs, 0);
        case Formula.Separable each ->
            IntStream.range(0, outputs)
                .forEach(i -> each.derive(margins[i], labels.targets()[i], pairs[i], 0));
      }
    }
    return pairs;
  }

  private static double[] moved(float[] margins, int which, double by) {
    return IntStream.range(0, margins.length)
        .mapToDouble(i -> margins[i] + (i == which ? by : 0))
        .toArray();
  }

  private static double softmax(double[] margins, int label) {
    return Math.exp(margins[label]) / Arrays.stream(margins).map(Math::exp).sum();
  }

  private static double focal(double right, double gamma, double alpha) {
    return -alpha * Math.pow(1 - right, gamma) * Math.log(right);
  }

  private static double discount(int rank) {
    return Math.log(2) / Math.log(rank + 2);
  }
}
