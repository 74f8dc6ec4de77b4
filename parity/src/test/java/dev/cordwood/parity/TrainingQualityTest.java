package dev.cordwood.parity;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.peers.LightgbmPeer;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.metric.Evaluation;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.Metrics;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/// The trainer beside LightGBM on public data, both at their defaults: 100 rounds of 31 leaves at a
/// rate of 0.1. It prints the figures for the manual.
@ExtendWith(NeedsOpenMp.class)
class TrainingQualityTest {
  private static final int FOLDS = 3;

  private record Scores(double ours, double lightgbm) {}

  @Test
  void adult() {
    Scores auc = compare("adult.csv", "income", Loss.logistic(), "objective=binary", Metrics.auc());
    assertThat(auc.ours()).isGreaterThan(auc.lightgbm() - 0.002);
  }

  @Test
  void californiaHousing() {
    Scores rmse =
        compare(
            "california_housing.csv",
            "median_house_value",
            Loss.squared(),
            "objective=regression",
            Metrics.rmse());
    assertThat(rmse.ours()).isLessThan(1.015 * rmse.lightgbm());
  }

  @Test
  void higgs() {
    Scores auc =
        compare("higgs_7000.csv", "label", Loss.logistic(), "objective=binary", Metrics.auc());
    assertThat(auc.ours()).isGreaterThan(auc.lightgbm() - 0.01);
  }

  @Test
  void dnaSplice() {
    Scores accuracy =
        compare(
            "dna_splice.csv",
            "LABEL",
            Loss.softmax(),
            "objective=multiclass num_class=3",
            Metrics.accuracy());
    assertThat(accuracy.ours()).isGreaterThan(accuracy.lightgbm() - 0.01);
  }

  @Test
  void intervalsCoverNineInTenHouses() {
    PublicData data = new PublicData("california_housing.csv", "median_house_value");
    try (Forest forest =
            GbdtTrainer.builder().interval(0.9).build().train(data.dataset(row -> row % 5 > 0));
        Scorer scorer = Scorer.builder(forest).output(Output.INTERVAL).build()) {
      float[] targets = data.targets(row -> row % 5 == 0);
      float[] ends = new float[3 * targets.length];
      scorer.predict(data.values(row -> row % 5 == 0), targets.length, ends);
      double covered =
          IntStream.range(0, targets.length)
              .map(
                  row ->
                      ends[3 * row + 1] <= targets[row] && targets[row] <= ends[3 * row + 2]
                          ? 1
                          : 0)
              .average()
              .orElseThrow();
      System.out.printf("90%% intervals cover %.4f%n", covered);
      assertThat(covered).isBetween(0.88, 0.92);
    }
  }

  @Test
  void erasFindTheSpiralThatPlainBoostingMisses() {
    PublicData train = new PublicData("era_spiral_train.csv.gz", "y");
    PublicData test = new PublicData("era_spiral_test.csv.gz", "y");
    GbdtTrainer trainer = GbdtTrainer.builder().build();
    double byEra =
        correlation(trainer.train(train.dataset(unused -> true).withEras(train.eras())), test);
    double plain = correlation(trainer.train(train.dataset(unused -> true)), test);
    GbdtTrainer bold =
        GbdtTrainer.builder()
            .rounds(50)
            .learningRate(1)
            .depthWise(true)
            .maxDepth(10)
            .maxBins(128)
            .featureShare(0.9)
            .minLeafRows(4)
            .build();
    double byEraBoldly =
        correlation(bold.train(train.dataset(unused -> true).withEras(train.eras())), test);
    System.out.printf(
        "Spiral: correlation %.4f with eras, %.4f at rate 1, %.4f without%n",
        byEra, byEraBoldly, plain);
    assertThat(Math.min(byEra, byEraBoldly)).isGreaterThan(0.95);
    assertThat(plain).isLessThan(0.2);
  }

  private static Scores compare(
      String file, String target, Loss loss, String objective, Metric<?> metric) {
    PublicData data = new PublicData(file, target);
    String categorical =
        IntStream.range(0, data.schema.featureCount())
            .filter(data.schema::isCategorical)
            .mapToObj(Integer::toString)
            .collect(Collectors.joining(","));
    String settings =
        objective + (categorical.isEmpty() ? "" : " categorical_feature=" + categorical);
    double ours = 0;
    double theirs = 0;
    for (int fold = 0; fold < FOLDS; fold++) {
      int held = fold;
      IntPredicate trains = row -> row % FOLDS != held;
      Dataset unseen = data.dataset(trains.negate());
      try (Forest own = GbdtTrainer.builder().loss(loss).build().train(data.dataset(trains));
          Forest peer =
              Forest.load(
                  LightgbmPeer.train(data.values(trains), data.targets(trains), settings, 100)
                      .getBytes(UTF_8))) {
        ours += Evaluation.of(own, unseen).measure(metric) / FOLDS;
        theirs += Evaluation.of(peer, unseen).measure(metric) / FOLDS;
      }
    }
    System.out.printf("%s: %s %.4f, and %.4f for LightGBM%n", file, metric.name(), ours, theirs);
    return new Scores(ours, theirs);
  }

  private static double correlation(Forest forest, PublicData data) {
    float[] targets = data.targets(unused -> true);
    double[] predictions = new double[targets.length];
    try (forest;
        Scorer scorer = Scorer.builder(forest).build()) {
      scorer.predict(data.values(unused -> true), targets.length, predictions);
    }
    double[] x = centred(predictions);
    double[] y =
        centred(IntStream.range(0, targets.length).mapToDouble(row -> targets[row]).toArray());
    return dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y));
  }

  private static double[] centred(double[] values) {
    double mean = Arrays.stream(values).average().orElseThrow();
    return Arrays.stream(values).map(value -> value - mean).toArray();
  }

  private static double dot(double[] x, double[] y) {
    return IntStream.range(0, x.length).mapToDouble(i -> x[i] * y[i]).sum();
  }
}
