package dev.cordwood.trainer.gbdt;

import dev.cordwood.device.Device;
import dev.cordwood.engine.proof.FusionProbe;
import dev.cordwood.kernels.offload.Proof;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.support.SampleTable;

/// Trains a few small trees, the last with GOSS. A wrong gradient, sum or split shows in the
/// margins.
enum TrainingProof implements Proof {
  INSTANCE;

  @Override
  public String work() {
    return "training";
  }

  @Override
  public Object resultsOn(Device device, int computeUnits) {
    Dataset data = SampleTable.of(600, SampleTable.MIN_FEATURES, y -> y > 0 ? 1 : 0);
    GbdtTrainer trainer =
        GbdtTrainer.builder()
            .loss(Loss.logistic())
            .rounds(3)
            .learningRate(0.5)
            .maxLeaves(8)
            .minLeafRows(5)
            .goss(0.3, 0.3)
            .threads(1)
            .device(device)
            .build();
    try (TrainingRun run = trainer.newRun(data).start()) {
      while (!run.isDone()) {
        run.step();
      }
      return new Object[] {run.margins(), FusionProbe.residueOn(device)};
    }
  }
}
