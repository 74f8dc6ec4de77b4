package dev.cordwood.bench.service;

import dev.cordwood.bench.engines.Calls;
import dev.cordwood.bench.models.Workload;
import dev.cordwood.bench.support.BenchmarkDefaults;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.LiveScorer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/// The time for one row through a [LiveScorer], also while another thread keeps loading, warming
/// and swapping in the model.
@BenchmarkMode(Mode.SampleTime)
@Measurement(iterations = 6, time = 1)
public class LiveBenchmark extends BenchmarkDefaults {
  private static final int ROWS = 10_000;

  @Param("XGBOOST_DEPTH_6")
  public Workload workload;

  @Param({"false", "true"})
  public boolean swapping;

  private LiveScorer live;
  private Calls<?> singles;
  private CompletableFuture<Void> swaps;
  private volatile boolean done;

  @Setup
  public void open() throws IOException {
    Path model = workload.model(features);
    live = LiveScorer.builder().build(Forest.load(model));
    float[] score = new float[1];
    singles =
        Calls.ofFloats(
            workload.rowsToScore(ROWS, features),
            features,
            1,
            row -> {
              score[0] = live.predictOne(row);
              return score;
            });
    swaps =
        CompletableFuture.runAsync(
            () -> {
              while (swapping && !done) {
                live.swap(Forest.load(model));
              }
            });
  }

  @TearDown
  public void close() {
    done = true;
    swaps.join();
    System.err.println("Swaps: " + (live.version() - 1));
    live.close();
  }

  @Benchmark
  public float oneRow() {
    return singles.next()[0];
  }
}
