package dev.cordwood.engine;

import dev.cordwood.device.Device;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.scoring.OutputRule;
import dev.cordwood.engine.scoring.ScoringSpec;
import dev.cordwood.engine.scoring.ShapPlans;
import dev.cordwood.kernels.cpu.ScalarNotice;
import dev.cordwood.kernels.cpu.VectorSupport;
import dev.cordwood.kernels.cpu.plan.CpuPlan;
import dev.cordwood.kernels.cpu.plan.Kernels;
import dev.cordwood.kernels.cpu.plan.Start;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.offload.Accelerators;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/// What a [Scorer.Builder] held when it was used, and how a scorer is planned from that.
///
/// @param kernel the kernel that is forced on every tree, if any
record ScorerSettings(
    Forest forest,
    Output output,
    OptionalDouble threshold,
    int rounds,
    int threads,
    Device device,
    Start start,
    @Nullable String kernel) {
  private static final int MAX_WARM_UP_BLOCK = 1024;

  Scorer build() {
    OutputRule rule = rule();
    PackedForest packed = forest.model().packed();
    ScoringSpec spec =
        new ScoringSpec(forest.model(), forest.counters(), rule, packed.treesIn(rounds), threads);
    long began = System.nanoTime();
    Router router = router(spec);
    Scorer scorer = new Scorer(forest, rule, router, threads);
    if (start == Start.WARM) {
      int blockRows = Math.min(MAX_WARM_UP_BLOCK, router.plan().blockRows);
      WarmUp.run(scorer, packed, forest.featureCount(), blockRows, began);
    }
    return scorer;
  }

  /// These settings for a further output: without a warm-up, and without those that cannot apply.
  ScorerSettings besides(Output other) {
    return new ScorerSettings(
        forest,
        other,
        other == Output.LABEL ? threshold : OptionalDouble.empty(),
        rounds,
        threads,
        OutputRule.explains(other) ? Device.CPU : device,
        Start.SCALAR,
        OutputRule.explains(other) || OutputRule.explains(output) ? null : kernel);
  }

  OutputRule rule() {
    forest.requireOpen();
    if (output == Output.INTERVAL && rounds != forest.defaultRounds()) {
      throw new IllegalArgumentException("the interval holds only for the model's default rounds");
    }
    int trees = forest.model().packed().treesIn(rounds);
    return new OutputRule(forest.model().metadata(), output, threshold, rounds, trees);
  }

  private Router router(ScoringSpec spec) {
    boolean needsCpu = OutputRule.explains(output) || kernel != null;
    if (device == Device.OPENCL || device == Device.CUDA) {
      if (needsCpu) {
        String work = kernel == null ? "SHAP values are" : "the " + kernel + " kernel is";
        throw new IllegalArgumentException(work + " for the CPU only, and not for " + device);
      }
      return new DeviceRouter(spec, Accelerators.proven(device, ScoringProof.INSTANCE));
    }
    Router.OnCpu cpu = new Router.OnCpu(spec, cpuPlan(spec.model(), spec.trees()));
    VectorSupport.obstacle().ifPresent(ScalarNotice::withRemedy);
    return device == Device.CPU || needsCpu ? cpu : new TimedRouter(cpu, spec);
  }

  private CpuPlan cpuPlan(Model model, int trees) {
    if (OutputRule.explains(output)) {
      if (kernel != null && !kernel.equals(Kernels.SHAP_NAME)) {
        throw new IllegalArgumentException("the " + kernel + " kernel cannot give SHAP values");
      }
      return ShapPlans.of(model, trees, output, start);
    }
    return kernel == null
        ? CpuPlan.fastest(model.packed(), trees, start)
        : CpuPlan.forced(model.packed(), trees, kernel);
  }
}
