package dev.cordwood.kernels.device.training;

import dev.cordwood.kernels.device.DeviceArena;
import dev.cordwood.kernels.device.KernelSource;
import dev.cordwood.kernels.device.driver.DeviceMemory;
import dev.cordwood.kernels.train.Formula;
import dev.cordwood.kernels.train.Gradients;
import java.lang.foreign.MemorySegment;
import java.util.function.Supplier;

/// The host side of `gradients.c` and `ranking.c`: fills [ResidentRows#pairs].
record GradientStage(DeviceArena arena, ResidentRows rows, Runnable derive) {
  /// A device orders a query by comparing all pairs of its rows, so longer ones stay on the host.
  private static final int MAX_QUERY_ROWS = 1 << 13;

  static GradientStage of(
      DeviceArena arena,
      ResidentRows rows,
      float[] targets,
      Gradients loss,
      Supplier<float[]> margins) {
    return new GradientStage(
        arena,
        rows,
        switch (loss) {
          case Formula formula -> onDevice(arena, rows, targets, formula);
          case Gradients.Ranking ranking when ranking.discounts().length <= MAX_QUERY_ROWS ->
              byQuery(arena, rows, ranking);
          case Gradients.OnHost code -> onHost(arena, rows, code, margins);
        });
  }

  void compute() {
    derive.run();
    if (rows.weighted) {
      arena.launchForEach(
          rows.count,
          TrainingKernel.WEIGH_GRADIENTS,
          rows.weights,
          rows.count,
          rows.outputs,
          rows.pairs);
    }
  }

  private static Runnable onDevice(
      DeviceArena arena, ResidentRows rows, float[] hostTargets, Formula formula) {
    DeviceMemory targets = arena.copyOf(MemorySegment.ofArray(hostTargets));
    DeviceMemory alphas = arena.copyOf(MemorySegment.ofArray(formula.alphas()));
    return () ->
        arena.launchForEach(
            rows.count,
            TrainingKernel.DERIVE_GRADIENTS,
            KernelSource.code(formula.kind()),
            formula.parameter(),
            alphas,
            rows.margins,
            targets,
            rows.count,
            rows.outputs,
            rows.pairs);
  }

  private static Runnable byQuery(DeviceArena arena, ResidentRows rows, Gradients.Ranking ranking) {
    DeviceMemory starts = arena.copyOf(MemorySegment.ofArray(ranking.starts()));
    DeviceMemory gains = arena.copyOf(MemorySegment.ofArray(ranking.gains()));
    DeviceMemory discounts = arena.copyOf(MemorySegment.ofArray(ranking.discounts()));
    int queries = ranking.starts().length - 1;
    DeviceMemory order = rows.lists;
    return () -> {
      arena.launchForEach(
          rows.count,
          TrainingKernel.ORDER_QUERIES,
          starts,
          queries,
          rows.margins,
          rows.count,
          order);
      arena.launchForEach(
          rows.count,
          TrainingKernel.DERIVE_LAMBDAS,
          starts,
          queries,
          rows.margins,
          rows.count,
          order,
          gains,
          discounts,
          rows.pairs);
    };
  }

  private static Runnable onHost(
      DeviceArena arena, ResidentRows rows, Gradients.OnHost code, Supplier<float[]> margins) {
    float[][] pairs = new float[rows.outputs][2 * rows.count];
    return () -> {
      code.compute(margins.get(), pairs);
      for (int output = 0; output < pairs.length; output++) {
        MemorySegment own = MemorySegment.ofArray(pairs[output]);
        arena.write(own, rows.pairs, output * own.byteSize());
      }
    };
  }
}
