package dev.cordwood.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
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

  @Param public Engine engine;

  private final List<Engine.Session> others = new ArrayList<>();
  private Engine.Session session;
  private int nextRow;

  /// The peers' code is compiled ahead of time, so company changes nothing for them.
  @Setup
  public void open() throws IOException {
    List<Workload> company =
        List.of(
            Workload.LIGHTGBM_DOUBLES,
            Workload.XGBOOST_DEPTH_8,
            Workload.XGBOOST_DEPTH_14,
            Workload.CATBOOST_DEPTH_6,
            Workload.LIGHTGBM_CATEGORIES);
    for (Workload other : engine == Engine.CORDWOOD ? company : List.<Workload>of()) {
      others.add(engine.open(other, ScoringBenchmark.rows(other, features)));
    }
    session = engine.open(workload, ScoringBenchmark.rows(workload, features));
    for (int pass = 0; pass < FIRST_PASSES; pass++) {
      scoreOthers();
    }
  }

  @Setup(Level.Iteration)
  public void scoreOthers() {
    for (Engine.Session other : others) {
      float[] unused = other.batch.get();
      double unusedSum = IntStream.range(0, SINGLE_ROWS).mapToDouble(other.single).sum();
    }
  }

  @TearDown
  public void close() {
    session.close();
    others.forEach(Engine.Session::close);
  }

  @Benchmark
  @OperationsPerInvocation(ScoringBenchmark.ROWS)
  public float[] crowdedBatch() {
    return session.batch.get();
  }

  @Benchmark
  public double crowdedRow() {
    nextRow = nextRow + 1 == ScoringBenchmark.ROWS ? 0 : nextRow + 1;
    return session.single.applyAsDouble(nextRow);
  }
}
