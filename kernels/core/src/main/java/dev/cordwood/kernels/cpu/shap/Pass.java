package dev.cordwood.kernels.cpu.shap;

/// One way to take rows through [Grove]s. All ways make the same operations on a row's numbers, in
/// the same order, and so give the same bits.
///
/// A cell has a slot for each point of a [Quadrature]. A player's value is the sum of its cell's
/// slots, from the first to the last.
interface Pass {
  /// Gives each of the grove's cells its `P`.
  void descend(Grove grove, Quadrature rule);

  /// Replaces each `P` by `G`, and credits the players. `nth` says which of the leaves' values to
  /// take.
  void ascend(Grove grove, Quadrature rule, int nth);

  /// Takes the rows through a grove at all the rule's points.
  default void run(Grove grove, Quadrature rule, int nth) {
    traverse(grove, rule, nth);
  }

  /// Goes down a grove, through its branches, and up again.
  default void traverse(Grove grove, Quadrature rule, int nth) {
    descend(grove, rule);
    for (int branch = 0; branch < grove.branches().size(); branch++) {
      traverse(grove.branches().get(branch), rule, nth);
    }
    ascend(grove, rule, nth);
  }
}
