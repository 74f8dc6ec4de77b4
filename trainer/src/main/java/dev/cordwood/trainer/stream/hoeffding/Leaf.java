package dev.cordwood.trainer.stream.hoeffding;

import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/// A leaf of a [HoeffdingGrower]. While it is awake it keeps statistics of some features, from
/// which it splits; asleep it only follows its targets.
abstract sealed class Leaf permits ClassLeaf, ValueLeaf {
  /// A leaf's best split, and the merit of the best on any other feature.
  record BestSplit<S>(int feature, S split, double runnerUp) {}

  /// The leaf and its share of the tree's arrays.
  static final int BARE_BYTES = 360;

  static final int[] NO_FEATURES = {};

  /// In splits of the tree as its user sees it, where a multiway split counts once.
  final int depth;

  /// Those that it keeps statistics of.
  int[] features = NO_FEATURES;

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

  static int[] readFeatures(StateReader in, int featureCount) {
    int[] features = in.readInts();
    Arrays.stream(features).forEach(feature -> Objects.checkIndex(feature, featureCount));
    return features;
  }

  final void watch(int[] watched) {
    features = watched;
    learned = 0;
    learnedAtLastTry = 0;
  }

  final boolean isAwake() {
    return features.length > 0;
  }

  /// Null when no split has more than `leastMerit`. `splitAt` gives the best split, if any, on the
  /// feature at a place in [#features].
  final <S> @Nullable BestSplit<S> bestOf(
      IntFunction<@Nullable S> splitAt, ToDoubleFunction<S> meritOf, double leastMerit) {
    S best = null;
    int bestFeature = -1;
    double leader = 0;
    double runnerUp = 0;
    for (int i = 0; i < features.length; i++) {
      S split = splitAt.apply(i);
      if (split != null) {
        double merit = meritOf.applyAsDouble(split);
        runnerUp = Math.max(runnerUp, Math.min(leader, merit));
        if (merit > Math.max(leader, leastMerit)) {
          best = split;
          bestFeature = features[i];
          leader = merit;
        }
      }
    }
    return best == null ? null : new BestSplit<>(bestFeature, best, runnerUp);
  }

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
