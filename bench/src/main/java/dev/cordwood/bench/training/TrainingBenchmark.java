package dev.cordwood.bench.training;

import static java.util.Objects.requireNonNull;

import dev.cordwood.bench.support.BenchmarkDefaults;
import dev.cordwood.engine.Forest;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.metric.Evaluation;
import dev.cordwood.trainer.metric.Metrics;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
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

/// Milliseconds to train, with the log loss and AUC of the model on rows that it has not seen.
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 0)
@Measurement(iterations = 1)
// The kernels take over as they do for a user.
@Fork(jvmArgsAppend = "-Dcordwood.pinVectors=false")
public class TrainingBenchmark extends BenchmarkDefaults {

  private static final int TEST_ROWS = 40_000;
  private static final int WARM_UP_RUNS = 2;

  /// JMH reports the public fields as secondary results.
  @State(Scope.Thread)
  @AuxCounters(AuxCounters.Type.EVENTS)
  public static class Quality {
    public double logLoss;
    public double auc;

    private Trainers.@Nullable Trained model;
    private TrainingTask task = TrainingTask.LARGE;

    @TearDown(Level.Invocation)
    public void measure() throws IOException {
      Dataset test = task.dataset(task.rows(TEST_ROWS, 12));
      try (Forest forest = requireNonNull(model).asForest()) {
        Evaluation evaluation = Evaluation.of(forest, test);
        logLoss = evaluation.measure(Metrics.logLoss());
        auc = task.classCount() == 2 ? evaluation.measure(Metrics.auc()) : 0;
      }
    }
  }

  @Param public Trainers trainer;

  @Param public TrainingTask task;

  private TrainingTask.Rows rows;

  @Setup
  public void prepare() throws IOException {
    rows = task.rows(task.rowCount, 11);
    // Native code only has to be loaded, where the JIT needs whole runs.
    if (trainer == Trainers.CORDWOOD) {
      for (int run = 0; run < WARM_UP_RUNS; run++) {
        trainer.train(task, rows).asForest().close();
      }
    } else {
      trainer.train(task, task.rows(task.rowCount / 100, 13)).asForest().close();
    }
  }

  @Benchmark
  public void train(Quality quality) {
    quality.task = task;
    quality.model = trainer.train(task, rows);
  }
}
