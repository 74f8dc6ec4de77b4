package dev.cordwood.trainer.boost.grow;

import dev.cordwood.kernels.train.BinTest;
import org.jspecify.annotations.Nullable;

/// The best way found to split a leaf.
///
/// @param test which bins go left
/// @param agreement the number of eras for its direction, less those against; 0 without eras
/// @param gain twice the fall in the loss; with eras, the mean of theirs
/// @param left the sums of the left child
/// @param leftValue the left child's value, before the learning rate
/// @param rightValue the same for the right child
record SplitCandidate(
    BinTest test,
    int agreement,
    double gain,
    GradientSums left,
    double leftValue,
    double rightValue) {
  boolean beats(@Nullable SplitCandidate other) {
    return other == null
        || agreement > other.agreement
        || (agreement == other.agreement && gain > other.gain);
  }
}
