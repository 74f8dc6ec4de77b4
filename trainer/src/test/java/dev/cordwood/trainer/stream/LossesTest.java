package dev.cordwood.trainer.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.stream.bagging.PoissonDraws;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/// Both learners that take the batch trainer's losses.
class LossesTest {
  private final Feed feed = new Feed(3);
  private final SplittableRandom random = new SplittableRandom(4);

  enum Kind {
    BOOSTER,
    LINEAR;

    StreamingLearner with(Loss loss) {
      return this == BOOSTER
          ? StreamingBooster.builder(Feed.SCHEMA).loss(loss).steps(30).learningRate(0.15).build()
          : LinearLearner.builder(Feed.SCHEMA).loss(loss).build();
    }
  }

  @ParameterizedTest
  @EnumSource
  void regressionDoesNotDependOnTheTargetsUnits(Kind kind) {
    for (double unit : new double[] {1e-6, 1, 1e9}) {
      ToDoubleFunction<double[]> truth = row -> unit * (1000 + 3 * row[0] + (row[3] == 1 ? 2 : 0));
      StreamingLearner learner =
          feed.teach(
              kind.with(Loss.squared()),
              4000,
              row -> truth.applyAsDouble(row) + 0.1 * unit * random.nextGaussian());
      assertThat(feed.mean(row -> Math.abs(learner.predict(row) - truth.applyAsDouble(row))) / unit)
          .isLessThan(0.08);
    }
  }

  @ParameterizedTest
  @EnumSource
  void quantilesCoverTheirShare(Kind kind) {
    ToDoubleFunction<double[]> noisy = row -> 5000 * row[0] + 1000 * random.nextGaussian();
    StreamingLearner learner = feed.teach(kind.with(Loss.quantile(0.9)), 8000, noisy);
    assertThat(feed.mean(row -> noisy.applyAsDouble(row) <= learner.predict(row) ? 1 : 0))
        .isBetween(0.85, 0.94);
    assertThat(feed.mean(row -> Math.abs(learner.predict(row) - 5000 * row[0] - 1282)))
        .isLessThan(450);
  }

  @ParameterizedTest
  @EnumSource
  void pseudoHuberShrugsOffOutliers(Kind kind) {
    ToDoubleFunction<double[]> spoiled = row -> 3 * row[0] + (random.nextInt(50) == 0 ? 50 : 0);
    StreamingLearner learner = feed.teach(kind.with(Loss.pseudoHuber(1)), 6000, spoiled);
    assertThat(feed.mean(row -> Math.abs(learner.predict(row) - 3 * row[0]))).isLessThan(0.2);
  }

  @ParameterizedTest
  @EnumSource
  void countsAndAmountsAreLearnedOnTheLogScale(Kind kind) {
    ToDoubleFunction<double[]> mean = row -> Math.exp(1 + 2 * row[0]);
    for (Loss loss : List.of(Loss.poisson(), Loss.tweedie(1.5))) {
      StreamingLearner learner =
          feed.teach(
              kind.with(loss),
              6000,
              row -> new PoissonDraws(mean.applyAsDouble(row)).at(random.nextDouble()));
      assertThat(feed.mean(row -> Math.abs(learner.predict(row) / mean.applyAsDouble(row) - 1)))
          .isLessThan(0.15);
      assertThatThrownBy(() -> learner.learn(feed.row(), -1)).hasMessageContaining("0 or more");
    }
  }

  @ParameterizedTest
  @EnumSource
  void aThirdClassKeepsWhatWasLearnedOfTwo(Kind kind) {
    ToDoubleFunction<double[]> two = row -> row[0] > 0.5 ? 1 : 0;
    ToDoubleFunction<double[]> three = row -> row[3] == 4 ? 2 : two.applyAsDouble(row);
    for (Loss loss : List.of(Loss.softmax(), Loss.focal(2))) {
      StreamingLearner learner = feed.teach(kind.with(loss), 3000, two);
      learner.learn(new double[] {0.5, 0.5, 0, 4}, 2);
      assertThat(learner.classCount()).isEqualTo(3);
      assertThat(feed.accuracy(learner, two)).isGreaterThan(0.95);
      assertThat(feed.accuracy(feed.teach(learner, 5000, three), three)).isGreaterThan(0.95);
    }
  }

  @ParameterizedTest
  @EnumSource
  void aCustomLossIsUsedAndMayFailWithoutHarm(Kind kind) {
    AtomicInteger callsLeft = new AtomicInteger(Integer.MAX_VALUE);
    Loss shifted =
        Loss.custom(
            "shifted",
            (margins, targets, gradients, hessians) -> {
              gradients[0] =
                  callsLeft.getAndDecrement() > 0 ? margins[0] - targets[0] - 5 : Double.NaN;
              hessians[0] = 1;
            });
    StreamingLearner learner = feed.teach(kind.with(shifted), 2000, row -> row[0]);
    assertThat(feed.mean(row -> learner.predict(row) - row[0])).isCloseTo(5, within(0.1));
    byte[] before = learner.toBytes();
    callsLeft.set(kind == Kind.BOOSTER ? 20 : 0);
    assertThatThrownBy(() -> learner.learn(feed.row(), 0))
        .hasMessageContaining("shifted loss gave row 2001");
    assertThat(learner.toBytes()).isEqualTo(before);
    StreamingLearner other = kind.with(shifted);
    other.restore(before);
    assertThat(other.toBytes()).isEqualTo(before);
    assertThatThrownBy(() -> kind.with(Loss.squared()).restore(before))
        .hasMessageContaining("custom loss 'shifted'");
  }

  @ParameterizedTest
  @EnumSource
  void rankingIsRefused(Kind kind) {
    assertThatThrownBy(() -> kind.with(Loss.lambdaRank())).hasMessageContaining("cannot rank");
  }

  @Test
  void linearWeightsAreInTheFeaturesOwnUnits() {
    LinearLearner learner = LinearLearner.builder(Schema.of(2)).build();
    for (int i = 0; i < 20_000; i++) {
      double[] row = {1e6 * random.nextDouble(), 1e-3 * random.nextDouble()};
      learner.learn(row, 2e-6 * row[0] - 3000 * row[1] + 7);
    }
    assertThat(learner.weights(0)[0]).isCloseTo(2e-6, within(2e-8));
    assertThat(learner.weights(0)[1]).isCloseTo(-3000, within(30.0));
    learner.setL2(1);
    IntStream.range(0, 2000)
        .mapToObj(index -> new double[] {1e6 * random.nextDouble(), 5e-4})
        .forEach(row -> learner.learn(row, 2e-6 * row[0]));
    assertThat(learner.weights(0)[0]).isCloseTo(1e-6, within(3e-7));
  }
}
