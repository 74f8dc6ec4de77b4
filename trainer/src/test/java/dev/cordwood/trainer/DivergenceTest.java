package dev.cordwood.trainer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.model.Node;
import dev.cordwood.trainer.boost.Divergence;
import dev.cordwood.trainer.data.Labels;
import dev.cordwood.trainer.data.Observations;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.gbdt.TrainingRun;
import dev.cordwood.trainer.loss.FittedLoss;
import dev.cordwood.trainer.loss.LossRule;
import dev.cordwood.trainer.metric.Evaluation;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.Metrics;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/// Rare classes and rare large amounts give leaves with a large gradient and hardly any hessian.
class DivergenceTest {
  private static final Samples ROWS = new Samples(3000, 11);

  private static final Loss.Derivatives CROSS_ENTROPY =
      (margins, targets, gradients, hessians) -> {
        double yes = 1 / (1 + Math.exp(-margins[0]));
        gradients[0] = yes - targets[0];
        hessians[0] = yes * (1 - yes);
      };

  private final List<String> warnings = new ArrayList<>();

  /// Queries of seven rows lie across the blocks' ends.
  @Test
  void theLossOfManyRowsIsThatOfAllAtOnce() {
    int rows = 10_000;
    float[] margins = new float[rows];
    float[] grades = new float[rows];
    for (int row = 0; row < rows; row++) {
      margins[row] = (float) Math.sin(row);
      grades[row] = row % 3;
    }
    int[] queries = IntStream.range(0, rows).map(row -> row / 7).toArray();
    Labels labels = Labels.of(Dataset.of(margins, 1, grades).withGroups(queries));
    for (Loss loss : List.of(Loss.squared(), Loss.lambdaRank())) {
      FittedLoss fitted = FittedLoss.of((LossRule) loss, labels, 0);
      assertThat(new Divergence(fitted).measure(margins, labels))
          .isEqualTo(new Observations(margins, labels).measure(fitted.function().trainingMetric()));
    }
  }

  static Stream<Arguments> lossesThatCouldRunAway() {
    Dataset grades = ROWS.with(y -> Math.clamp(Math.round(0.8 * y + 4), 0, 8));
    Dataset rare = ROWS.with(y -> y > 3.7 ? 1 : 0);
    Dataset spikes = ROWS.with(y -> y > 3.7 ? 1000 : 0);
    int[] queries = IntStream.range(0, ROWS.count).map(row -> row / 10).toArray();
    return Stream.of(0.1, 0.2, 1.0)
        .flatMap(
            rate ->
                Stream.of(
                    Arguments.of(Loss.softmax(), rate, grades, Metrics.logLoss(), 0.3),
                    Arguments.of(Loss.focal(2), rate, grades, Metrics.logLoss(), 0.5),
                    Arguments.of(Loss.logistic(), rate, rare, Metrics.logLoss(), 0.002),
                    Arguments.of(Loss.focal(2), rate, rare, Metrics.logLoss(), 0.02),
                    Arguments.of(
                        Loss.custom("own", Loss.logistic(), CROSS_ENTROPY),
                        rate,
                        rare,
                        Metrics.logLoss(),
                        0.002),
                    Arguments.of(Loss.poisson(), rate, spikes, Metrics.rmse(), 30.0),
                    Arguments.of(Loss.tweedie(1.01), rate, spikes, Metrics.rmse(), 30.0),
                    Arguments.of(
                        Loss.lambdaRank(),
                        rate,
                        grades.withGroups(queries),
                        Metrics.ndcg(10),
                        0.98)));
  }

  @ParameterizedTest
  @MethodSource("lossesThatCouldRunAway")
  void stepsAreBoundedAndTheRowsAreFitted(
      Loss loss, double rate, Dataset data, Metric<?> metric, double bar) {
    try (Forest forest = train(Samples.trainer(50).loss(loss).learningRate(rate), data)) {
      assertThat(largestLeaf(forest)).isLessThanOrEqualTo(2);
      assertThat(Evaluation.of(forest, data).measure(metric))
          .isBetween(metric.higherIsBetter() ? bar : 0, metric.higherIsBetter() ? 1 : bar);
    }
    assertThat(warnings).isEmpty();
  }

  @Test
  void aUsersVanishingHessianCannotCarryAPredictionFarPastTheTargets() {
    Loss logCosh =
        Loss.custom(
            "log-cosh",
            (margins, targets, gradients, hessians) -> {
              gradients[0] = Math.tanh(margins[0] - targets[0]);
              hessians[0] = 1 - gradients[0] * gradients[0];
            });
    try (Forest forest =
        train(
            Samples.trainer(20).loss(logCosh).minLeafHessian(0), ROWS.with(y -> y > 0 ? 30 : 0))) {
      assertThat(largestLeaf(forest)).isBetween(2.0, 40.0);
    }
  }

  @Test
  void theUnitsOfARegressionDoNotBoundItsSteps() {
    try (Forest forest = train(Samples.trainer(1), ROWS.with(y -> 1e6 * y))) {
      assertThat(largestLeaf(forest)).isGreaterThan(1e5);
    }
  }

  static Stream<Arguments> runsThatOvershoot() {
    Dataset counts = ROWS.with(y -> y > 0 ? 11 : 10);
    return Stream.of(
        Arguments.of(
            Loss.squared(),
            ROWS.numbers(),
            "the mean squared error on the training rows went from 2."),
        Arguments.of(Loss.pseudoHuber(1), ROWS.numbers(), "pseudo-huber loss"),
        Arguments.of(Loss.quantile(0.7), ROWS.numbers(), "pinball@0.7"),
        Arguments.of(Loss.poisson(), counts, "Poisson deviance"),
        Arguments.of(Loss.tweedie(1.5), counts, "Tweedie deviance"),
        Arguments.of(Loss.logistic(), ROWS.with(y -> y > 0 ? 0.6 : 0.4), "log-loss"),
        Arguments.of(
            Loss.custom("own", Loss.logistic(), CROSS_ENTROPY),
            ROWS.with(y -> y > 0 ? 0.6 : 0.4),
            "own loss"));
  }

  @ParameterizedTest
  @MethodSource("runsThatOvershoot")
  void aLossThatEndsWorseThanItBeganIsReported(Loss loss, Dataset data, String words) {
    train(Samples.trainer(5).loss(loss), data).close();
    assertThat(warnings).isEmpty();
    train(Samples.trainer(5).loss(loss).learningRate(8), data).close();
    assertThat(warnings).singleElement().asString().contains("diverged", words, "learning rate");
  }

  private Forest train(GbdtTrainer.Builder trainer, Dataset data) {
    try (TrainingRun run = trainer.build().newRun(data).onWarning(warnings::add).start()) {
      return run.complete();
    }
  }

  private static double largestLeaf(Forest forest) {
    return IntStream.range(0, forest.treeCount())
        .boxed()
        .flatMap(tree -> Samples.nodes(forest, tree).stream())
        .mapToDouble(node -> node.body() instanceof Node.Leaf leaf ? Math.abs(leaf.value()) : 0)
        .max()
        .orElseThrow();
  }
}
