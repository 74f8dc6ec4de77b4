package dev.cordwood.bench;

import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/// Nanoseconds a row, on rows that the models were not trained on.
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 700, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 3, time = 600, timeUnit = TimeUnit.MILLISECONDS)
@Fork(
    value = 3,
    jvmArgsPrepend = {"--add-modules=jdk.incubator.vector", "--enable-native-access=ALL-UNNAMED"})
public class ScoringBenchmark {
  /// Enough distinct rows that the branch predictor cannot learn them.
  static final int ROWS = 10_000;

  @Param public Workload workload;
  @Param public Engine engine;

  @Param("28")
  public int features;

  private Engine.Session session;
  private int nextRow;

  static SyntheticRows rows(int features) {
    return new SyntheticRows(ROWS, features, 2);
  }

  @Setup
  public void open() throws IOException {
    session = engine.open(workload, rows(features));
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
