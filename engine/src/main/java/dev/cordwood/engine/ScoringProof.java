package dev.cordwood.engine;

import dev.cordwood.device.Device;
import dev.cordwood.engine.model.SampleForest;
import dev.cordwood.kernels.offload.Proof;
import java.util.Arrays;

/// Scores a few hundred rows with a small forest of each shape.
enum ScoringProof implements Proof {
  INSTANCE;

  private static final int TREES = 20;
  private static final int ROWS = 300;

  @Override
  public String work() {
    return "scoring";
  }

  @Override
  public Object resultsOn(Device device) {
    return Arrays.stream(SampleForest.values())
        .map(shape -> shape.score(TREES, ROWS, Output.PREDICTION, device))
        .toArray();
  }
}
