package dev.cordwood.kernels.train;

import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The split search of a back end that keeps its histograms to itself. It makes the CPU's choices,
/// and only each leaf's best split comes back. It serves the tree of the last
/// [TrainingBackend#beginTree], and moves the rows itself, so [TrainingBackend#split] is not
/// called.
///
/// A leaf's best split depends on nothing but its own rows and bounds. So leaves may be expanded in
/// any order, and some that the finished tree never splits.
public interface DeviceSearch {
  /// The fixed-point sums of some rows.
  record Sums(long gradient, long hessian, long count) {
    public Sums minus(Sums part) {
      return new Sums(gradient - part.gradient, hessian - part.hessian, count - part.count);
    }
  }

  /// What a feature's search needs besides its histogram.
  ///
  /// @param absentBin the bin that missing values go with, in a leaf that has none
  /// @param direction its monotone constraint, or 0
  record Feature(boolean categorical, int absentBin, int direction) {}

  /// What holds for one tree.
  ///
  /// @param candidates the features that the tree may split
  /// @param minHessian the least of a leaf, in fixed point
  /// @param groupRows the fewest rows between two cuts of ordered categories
  /// @param unconstrained whether there are no eras, L1 penalty or monotone constraints, so that
  ///   cuts are compared without dividing
  record Rules(
      List<Feature> features,
      BitSet candidates,
      double l1,
      double l2,
      double minGain,
      double eraAgreement,
      long minHessian,
      int minLeafRows,
      int maxDepth,
      int groupRows,
      boolean unconstrained) {}

  /// A leaf's best split, with its children's values before the learning rate.
  record Split(
      BinTest test, int agreement, double gain, Sums left, double leftValue, double rightValue) {}

  /// A leaf that has been searched.
  interface Leaf {
    @Nullable Split split();

    /// The left child and the right one, or none until the leaf is expanded.
    List<? extends Leaf> children();
  }

  /// Asks that a leaf be split, and each child be searched among its own candidates. All values
  /// under the leaf stay from `low` to `high`.
  record Expansion(
      Leaf leaf, double low, double high, BitSet leftCandidates, BitSet rightCandidates) {}

  /// Comes first in each tree.
  Sums sumRoot();

  /// The root has this `value`, and no value is further from 0 than `bound`.
  Leaf searchRoot(Rules rules, double value, double bound, BitSet candidates);

  /// The most leaves in one call of [#expand].
  int maxExpansions();

  /// Expands the leaves together, and waits once. Before it answers, the device goes on alone for
  /// up to `furtherLevels`: at each it expands the few newest leaves that gain most, if they gain
  /// at least `minGain`, and searches their children among all the tree's candidates.
  void expand(List<Expansion> expansions, int furtherLevels, double minGain);
}
