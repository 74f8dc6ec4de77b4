package dev.cordwood.engine;

import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.scoring.OutputRule;
import dev.cordwood.engine.scoring.ScoringPlan;
import dev.cordwood.kernels.offload.Accelerator;
import dev.cordwood.kernels.offload.ResidentForest;

/// Every batch on one device.
final class DeviceRouter implements Router {
  /// Many of the device's chunks, since copies overlap kernels only within a block.
  private static final int BLOCK_ROWS = 1 << 20;

  private final KernelReport report;
  private final ResidentForest resident;
  private final ScoringPlan plan;

  DeviceRouter(Model model, OutputRule rule, int trees, Accelerator accelerator) {
    this.report = KernelReport.of(accelerator, trees);
    this.resident = accelerator.upload(model.packed(), trees);
    this.plan = new ScoringPlan(model, rule, resident, BLOCK_ROWS);
  }

  @Override
  public ScoringPlan plan() {
    return plan;
  }

  @Override
  public KernelReport report() {
    return report;
  }

  @Override
  public void close() {
    resident.close();
  }
}
