package dev.cordwood.kernels.device.program;

/// One way for a device to walk trees: it says which it accepts and what they cost, and compiles
/// them.
public sealed interface TreeKernel
    permits SymmetricTrees, FixedDepthTrees, NumericTrees, GeneralTrees {
  /// Where the kernel finds a compiled tree. It uses only the fields that it needs.
  record Entry(int root, int depth, int firstLeaf) {}

  /// As a report gives it.
  String name();

  boolean accepts(ShapedTree tree);

  /// About how many instructions a row takes on the longest path of an accepted tree. The threads
  /// of a warp wait for each other, so that is near the cost of most rows.
  long cost(ShapedTree tree);

  Entry compile(ShapedTree tree, RankedCode code);
}
