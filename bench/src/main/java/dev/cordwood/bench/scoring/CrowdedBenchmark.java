package dev.cordwood.bench.scoring;

import dev.cordwood.bench.engines.Engine;
import dev.cordwood.bench.models.Workload;
import dev.cordwood.bench.support.BenchmarkDefaults;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/// As [ScoringBenchmark], in a JVM whose compiler has first seen models of every other kind, as in
/// a service that holds several. They keep being scored between the iterations.
public class CrowdedBenchmark extends BenchmarkDefaults {
  private static final int SINGLE_ROWS = 5000;
  private static final int FIRST_PASSES = 4;

  @Param("XGBOOST_DEPTH_6")
  public Workload workload;

  @Param({"CORDWOOD", "LIBRARY", "ONNX_RUNTIME"})
  public Engine engine;

  private final List<LoadedEngine> others = new ArrayList<>();
  private LoadedEngine session;

  /// The peers' code is compiled ahead of time, so company changes nothing for them.
  @Setup
  public void open() throws IOException {
    List<Workload> company =
        List.of(
            Workload.LIGHTGBM_DOUBLES,
            Workload.XGBOOST_DEPTH_8,
            Workload.XGBOOST_DEPTH_14,
            Workload.CATBOOST_DEPTH_6,
            Workload.CATEGORIES);
    for (Workload other : engine == Engine.CORDWOOD ? company : List.<Workload>of()) {
      if (other.obstacle(features).isPresent()) {
        System.err.println(other.title() + " is left out: " + other.obstacle(features).get());
      } else {
        others.add(new LoadedEngine(engine, other, features));
      }
    }
    session = new LoadedEngine(engine, workload, features);
    for (int pass = 0; pass < FIRST_PASSES; pass++) {
      scoreOthers();
    }
  }

  @Setup(Level.Iteration)
  public void scoreOthers() {
    for (LoadedEngine other : others) {
      other.batch();
      for (int row = 0; row < SINGLE_ROWS; row++) {
        other.nextRow();
      }
    }
  }

  @TearDown
  public void close() {
    session.close();
    others.forEach(LoadedEngine::close);
  }

  @Benchmark
  @OperationsPerInvocation(ScoringBenchmark.ROWS)
  public float[] crowdedBatch() {
    return session.batch();
  }

  @Benchmark
  public double crowdedRow() {
    return session.nextRow();
  }
}
