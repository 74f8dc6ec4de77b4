package dev.cordwood.bench;

import dev.cordwood.peers.SyntheticRows;
import java.io.IOException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/// Nanoseconds a row, on rows that the models were not trained on.
public class ScoringBenchmark extends BenchmarkDefaults {
  /// Enough distinct rows that the branch predictor cannot learn them.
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

  @Param public Engine engine;

  private Engine.Session session;
  private int nextRow;

  static SyntheticRows rows(Workload workload, int features) {
    return workload.rows(ROWS, features, 2);
  }

  static SyntheticRows rows(int features) {
    return new SyntheticRows(ROWS, features, 2);
  }

  @Setup
  public void open() throws IOException {
    session = engine.open(workload, rows(workload, features));
  }

  @TearDown
  public void close() {
    session.close();
  }

  @Benchmark
  @OperationsPerInvocation(ROWS)
  public float[] batch() {
    return session.batch.get();
  }

  @Benchmark
  public double oneRow() {
    nextRow = nextRow + 1 == ROWS ? 0 : nextRow + 1;
    return session.single.applyAsDouble(nextRow);
  }
}
