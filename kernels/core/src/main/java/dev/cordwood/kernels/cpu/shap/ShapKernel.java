package dev.cordwood.kernels.cpu.shap;

import dev.cordwood.kernels.cpu.program.Kernel;
import dev.cordwood.kernels.cpu.program.RankedForest;
import dev.cordwood.kernels.layout.PackedForest;
import java.util.List;

/// `shap`: exact TreeSHAP, by the training covers, in one pass down each tree and one back up.
///
/// A player is a feature, or all features that are derived from the same input columns. Suppose
/// that each player's value in the row is known with probability `t`. At a split, the row then goes
/// its own way with probability `t`, and otherwise follows the share `z` of the training weight
/// that each child got. A player's Shapley value is the derivative of the tree's expected value by
/// that player's `t`, integrated along equal `t` from 0 to 1 (Owen's multilinear extension).
///
/// The derivatives come as in backpropagation. With `o` = 1 for the child that the row takes, and 0
/// for the other:
///
/// | Direction | Quantity | At a split |
/// |---|---|---|
/// | Down | `P`, the chance of reaching a node | A child has `P (z (1 - t) + o t)` |
/// | Up | `G`, the expected value below a node | `M + t Δ`, where `M` weighs the children's `G` by `z`, and `Δ` is the taken child's `G` less `M` |
/// | Up | The player's credit | `P Δ` |
///
/// Take a stump that sent a quarter of the weight to a leaf of 8 and the rest to a leaf of 0, and a
/// row that goes to the 8. `P` is 1 and `M` is 2, so the feature gets `8 - 2 = 6` at every `t`. The
/// bias is the tree's mean, 2, and the two add up to the row's 8.
///
/// Where a path meets a player again, `t` gives way to `τ`, the chance that the player is known
/// given that the path got this far. That is `t / (Z (1 - t) + t)` if the row passed the earlier
/// splits, which let `Z` of the weight through, and else 0. The credit is multiplied by the *slope*
/// of `τ`, which is `τ (1 - τ) / (t (1 - t))`.
///
/// The integrand is a polynomial, so a Gauss-Legendre [Quadrature] of a few points is exact. One
/// row takes those points side by side in a vector ([RowPass]), and a batch its rows ([BlockPass]).
/// There are no tables by a row's pattern of splits: a program takes about 50 bytes for each split.
///
/// It needs each node's cover, and takes neither linear leaves nor trees over 1,000 deep.
public final class ShapKernel implements Kernel {
  public static final String NAME = "shap";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public boolean needsVectors() {
    return false;
  }

  /// `sourcesByFeature` has the input columns that each of the forest's features stands for.
  ///
  /// @throws IllegalArgumentException if the forest lacks what TreeSHAP needs
  public static ShapForest compile(
      PackedForest forest, int treeCount, int inputCount, List<List<Integer>> sourcesByFeature) {
    return new ShapForest(
        forest, RankedForest.shapes(forest, treeCount), inputCount, sourcesByFeature);
  }
}
