package dev.cordwood.engine;

import dev.cordwood.engine.scoring.ScoringPlan;
import dev.cordwood.engine.scoring.ScoringSpec;
import dev.cordwood.kernels.cpu.plan.CpuPlan;

/// Picks the [ScoringPlan] for the rows of each batch, and owns the forest's copy on a device.
sealed interface Router permits Router.WithoutRefusals, Router.OnCpu, DeviceRouter, TimedRouter {
  /// Scores the rows from `first` up to `end` by one plan.
  @FunctionalInterface
  interface RangeScorer {
    void score(ScoringPlan plan, Object rows, int first, int end, Object out);
  }

  /// The plan for a lone row, and unless [#route] says otherwise for any batch.
  ScoringPlan plan();

  default void route(Object rows, int rowCount, Object out, RangeScorer scorer) {
    scorer.score(plan(), rows, 0, rowCount, out);
  }

  KernelReport report();

  default void close() {}

  /// Another router's plan for made-up rows, which a pipeline must not refuse.
  final class WithoutRefusals implements Router {
    private final Router router;
    private final ScoringPlan plan;

    WithoutRefusals(Router router) {
      this.router = router;
      this.plan = router.plan().withoutRefusals();
    }

    @Override
    public ScoringPlan plan() {
      return plan;
    }

    @Override
    public KernelReport report() {
      return router.report();
    }
  }

  /// Every batch on the CPU.
  final class OnCpu implements Router {
    private final CpuPlan kernels;
    private final ScoringPlan plan;

    OnCpu(ScoringSpec spec, CpuPlan kernels) {
      this.kernels = kernels;
      this.plan = new ScoringPlan(spec, kernels, kernels.blockRows());
    }

    @Override
    public ScoringPlan plan() {
      return plan;
    }

    @Override
    public KernelReport report() {
      return KernelReport.of(kernels);
    }
  }
}
