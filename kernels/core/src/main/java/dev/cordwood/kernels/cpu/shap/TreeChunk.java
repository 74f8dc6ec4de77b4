package dev.cordwood.kernels.cpu.shap;

import java.util.List;

/// A few subtrees, small enough to stay in the cache, as flat lists that a pass runs through
/// without asking about any tree's shape.
///
/// Each node has a numbered *cell* of working memory, which holds its `P` on the way down and then
/// its `G`; see [ShapKernel]. The cells before the nodes' are the players', and collect credit.
///
/// @param rootCount how many trees start here; their roots have the cells before `firstCell`
/// @param firstCell the children of fork `i` have cell `firstCell + 2i` and the next
/// @param forks the splits that have a split as a child, parents first
/// @param fractions the `z` of each fork's left and right child
/// @param twigs the splits with two leaves, which need no cells for those
/// @param twigValues by output: each twig's `Δ` for a row that goes left, then right, and its `M`
/// @param leafCells the cells of the forks' leaves
/// @param leafValues by output, the values of those leaves
/// @param branches the chunks that hang from the forks of a large tree, which use the same cells in
///   turn
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record TreeChunk(
    int rootCount,
    int firstCell,
    Splits forks,
    double[] fractions,
    Splits twigs,
    double[][] twigValues,
    int[] leafCells,
    float[][] leafValues,
    List<TreeChunk> branches) {

  /// A list of splits. Their numbers share one array, which spares a pass's registers.
  ///
  /// @param shares the training weight that the earlier splits of each one's player let through
  record Splits(int[] fields, double[] shares) {
    private static final int FIELDS = 4;

    Splits(int count) {
      this(new int[FIELDS * count], new double[count]);
    }

    void set(int i, int question, int cell, int player, int guard, double share) {
      System.arraycopy(new int[] {question, cell, player, guard}, 0, fields, FIELDS * i, FIELDS);
      shares[i] = share;
    }

    int count() {
      return shares.length;
    }

    /// Which of the [Questions] asks whether a row goes right here.
    int question(int i) {
      return fields[FIELDS * i];
    }

    int cell(int i) {
      return fields[FIELDS * i + 1];
    }

    int player(int i) {
      return fields[FIELDS * i + 2];
    }

    /// Which of the [Questions] asks whether a row passes the player's earlier splits on the path.
    /// It is [Questions#ALWAYS] without any.
    int guard(int i) {
      return fields[FIELDS * i + 3];
    }
  }

  /// One more than the highest cell that it or a branch uses.
  int cellCount() {
    return branches.stream()
        .mapToInt(TreeChunk::cellCount)
        .max()
        .orElse(firstCell + fractions.length);
  }
}
