package dev.cordwood.bench.scoring;

import dev.cordwood.bench.engines.Engine;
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
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/// Milliseconds for the first calls of a new JVM on a model that has been loaded: one batch of
/// 10,000 rows, or as many single rows.
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 0)
@Measurement(iterations = 1)
@Fork(jvmArgsAppend = "-Dcordwood.pinVectors=false")
public class FirstCallsBenchmark extends BenchmarkDefaults {
  @Param("XGBOOST_DEPTH_6")
  public Workload workload;

  @Param({"CORDWOOD", "LIBRARY", "ONNX_RUNTIME"})
  public Engine engine;

  private LoadedEngine session;

  @Setup
  public void open() throws IOException {
    session = new LoadedEngine(engine, workload, features);
  }

  @TearDown
  public void close() {
    session.close();
  }

  @Benchmark
  public float[] firstBatch() {
    return session.batch();
  }

  @Benchmark
  public double firstRows() {
    double sum = 0;
    for (int row = 0; row < ScoringBenchmark.ROWS; row++) {
      sum += session.nextRow();
    }
    return sum;
  }
}
