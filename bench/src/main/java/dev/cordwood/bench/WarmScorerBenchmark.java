package dev.cordwood.bench;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Scorer;
import dev.cordwood.peers.SyntheticRows;
import java.io.IOException;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/// What the suites share that set Cordwood against itself: a warm scorer on one thread, and rows.
public abstract class WarmScorerBenchmark extends BenchmarkDefaults {
  static final int ROWS = 65_536;

  @Param public Workload workload;

  Forest forest;
  Scorer scorer;
  SyntheticRows rows;
  final float[] out = new float[ROWS];

  @Setup
  public void load() throws IOException {
    forest = Forest.load(workload.model(features));
    scorer = Scorer.builder(forest).warmUp(true).build();
    rows = new SyntheticRows(ROWS, features, 2);
    prepare();
  }

  @TearDown
  public void unload() {
    forest.close();
  }

  /// Runs once the fields are set.
  void prepare() throws IOException {}
}
