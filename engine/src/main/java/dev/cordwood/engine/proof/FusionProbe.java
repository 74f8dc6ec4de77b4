package dev.cordwood.engine.proof;

import dev.cordwood.device.Device;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.ModelBuilder;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.TreeNode;
import java.util.Map;

/// Shows whether a device's compiler has fused multiplications with additions. In ordinary work
/// that changes only the last bits of a float64, which rounding to float32 nearly always hides, so
/// no small sample would show it. All kernels are compiled together, so one speaks for all.
public final class FusionProbe {
  /// Its square does not fit a float64.
  private static final double FACTOR = 1 + 0x1p-30;

  private FusionProbe() {}

  /// A product less its own rounded value: 0 as Java computes it, and 2^-60 if fused.
  public static double[] residueOn(Device device) {
    TreeNode leaf = TreeNode.linearLeaf(-(FACTOR * FACTOR), Map.of(0, FACTOR), 1);
    double[] residue = new double[1];
    try (Forest forest = new ModelBuilder(1).float32Inputs(false).addTree(0, leaf).build();
        Scorer scorer = Scorer.builder(forest).output(Output.MARGIN).device(device).build()) {
      scorer.predict(new double[] {FACTOR}, 1, residue);
    }
    return residue;
  }
}
