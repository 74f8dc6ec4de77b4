package dev.cordwood.engine;

import dev.cordwood.device.Device;
import dev.cordwood.engine.proof.FusionProbe;
import dev.cordwood.engine.proof.SampleForest;
import dev.cordwood.kernels.offload.Proof;
import java.util.Arrays;

/// Scores with a small forest of each shape: a few rows, and enough to fill the device.
enum ScoringProof implements Proof {
  INSTANCE;

  private static final int TREES = 20;
  private static final int FEW_ROWS = 7;

  @Override
  public String work() {
    return "scoring";
  }

  @Override
  public Object resultsOn(Device device, int computeUnits) {
    Object[] scores =
        Arrays.stream(SampleForest.values())
            .map(
                shape ->
                    shape.score(
                        TREES,
                        Output.PREDICTION,
                        device,
                        FEW_ROWS,
                        SampleForest.rowsToFill(computeUnits)))
            .toArray();
    return new Object[] {scores, FusionProbe.residueOn(device)};
  }
}
