package dev.cordwood.bench.learners;

import dev.cordwood.learners.art.FeatureRanges;
import dev.cordwood.learners.artscene.ArtsceneFilter;
import dev.cordwood.learners.christoffel.ChristoffelDetector;
import dev.cordwood.learners.christoffel.ChristoffelTrainer;
import dev.cordwood.learners.christoffel.UpdateRule;
import dev.cordwood.learners.fedart.FedArt;
import dev.cordwood.learners.fedart.SharedUnits;
import dev.cordwood.learners.normalize.L2;
import dev.cordwood.trainer.Schema;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/// Nanoseconds for one whole fit, or one scoring pass, over `rows` rows on one thread.
///
/// Rows have four features and come from four classes that overlap a little. Detectors have degree
/// 4, which makes 70 terms; DyCG has 2 and 6. For ARTSCENE a row is a pixel.
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 700, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 3, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Fork(value = 1, jvmArgsPrepend = "--add-modules=jdk.incubator.vector")
public class NoveltyLearnersBenchmark {
  private static final int FEATURES = 4;
  private static final int DEGREE = 4;
  private static final int CLIENTS = 5;
  private static final int IMAGE_WIDTH = 100;
  private static final Schema SCHEMA = Schema.of(FEATURES).withClasses(List.of("a", "b", "c", "d"));

  /// What is timed.
  public enum Learner {
    DYCF_TRAIN,
    DYCF_SCORE,
    DYCF_LEARN_INLIERS,
    DYCG_TRAIN,
    DYCG_SCORE,
    BAGGED_DYCF_TRAIN,
    FEDART_ROUND,
    FEDART_PREDICT,
    ARTSCENE,
    L2_NORMALIZE
  }

  @Param public Learner learner;

  @Param({"5000", "50000"})
  public int rows;

  private double[] values;
  private int[] classes;
  private Supplier<Object> pass;

  /// Makes the rows, and fits the model that a scoring pass needs.
  @Setup
  public void prepare() {
    Random random = new Random(1);
    classes = random.ints(rows, 0, FEATURES).toArray();
    values = new double[rows * FEATURES];
    Arrays.setAll(
        values, at -> random.nextGaussian() + (at % FEATURES == classes[at / FEATURES] ? 4 : 0));
    ChristoffelTrainer.Builder dycf =
        ChristoffelTrainer.dycf(DEGREE).updateRule(UpdateRule.SHERMAN_MORRISON);
    ChristoffelTrainer.Builder dycg = ChristoffelTrainer.dycg(2, 6);
    pass =
        switch (learner) {
          case DYCF_TRAIN -> () -> dycf.build().train(values, SCHEMA);
          case DYCF_SCORE -> scoring(dycf.build().train(values, SCHEMA));
          case DYCF_LEARN_INLIERS -> updating(dycf.build().train(values, SCHEMA).toBytes());
          case DYCG_TRAIN -> () -> dycg.build().train(values, SCHEMA);
          case DYCG_SCORE -> scoring(dycg.build().train(values, SCHEMA));
          case BAGGED_DYCF_TRAIN ->
              () ->
                  ChristoffelTrainer.bagged(DEGREE, 10)
                      .sampleRows(rows / 2)
                      .build()
                      .train(values, SCHEMA);
          case FEDART_ROUND -> this::federate;
          case FEDART_PREDICT -> predicting(federate());
          case ARTSCENE -> filtering(random.doubles(3L * rows).toArray());
          case L2_NORMALIZE -> this::normalize;
        };
  }

  @Benchmark
  public Object run() {
    return pass.get();
  }

  private Supplier<Object> scoring(ChristoffelDetector detector) {
    return () -> detector.scoreAll(values);
  }

  private Supplier<Object> updating(byte[] saved) {
    return () -> ChristoffelDetector.fromBytes(saved).learnInliers(values);
  }

  private FedArt federate() {
    FedArt start =
        FedArt.builder(SharedUnits.of(SCHEMA, FeatureRanges.spanning(values, FEATURES))).build();
    int share = rows / CLIENTS;
    return FedArt.merge(
        IntStream.range(0, CLIENTS)
            .mapToObj(
                i ->
                    start.learn(
                        slice(i * share, (i + 1) * share),
                        Arrays.copyOfRange(classes, i * share, (i + 1) * share)))
            .toList());
  }

  private Supplier<Object> predicting(FedArt model) {
    return () -> IntStream.range(0, rows).map(row -> model.predict(slice(row, row + 1))).sum();
  }

  private Supplier<Object> filtering(double[] pixels) {
    return () -> ArtsceneFilter.features(pixels, IMAGE_WIDTH, rows / IMAGE_WIDTH);
  }

  private double[] normalize() {
    L2.normalizeRows(values, FEATURES);
    return values;
  }

  private double[] slice(int from, int to) {
    return Arrays.copyOfRange(values, from * FEATURES, to * FEATURES);
  }
}
