package dev.cordwood.bench.scoring;

import dev.cordwood.bench.engines.Engine;
import dev.cordwood.bench.models.Workload;
import dev.cordwood.bench.support.BenchmarkDefaults;
import dev.cordwood.engine.Forest;
import dev.cordwood.peers.XgboostPeer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;

/// Milliseconds to load a large JSON model, the first time in a new JVM.
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 0)
@Measurement(iterations = 1)
public class LoadBenchmark extends BenchmarkDefaults {
  @Param("XGBOOST_DEPTH_14")
  public Workload workload;

  @Param({"CORDWOOD", "LIBRARY"})
  public Engine engine;

  private Path file;

  /// Unpacking XGBoost's native library is no part of its load.
  @Setup
  public void prepare() throws IOException {
    file = workload.model(features);
    XgboostPeer.loadNativeLibrary();
  }

  @Benchmark
  public AutoCloseable load() {
    return engine == Engine.CORDWOOD
        ? Forest.load(file)
        : XgboostPeer.load(file, Runtime.getRuntime().availableProcessors());
  }
}
