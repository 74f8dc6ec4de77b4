package dev.cordwood.bench.scoring;

import dev.cordwood.bench.engines.Engine;
import dev.cordwood.bench.models.Workload;
import dev.cordwood.bench.support.BenchmarkDefaults;
import java.io.IOException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/// Nanoseconds a row, on rows that the models were not trained on.
public class ScoringBenchmark extends BenchmarkDefaults {
  static final int ROWS = 10_000;

  @Param({
    "XGBOOST_DEPTH_6",
    "LIGHTGBM_31_LEAVES",
    "XGBOOST_DEPTH_8",
    "LIGHTGBM_255_LEAVES",
    "XGBOOST_DEPTH_14",
    "CATBOOST_DEPTH_6"
  })
  public Workload workload;

  @Param({"CORDWOOD", "LIBRARY", "ONNX_RUNTIME"})
  public Engine engine;

  private LoadedEngine session;

  static float[] rows(Workload workload, int features) {
    return workload.rowsToScore(ROWS, features);
  }

  @Setup
  public void open() throws IOException {
    session = new LoadedEngine(engine, workload, features);
  }

  @TearDown
  public void close() {
    session.close();
  }

  @Benchmark
  @OperationsPerInvocation(ROWS)
  public float[] batch() {
    return session.batch();
  }

  @Benchmark
  public double oneRow() {
    return session.nextRow();
  }
}
