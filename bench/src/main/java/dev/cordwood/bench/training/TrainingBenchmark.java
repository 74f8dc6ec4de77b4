package dev.cordwood.bench.training;

import static java.util.Objects.requireNonNull;

import dev.cordwood.bench.support.BenchmarkDefaults;
import dev.cordwood.engine.Forest;
import dev.cordwood.peers.SyntheticRows;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.metric.Evaluation;
import dev.cordwood.trainer.metric.Metrics;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/// Milliseconds to train on 500,000 rows, with the AUC of the model on rows that it has not seen.
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 1)
@Measurement(iterations = 1)
public class TrainingBenchmark extends BenchmarkDefaults {
  static final int ROWS = 500_000;

  private static final int TEST_ROWS = 100_000;

  /// JMH reports the public field as a secondary result.
  @State(Scope.Thread)
  @AuxCounters(AuxCounters.Type.EVENTS)
  public static class Quality {
    public double auc;

    private Trainers.@Nullable Trained model;
    private int width;

    @TearDown(Level.Invocation)
    public void measure() throws IOException {
      SyntheticRows test = new SyntheticRows(TEST_ROWS, width, 12);
      try (Forest forest = requireNonNull(model).asForest()) {
        auc =
            Evaluation.of(forest, Dataset.of(test.values, width, test.labels))
                .measure(Metrics.auc());
      }
    }
  }

  @Param public Trainers trainer;

  private SyntheticRows rows;

  @Setup
  public void prepare() {
    rows = new SyntheticRows(ROWS, features, 11);
  }

  @Benchmark
  public void train(Quality quality) {
    quality.width = features;
    quality.model = trainer.train(rows);
  }
}
