package dev.cordwood.engine;

import dev.cordwood.engine.scoring.ScoringPlan;
import dev.cordwood.engine.scoring.ScoringSpec;
import dev.cordwood.kernels.offload.Accelerator;
import dev.cordwood.kernels.offload.ResidentForest;

/// Every batch on one device.
final class DeviceRouter implements Router {
  private final KernelReport report;
  private final ResidentForest resident;
  private final ScoringPlan plan;

  DeviceRouter(ScoringSpec spec, Accelerator accelerator) {
    this.resident = accelerator.upload(spec.model().packed(), spec.trees());
    this.report = KernelReport.of(accelerator, resident.kernels());
    this.plan = new ScoringPlan(spec, resident, resident.blockRows(spec.threads()));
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
