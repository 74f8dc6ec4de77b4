package dev.cordwood.trainer.boost.grow;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/// Which features may meet on one path of a tree. Those in no group form one more.
final class Interactions {
  private final List<BitSet> groups = new ArrayList<>();

  Interactions(List<List<Integer>> given, int featureCount) {
    BitSet rest = new BitSet();
    rest.set(0, featureCount);
    for (List<Integer> features : given) {
      BitSet group = new BitSet();
      features.forEach(group::set);
      groups.add(group);
      rest.andNot(group);
    }
    groups.add(rest);
  }

  /// The features of all groups that hold the whole path.
  BitSet allowedAfter(BitSet path) {
    BitSet allowed = new BitSet();
    for (BitSet group : groups) {
      BitSet outside = (BitSet) path.clone();
      outside.andNot(group);
      if (outside.isEmpty()) {
        allowed.or(group);
      }
    }
    return allowed;
  }
}
