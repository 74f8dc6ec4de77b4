package dev.cordwood.bench.scoring;

import dev.cordwood.bench.engines.Call;
import dev.cordwood.bench.engines.Engine;
import dev.cordwood.bench.engines.Session;
import dev.cordwood.bench.models.Workload;
import dev.cordwood.bench.support.BenchmarkDefaults;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;

/// Milliseconds from a model's file to the answers for 10,000 rows, in a new JVM. Unlike
/// [FirstCallsBenchmark] it counts loading the engine and the model, and planning.
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 0)
@Measurement(iterations = 1)
@Fork(jvmArgsAppend = "-Dcordwood.pinVectors=false")
public class StartBenchmark extends BenchmarkDefaults {
  @Param("XGBOOST_DEPTH_6")
  public Workload workload;

  /// ONNX Runtime would need the file converted first.
  @Param({"CORDWOOD", "LIBRARY"})
  public Engine engine;

  private float[] rows;

  @Setup
  public void makeRows() {
    rows = ScoringBenchmark.rows(workload, features);
  }

  @Benchmark
  public float[] fileToAnswers() throws IOException {
    try (Session session = engine.open(workload, features)) {
      return session.prepare(Call.PREDICT, rows, ScoringBenchmark.ROWS).next();
    }
  }
}
