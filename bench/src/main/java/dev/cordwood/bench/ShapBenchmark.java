package dev.cordwood.bench;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.peers.LightgbmPeer;
import dev.cordwood.peers.SyntheticRows;
import dev.cordwood.peers.XgboostPeer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/// Nanoseconds a row for exact SHAP values, on one thread.
public class ShapBenchmark extends BenchmarkDefaults {
  private static final int ROWS = 256;

  @Param({"XGBOOST_DEPTH_6", "LIGHTGBM_31_LEAVES", "XGBOOST_DEPTH_8"})
  public Workload workload;

  @Param({"CORDWOOD", "LIBRARY"})
  public Engine engine;

  private Supplier<Object> explain;

  /// What it opens lasts as long as the fork.
  @Setup
  public void open() throws IOException {
    SyntheticRows rows = new SyntheticRows(ROWS, features, 2);
    Path file = workload.model(features);
    if (engine == Engine.CORDWOOD) {
      Scorer scorer = Scorer.builder(Forest.load(file)).output(Output.SHAP).build();
      float[] out = new float[ROWS * scorer.outputWidth()];
      explain =
          () -> {
            scorer.predict(rows.values, ROWS, out);
            return out;
          };
    } else if (workload.library == Workload.Library.XGBOOST) {
      XgboostPeer peer = XgboostPeer.load(file, 1);
      explain = () -> peer.contributions(rows.values);
    } else {
      LightgbmPeer peer = new LightgbmPeer(file);
      double[] doubles = rows.doubles();
      explain = () -> peer.contributions(doubles);
    }
  }

  @Benchmark
  @OperationsPerInvocation(ROWS)
  public Object shap() {
    return explain.get();
  }
}
