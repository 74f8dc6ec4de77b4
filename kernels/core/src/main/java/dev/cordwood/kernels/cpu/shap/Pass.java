package dev.cordwood.kernels.cpu.shap;

/// One way to take rows through [TreeChunk]s. All ways make the same operations on a row's numbers,
/// in the same order, and so give the same bits.
///
/// A cell has a slot for each point of a [Quadrature]. A player's value is the sum of its cell's
/// slots, from the first to the last.
interface Pass {
  /// Gives each of the chunk's cells its `P`.
  void descend(TreeChunk chunk, Quadrature rule);

  /// Replaces each `P` by `G`, and credits the players. `nth` says which of the leaves' values to
  /// take.
  void ascend(TreeChunk chunk, Quadrature rule, int nth);

  /// Lets go of the arrays that it was started with. The scratch memory may keep a pass, and must
  /// not thereby keep arrays that are too large for that.
  void release();

  /// Takes the rows through a chunk at all the rule's points.
  default void run(TreeChunk chunk, Quadrature rule, int nth) {
    traverse(chunk, rule, nth);
  }

  /// Goes down a chunk, through its branches, and up again.
  default void traverse(TreeChunk chunk, Quadrature rule, int nth) {
    descend(chunk, rule);
    for (int branch = 0; branch < chunk.branches().size(); branch++) {
      traverse(chunk.branches().get(branch), rule, nth);
    }
    ascend(chunk, rule, nth);
  }
}
