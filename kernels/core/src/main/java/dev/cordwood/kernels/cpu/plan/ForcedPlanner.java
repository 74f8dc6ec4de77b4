package dev.cordwood.kernels.cpu.plan;

import static dev.cordwood.kernels.cpu.plan.CheapestPlanner.NO_RIVAL;

import dev.cordwood.kernels.cpu.VectorSupport;
import dev.cordwood.kernels.cpu.block.BlockKernel;
import dev.cordwood.kernels.cpu.block.BlockPlanner;
import dev.cordwood.kernels.cpu.block.PlainKernel;
import dev.cordwood.kernels.cpu.block.WalkKernel;
import dev.cordwood.kernels.cpu.program.Kernel;
import dev.cordwood.kernels.cpu.program.Program;
import dev.cordwood.kernels.cpu.program.RankedForest;
import dev.cordwood.kernels.cpu.row.RowKernel;
import dev.cordwood.kernels.cpu.row.RowPlanner;
import dev.cordwood.kernels.cpu.row.RowProgram;
import dev.cordwood.kernels.cpu.walk.DirectKernel;
import dev.cordwood.kernels.cpu.walk.DirectPlanner;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.TreeShape;
import java.util.List;
import java.util.Optional;

/// Gives every tree, for every number of rows, to one kernel.
final class ForcedPlanner {
  private ForcedPlanner() {}

  /// @throws IllegalArgumentException if the kernel cannot score this forest in this JVM
  static Schedule plan(PackedForest packed, int treeCount, Kernel forced) {
    if (forced.needsVectors() && !VectorSupport.ENABLED) {
      throw cannotServe(forced, "it needs vectors; " + VectorSupport.obstacle().orElseThrow());
    }
    return switch (forced) {
      case PlainKernel unused -> CheapestPlanner.plain(packed, treeCount);
      case DirectKernel kernel -> directly(packed, new DirectPlanner(packed, treeCount), kernel);
      case RowKernel kernel -> {
        RankedForest forest = acceptedBy(kernel, packed, treeCount);
        yield Schedule.of(new RowProgram(forest, new RowPlanner(forest).only(kernel), true));
      }
      case WalkKernel kernel -> {
        RankedForest forest = acceptedBy(kernel, packed, treeCount);
        Program blocks = inBlocks(forest, kernel, VectorSupport.ENABLED);
        yield Schedule.of(new RowProgram(forest, List.of(), VectorSupport.ENABLED), 2, blocks);
      }
      case BlockKernel kernel ->
          Schedule.of(
              inBlocks(acceptedBy(kernel, packed, treeCount), kernel, kernel.needsVectors()));
      case Kernel kernel -> throw cannotServe(kernel, "it serves the SHAP output alone");
    };
  }

  private static Schedule directly(PackedForest packed, DirectPlanner direct, DirectKernel kernel) {
    Program program =
        (kernel.sweepsTops() ? direct.forBlocks(kernel, NO_RIVAL) : direct.forRows(NO_RIVAL))
            .orElseThrow(() -> cannotServe(kernel, Kernel.TOO_MANY_SPLITS));
    return kernel.sweepsTops()
        ? Schedule.of(program)
        : CheapestPlanner.directly(packed, direct, program, 2);
  }

  private static RankedForest acceptedBy(Kernel kernel, PackedForest packed, int treeCount) {
    RankedForest forest =
        RankedForest.of(packed, treeCount)
            .orElseThrow(() -> cannotServe(kernel, Kernel.TOO_MANY_SPLITS));
    for (TreeShape tree : forest.shapes) {
      Optional<String> refusal = kernel.refusal(forest, tree);
      if (refusal.isPresent()) {
        throw cannotServe(kernel, refusal.get());
      }
    }
    return forest;
  }

  private static Program inBlocks(RankedForest forest, BlockKernel kernel, boolean vectors) {
    return BlockPlanner.only(forest, kernel, vectors)
        .orElseThrow(() -> cannotServe(kernel, Kernel.TOO_MANY_SPLITS));
  }

  private static IllegalArgumentException cannotServe(Kernel kernel, String reason) {
    return new IllegalArgumentException(
        "the " + kernel.name() + " kernel cannot score this model: " + reason);
  }
}
