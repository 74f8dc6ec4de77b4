package dev.cordwood.kernels.cpu.plan;

import dev.cordwood.kernels.cpu.VectorPlatform;
import dev.cordwood.kernels.cpu.program.Program;
import dev.cordwood.kernels.cpu.shap.ShapForest;
import dev.cordwood.kernels.cpu.shap.ShapKernel;
import dev.cordwood.kernels.layout.PackedForest;
import java.util.List;

/// Plans TreeSHAP. [ShapForest] says what the plans give as a row's margins.
public final class ShapPlanner {
  /// Any block program takes this many rows together, and its cold code is soon through them.
  private static final int JUDGED_ROWS = 16;

  /// A race takes the scratch memory of two more calls, which the heap may have no room for. With
  /// more numbers than this, interactions stay scalar.
  private static final long MAX_RACED_NUMBERS = 1 << 20;

  private final ShapForest forest;

  /// See [ShapKernel#compile].
  ///
  /// @throws IllegalArgumentException if the forest lacks what TreeSHAP needs
  public ShapPlanner(
      PackedForest packed, int treeCount, int inputCount, List<List<Integer>> sourcesByFeature) {
    forest = ShapKernel.compile(packed, treeCount, inputCount, sourcesByFeature);
  }

  /// Plans SHAP values.
  public CpuPlan values(Start start) {
    CpuPlan scalar = new CpuPlan(forest.forBlocks(false, forest.forRows(false)));
    if (!plansVectors(start)) {
      return scalar;
    }
    ColdStart cold = new ColdStart(start, () -> scalar);
    Program rows = cold.guard(forest.forRows(true), 1);
    Program blocks = cold.guard(forest.forBlocks(true, rows), JUDGED_ROWS);
    return new CpuPlan(Schedule.of(rows, forest.minBlockRows(true), blocks));
  }

  /// Plans SHAP interaction values.
  ///
  /// @throws IllegalArgumentException if the forest has too many players
  public CpuPlan interactions(Start start) {
    CpuPlan scalar = new CpuPlan(forest.forInteractions(false));
    return forest.interactionNumbers() <= MAX_RACED_NUMBERS && plansVectors(start)
        ? new CpuPlan(new ColdStart(start, () -> scalar).guard(forest.forInteractions(true), 1))
        : scalar;
  }

  private static boolean plansVectors(Start start) {
    return VectorPlatform.MASKS_DOUBLES && ColdStart.plansVectors(start);
  }
}
