package dev.cordwood.bench.learners;

import dev.cordwood.learners.art.Art;
import dev.cordwood.learners.art.ArtClassifier;
import dev.cordwood.learners.art.ArtMethod;
import dev.cordwood.learners.art2a.Art2aTrainer;
import dev.cordwood.learners.odac.Odac;
import dev.cordwood.trainer.Schema;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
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

/// Nanoseconds for one whole fit, with default settings, on one thread. The rows come from eight
/// clouds, each high in two of sixteen features, so the number of clusters does not grow with the
/// rows.
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 3, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Fork(value = 1, jvmArgsPrepend = "--add-modules=jdk.incubator.vector")
public class ClusterLearnersBenchmark {
  private static final int CLOUDS = 8;
  private static final int FEATURES = 2 * CLOUDS;
  private static final Schema SCHEMA = Schema.of(FEATURES);

  /// What is fitted.
  public enum Learner {
    FUZZY_ART,
    GAMMA_FUZZY_ART,
    DVFA,
    DDVFA,
    SFAM,
    DEFAULT_ARTMAP,
    FUZZY_ARTMAP,
    ART2A,
    ODAC
  }

  @Param public Learner learner;

  @Param({"10000", "100000"})
  public int rows;

  private double[] values;
  private int[] clouds;

  @Setup
  public void generate() {
    SplittableRandom random = new SplittableRandom(1);
    clouds = random.ints(rows, 0, CLOUDS).toArray();
    values = new double[rows * FEATURES];
    Arrays.setAll(
        values,
        at -> (at % FEATURES / 2 == clouds[at / FEATURES] ? 1 : 0) + random.nextDouble(0.1));
  }

  @Benchmark
  public Object fit() {
    return switch (learner) {
      case ART2A -> Art2aTrainer.builder().build().train(values, SCHEMA);
      case ODAC -> fitSeries();
      default -> fitResonance(ArtMethod.valueOf(learner.name()));
    };
  }

  private Object fitResonance(ArtMethod method) {
    Art art = Art.builder(method).build();
    if (!method.needsClasses()) {
      return art.newClusterer(SCHEMA).learnAll(values, 1);
    }
    ArtClassifier classifier = art.newClassifier(SCHEMA);
    classifier.learnAll(values, clouds, 1);
    return classifier;
  }

  private Odac fitSeries() {
    Odac odac = Odac.builder(SCHEMA).build();
    double[] row = new double[FEATURES];
    for (int at = 0; at < values.length; at += FEATURES) {
      System.arraycopy(values, at, row, 0, FEATURES);
      odac.learn(row);
    }
    return odac;
  }
}
