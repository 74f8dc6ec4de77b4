package dev.cordwood.kernels.cpu.shap;

import dev.cordwood.kernels.cpu.program.Kernel;
import dev.cordwood.kernels.cpu.program.Program;
import dev.cordwood.kernels.cpu.program.RankedForest;
import dev.cordwood.kernels.layout.PackedForest;
import java.util.List;

/// `shap`: exact TreeSHAP, by the training covers, in one visit of each node for a block of rows.
///
/// A player is a feature, or all features that are derived from the same input columns. On the path
/// to a leaf of value `v`, player `j` has `z`, the share of training weight that its splits let
/// through, and `o`, 1 if the row itself passes them. Player `i`'s Shapley value from that leaf is
///
/// `v (o_i - z_i) ∫ Π_{j≠i} (z_j (1 - t) + o_j t) dt` over `[0, 1]`.
///
/// Take a stump that sent a quarter of the weight to a leaf of 8 and the rest to a leaf of 0, and a
/// row that goes to the 8. There is no other player, so the integral is 1 and the feature gets `8
/// (1 - 0.25) = 6`. The bias is the tree's mean, 2, and the two add up to the row's 8.
///
/// The integrand is a polynomial, so a Gauss-Legendre [Quadrature] is exact. Its values at the
/// quadrature's few points are products along the path, which all leaves below a node share.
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

  /// For each output, a row's "margins" from this program are the contribution of each input column
  /// and then the bias. `sourcesByFeature` has the input columns that each of the forest's features
  /// stands for.
  ///
  /// @throws IllegalArgumentException if the forest lacks what TreeSHAP needs
  public Program compile(
      PackedForest forest, int treeCount, int inputCount, List<List<Integer>> sourcesByFeature) {
    return new ShapProgram(
        new ShapSurvey(
            forest, RankedForest.shapes(forest, treeCount), inputCount, sourcesByFeature));
  }
}
