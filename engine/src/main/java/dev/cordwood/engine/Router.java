package dev.cordwood.engine;

import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.scoring.OutputRule;
import dev.cordwood.engine.scoring.ScoringPlan;
import dev.cordwood.kernels.cpu.plan.CpuPlan;
import dev.cordwood.kernels.layout.Section;
import dev.cordwood.kernels.offload.Accelerator;
import dev.cordwood.kernels.offload.Accelerators;
import dev.cordwood.kernels.offload.BreakEven;
import dev.cordwood.kernels.offload.ResidentForest;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.ConcurrentHashMap;

/// Picks the [ScoringPlan] of each batch, and owns the forest's copy on a device.
sealed interface Router {
  /// The same count always gets the same plan.
  ScoringPlan forBatch(int rowCount);

  KernelReport report();

  default void close() {}

  /// Another router's plans for made-up rows, which a pipeline must not refuse.
  final class WithoutRefusals implements Router {
    private final Router router;
    private final Map<ScoringPlan, ScoringPlan> plans = new ConcurrentHashMap<>();

    WithoutRefusals(Router router) {
      this.router = router;
    }

    @Override
    public ScoringPlan forBatch(int rowCount) {
      return plans.computeIfAbsent(router.forBatch(rowCount), ScoringPlan::withoutRefusals);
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

    OnCpu(Model model, OutputRule rule, CpuPlan kernels) {
      this.kernels = kernels;
      this.plan = new ScoringPlan(model, rule, kernels, kernels.blockRows());
    }

    @Override
    public ScoringPlan forBatch(int rowCount) {
      return plan;
    }

    @Override
    public KernelReport report() {
      return KernelReport.of(kernels);
    }
  }

  /// Every batch on one device.
  final class OnDevice implements Router {
    /// Many of the device's chunks, since copies overlap kernels only within a block.
    private static final int BLOCK_ROWS = 1 << 20;

    private final KernelReport report;
    private final ResidentForest resident;
    private final ScoringPlan plan;

    OnDevice(Model model, OutputRule rule, int trees, Accelerator accelerator) {
      this.report = KernelReport.of(accelerator, trees);
      this.resident = accelerator.upload(model.packed(), trees);
      this.plan = new ScoringPlan(model, rule, resident, BLOCK_ROWS);
    }

    @Override
    public ScoringPlan forBatch(int rowCount) {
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

  /// Large batches on a GPU, if there is one. It is not looked for until such a batch comes, so a
  /// service that scores single rows never loads a driver.
  final class BySize implements Router {
    private final OnCpu cpu;
    private final Model model;
    private final OutputRule rule;
    private final int trees;
    private final int minGpuRows;
    private volatile boolean settled;
    private Optional<OnDevice> gpu = Optional.empty();

    private BySize(OnCpu cpu, Model model, OutputRule rule, int trees, int minGpuRows) {
      this.cpu = cpu;
      this.model = model;
      this.rule = rule;
      this.trees = trees;
      this.minGpuRows = minGpuRows;
    }

    /// Just `cpu`, if no batch of this forest could pay on a GPU.
    static Router over(OnCpu cpu, Model model, OutputRule rule, int trees, int threads) {
      boolean byLeaf =
          rule.output() == Output.LEAF || !model.metadata().objective().aggregate().adds();
      long copied =
          (long) model.packed().count(Section.FEATURE_COLUMNS)
              + (byLeaf ? trees : model.packed().outputCount());
      OptionalInt rows = BreakEven.scoringRows(trees, copied, threads);
      return rows.isPresent() ? new BySize(cpu, model, rule, trees, rows.getAsInt()) : cpu;
    }

    @Override
    public ScoringPlan forBatch(int rowCount) {
      return (rowCount >= minGpuRows && gpu().isPresent() ? gpu.get() : cpu).forBatch(rowCount);
    }

    @Override
    public KernelReport report() {
      Optional<KernelReport> known = settled ? gpu.map(OnDevice::report) : Optional.empty();
      return cpu.report().handingOver(minGpuRows, known, () -> gpu().map(OnDevice::report));
    }

    @Override
    public synchronized void close() {
      settled = true;
      gpu.ifPresent(OnDevice::close);
    }

    private Optional<OnDevice> gpu() {
      if (!settled) {
        settle();
      }
      return gpu;
    }

    private synchronized void settle() {
      if (!settled) {
        gpu = Accelerators.onGpu(accelerator -> new OnDevice(model, rule, trees, accelerator));
        settled = true;
      }
    }
  }
}
