package dev.cordwood.trainer.stream.hoeffding;

import dev.cordwood.trainer.state.StateWriter;

/// A leaf of a [HoeffdingGrower]. While it is awake it keeps statistics of some features, from
/// which it splits; asleep it only follows its targets.
abstract sealed class Leaf permits ClassLeaf, ValueLeaf {
  /// In splits of the tree as its user sees it, where a multiway split counts once.
  final int depth;

  // Since it woke.
  double learned;
  double learnedAtLastTry;

  Leaf(int depth) {
    this.depth = depth;
  }

  /// Whether a grace period has passed, in which case the next one starts.
  final boolean takeTurn(int gracePeriod) {
    if (learned - learnedAtLastTry < gracePeriod) {
      return false;
    }
    learnedAtLastTry = learned;
    return true;
  }

  abstract boolean isAwake();

  abstract void sleep();

  /// With what its parent expected to send here.
  abstract double weight();

  /// Whether its targets differ.
  abstract boolean isMixed();

  /// Its error, which bounds what a split can win.
  abstract double promise();

  /// Drops what it inherited, for a leaf that is about to see the rows behind that.
  abstract void forgetInheritance();

  /// What it takes when asleep.
  abstract long bareBytes();

  abstract long statsBytes();

  abstract void write(StateWriter out);
}
