package dev.cordwood.trainer.incremental;

import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/// A test of one feature. A numeric one has two branches, and `x <= threshold` takes the first. A
/// nominal one has a branch for each code that it has met.
final class SplitNode implements GenerationNode {
  final int feature;

  /// NaN when the feature is nominal.
  final double threshold;

  final List<GenerationNode> children;

  /// Ascending, one for each child; or none.
  double[] codes;

  /// The branch that had the most weight, which missing values take.
  int heaviest;

  SplitNode(
      int feature, double threshold, double[] codes, int heaviest, List<GenerationNode> children) {
    this.feature = feature;
    this.threshold = threshold;
    this.codes = codes;
    this.heaviest = heaviest;
    this.children = children;
  }

  boolean isNominal() {
    return codes.length > 0;
  }

  /// Below 0 for a code that has none.
  int branchOf(double value) {
    if (Double.isNaN(value)) {
      return heaviest;
    }
    if (isNominal()) {
      return Arrays.binarySearch(codes, value + 0.0);
    }
    return value <= threshold ? 0 : 1;
  }

  /// For a code that has no branch yet.
  void addBranch(double code, LeafNode leaf) {
    int place = -1 - branchOf(code);
    double[] longer = Arrays.copyOf(codes, codes.length + 1);
    System.arraycopy(codes, place, longer, place + 1, codes.length - place);
    longer[place] = code;
    codes = longer;
    children.add(place, leaf);
    heaviest += place <= heaviest ? 1 : 0;
  }

  @Override
  public void forEachLeaf(Consumer<LeafNode> visitor) {
    for (GenerationNode child : children) {
      child.forEachLeaf(visitor);
    }
  }

  @Override
  public void write(StateWriter out) {
    out.writeBoolean(false);
    out.writeInt(feature);
    out.writeDouble(threshold);
    out.writeDoubles(codes);
    out.writeInt(heaviest);
    for (GenerationNode child : children) {
      child.write(out);
    }
  }

  static SplitNode read(StateReader in, int featureCount, int depth) {
    int feature = Objects.checkIndex(in.readInt(), featureCount);
    SplitNode split =
        new SplitNode(feature, in.readDouble(), in.readDoubles(), in.readInt(), new ArrayList<>());
    int branches = split.isNominal() ? split.codes.length : 2;
    Objects.checkIndex(split.heaviest, branches);
    for (int branch = 0; branch < branches; branch++) {
      split.children.add(GenerationNode.read(in, featureCount, depth + 1));
    }
    return split;
  }
}
