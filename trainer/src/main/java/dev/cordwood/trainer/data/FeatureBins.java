package dev.cordwood.trainer.data;

import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.TreeNodes;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.Precision;
import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.BinTest;
import dev.cordwood.kernels.train.BinTree;
import dev.cordwood.kernels.train.FeatureCuts;
import dev.cordwood.trainer.Bins;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.support.Float32Cuts;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// [Bins], and the way back from a forest's splits to tests of bins.
///
/// @param features the cuts that rows are binned by, aligned as [Float32Cuts] describes
/// @param midpoints the same cuts before they were aligned, which forests of version 0.1.0 split
///   at, or the categories that had a bin in that version
/// @param listed the sparse features, whose bins are stored in lists; not to be changed
public record FeatureBins(
    Schema schema, List<FeatureCuts> features, List<FeatureCuts> midpoints, BitSet listed)
    implements Bins {
  public FeatureBins {
    // Bins that version 0.1.0 serialized have only the features.
    midpoints = Objects.requireNonNullElse(midpoints, features);
    listed = Objects.requireNonNullElseGet(listed, BitSet::new);
  }

  public FeatureBins(Schema schema, List<FeatureCuts> features, List<FeatureCuts> midpoints) {
    this(schema, features, midpoints, new BitSet());
  }

  @Override
  public int binCount(int feature) {
    return features.get(feature).binCount();
  }

  @Override
  public double[] cuts(int feature) {
    FeatureCuts cuts = features.get(feature);
    return Arrays.stream(cuts.values())
        .map(cut -> !cuts.categorical() && Float32Cuts.isAligned(cut) ? (float) cut : cut)
        .toArray();
  }

  public BinLayout layout() {
    return layout(IntStream.range(0, features.size()).toArray());
  }

  /// `order` lists all features, in the order of their places in a row.
  BinLayout layout(int[] order) {
    return new BinLayout(features, order, listed, schema.absentValue());
  }

  /// Those that version 0.1.0 would have cut.
  FeatureBins asFirstRelease() {
    return new FeatureBins(schema, midpoints, midpoints, listed);
  }

  /// For each of some features, the number of each of its bins in [#asFirstRelease].
  byte[][] firstReleaseBins(int[] some) {
    return Arrays.stream(some).mapToObj(this::firstReleaseBins).toArray(byte[][]::new);
  }

  private byte[] firstReleaseBins(int feature) {
    FeatureCuts cuts = features.get(feature);
    byte[] earlier = new byte[cuts.binCount()];
    for (int bin = 1; bin < earlier.length; bin++) {
      earlier[bin] =
          (byte) (cuts.categorical() ? midpoints.get(feature).bin(cuts.values()[bin - 1]) : bin);
    }
    return earlier;
  }

  public boolean cutsLike(FeatureBins other) {
    return features.size() == other.features.size()
        && IntStream.range(0, features.size())
            .allMatch(
                feature ->
                    schema.isCategorical(feature) == other.schema.isCategorical(feature)
                        && Arrays.equals(
                            features.get(feature).values(), other.features.get(feature).values()));
  }

  /// The nodes of one of a forest's trees, with each threshold at the top of its bin.
  ///
  /// @throws DataException if a threshold is none of these cuts
  public List<Node> nodes(PackedForest forest, int tree) {
    TreeNodes nodes = new TreeNodes(forest, tree);
    boolean rounds = forest.arithmetic().inputs() == Precision.FLOAT32;
    return IntStream.range(0, nodes.shape.size())
        .mapToObj(nodes::node)
        .map(
            node ->
                node.body() instanceof Node.NumericSplit split
                    ? new Node(
                        atTopOfBin(split, rounds), node.sourceId(), node.cover(), node.gain())
                    : node)
        .toList();
  }

  /// Whether a tree compares float64 values with [#midpoints] that are not the cuts.
  boolean splitsAtMidpoints(PackedForest forest, int tree) {
    TreeNodes nodes = new TreeNodes(forest, tree);
    return forest.arithmetic().inputs() == Precision.FLOAT64
        && IntStream.range(0, nodes.shape.size())
            .anyMatch(
                node ->
                    nodes.node(node).body() instanceof Node.NumericSplit split
                        && atTopOfBin(split, false).threshold() != split.threshold());
  }

  /// A tree whose right children come just after their siblings, and whose thresholds are tops of
  /// bins.
  ///
  /// @throws DataException if it could part the rows of a bin
  public BinTree tree(int output, List<Node> nodes) {
    int nodeCount = nodes.size();
    BinTree tree =
        new BinTree(
            output, new @Nullable BinTest[nodeCount], new int[nodeCount], new float[nodeCount]);
    for (int node = 0; node < nodeCount; node++) {
      switch (nodes.get(node).body()) {
        case Node.Leaf leaf -> tree.values()[node] = leaf.value();
        case Node.Split split when split.column() < features.size() -> {
          tree.tests()[node] = new BinTest(split.column(), leftBins(split));
          tree.lefts()[node] = split.left();
        }
        default -> throw notFromTheseBins();
      }
    }
    return tree;
  }

  private BitSet leftBins(Node.Split split) {
    FeatureCuts cuts = features.get(split.column());
    BitSet left = new BitSet();
    left.set(FeatureCuts.MISSING_BIN, split.missingGoesLeft());
    // Categories without a bin share the missing one, and being in no set they go right.
    if (split instanceof Node.CategorySplit set && cuts.categorical() && left.isEmpty()) {
      Arrays.stream(set.members()).mapToInt(cuts::bin).forEach(left::set);
      if (!left.get(FeatureCuts.MISSING_BIN)) {
        return left;
      }
    } else if (split instanceof Node.NumericSplit test
        && !cuts.categorical()
        && !test.zeroIsMissing()) {
      left.set(1, cuts.bin(test.threshold()) + 1);
      return left;
    }
    throw notFromTheseBins();
  }

  /// `rounds` says that the split's forest rounds its input to float32.
  private Node.NumericSplit atTopOfBin(Node.NumericSplit split, boolean rounds) {
    if (split.column() >= features.size() || features.get(split.column()).categorical()) {
      throw notFromTheseBins();
    }
    FeatureCuts cuts = features.get(split.column());
    double threshold = rounds ? Float32Cuts.alignUp(split.threshold()) : split.threshold();
    if (threshold != top(cuts, cuts.bin(threshold))) {
      FeatureCuts earlier = midpoints.get(split.column());
      int bin = earlier.bin(split.threshold());
      if (split.threshold() != top(earlier, bin)) {
        throw notFromTheseBins();
      }
      threshold = top(cuts, bin);
    }
    return new Node.NumericSplit(
        split.column(),
        threshold,
        split.missingGoesLeft(),
        split.zeroIsMissing(),
        split.left(),
        split.right());
  }

  /// The largest value in a numeric bin.
  public static double top(FeatureCuts cuts, int bin) {
    return bin <= cuts.values().length ? cuts.values()[bin - 1] : Double.POSITIVE_INFINITY;
  }

  private static DataException notFromTheseBins() {
    return new DataException(
        "the forest was not trained with these bins, so it needs the raw rows");
  }
}
