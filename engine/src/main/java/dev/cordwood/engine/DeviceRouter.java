package dev.cordwood.engine;

import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.scoring.OutputRule;
import dev.cordwood.engine.scoring.ScoringPlan;
import dev.cordwood.kernels.offload.Accelerator;
import dev.cordwood.kernels.offload.ResidentForest;

/// Every batch on one device.
final class DeviceRouter implements Router {
  private final KernelReport report;
  private final ResidentForest resident;
  private final ScoringPlan plan;

  DeviceRouter(Model model, OutputRule rule, int trees, int threads, Accelerator accelerator) {
    this.resident = accelerator.upload(model.packed(), trees);
    this.report = KernelReport.of(accelerator, resident.kernels());
    this.plan = new ScoringPlan(model, rule, resident, resident.blockRows(threads));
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
