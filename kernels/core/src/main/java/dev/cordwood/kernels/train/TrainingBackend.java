package dev.cordwood.kernels.train;

import java.util.BitSet;
import java.util.Optional;

/// Holds the rows of one training run, with their margins and gradients. One thread calls it.
///
/// A round is [#beginRound], then for each output [#beginTree], splits and histograms, and
/// [#finishTree]. Only histograms and extremes come back, and both can be merged across machines. A
/// device keeps even its histograms, and gives a [DeviceSearch].
public interface TrainingBackend extends AutoCloseable {
  /// Computes every row's gradients from its margins, multiplies them by its weight, and samples
  /// the rows. Returns, for each output in turn, the largest magnitude of a sampled row's gradient
  /// and then of its hessian; one that is not finite wins.
  float[] beginRound(RowSample sample);

  /// Puts the sampled rows in node 0. Histograms need to be right for the `features` that are set.
  void beginTree(int output, FixedPoint scale, BitSet features);

  /// Follows [#beginTree]. A back end that gives a search of its own is not asked for splits or
  /// histograms in that tree.
  default Optional<DeviceSearch> deviceSearch() {
    return Optional.empty();
  }

  /// Says that this is the only test that may split the node, and which child's histogram would
  /// then be asked for. A back end with costly round trips can build that early.
  default void expectSplit(int node, BinTest test, boolean leftIsSmaller) {}

  /// Moves a node's rows to the new nodes `left` and `left + 1`.
  void split(int node, BinTest test, int left);

  /// Overwrites `into` with the sums of a node's rows; see [Histograms]. What it then holds for a
  /// feature that is not in use is arbitrary.
  void histogram(int node, long[] into);

  /// After a split: overwrites `intoSmaller`, and turns the parent's histogram into the larger
  /// child's.
  default void childHistograms(
      int parent, int smaller, int larger, long[] intoSmaller, long[] parentToLarger) {
    histogram(smaller, intoSmaller);
    Histograms.subtract(parentToLarger, intoSmaller);
  }

  /// Adds the tree that was just grown, whose nodes have the numbers given to [#split], to the
  /// margin of every row, sampled or not. The sum is in float32.
  void finishTree(BinTree tree);

  /// The margins, row-major. The caller must not change them, and a later tree may.
  float[] margins();

  @Override
  void close();
}
