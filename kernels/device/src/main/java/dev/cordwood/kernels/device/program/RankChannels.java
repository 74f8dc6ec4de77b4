package dev.cordwood.kernels.device.program;

import static java.util.Objects.requireNonNull;

import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.layout.Thresholds;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// The columns of 16-bit ranks that a forest's numeric splits read.
///
/// A channel serves the splits of one feature that treat a missing value alike. A value's rank is
/// the number of the channel's thresholds below it, and a missing value's is 0 or [#TOP_RANK],
/// whichever takes the splits' side. With thresholds 1.5 and 4, `x <= 4` is `rank <= 1`. The walks
/// then know nothing of missing values or of float64. A feature with more thresholds than a rank
/// can count has several channels.
public final class RankChannels {
  public static final int TOP_RANK = 0xFFFF;

  /// A test that no rank passes to the right.
  static final int ALWAYS_LEFT = TOP_RANK << Short.SIZE;

  /// The most that a test can tell apart.
  static final int MAX_CHANNELS = 1 << Short.SIZE;

  /// The fields of `Channel` in `score_rows.c`.
  private static final int FIELDS = 4;

  /// The cuts and the first channel of the splits that share a tag.
  private record Group(int firstChannel, int firstCut, int endCut) {}

  private final Map<Integer, Group> groups = new HashMap<>();
  private final int[] table;
  private final double[] cuts;

  RankChannels(Stream<ShapedTree> trees) {
    IntStream.Builder fields = IntStream.builder();
    DoubleStream.Builder allCuts = DoubleStream.builder();
    int channel = 0;
    int firstCut = 0;
    for (Map.Entry<Integer, DoubleStream.Builder> splits : thresholdsByTag(trees).entrySet()) {
      int tag = splits.getKey();
      double[] own = Thresholds.sortedDistinct(splits.getValue().build().toArray());
      Arrays.stream(own).forEach(allCuts);
      groups.put(tag, new Group(channel, firstCut, firstCut + own.length));
      for (int done = 0; done < own.length; done += TOP_RANK, channel++) {
        fields.add(PackedNode.feature(tag)).add(tag);
        fields.add(firstCut + done).add(Math.min(TOP_RANK, own.length - done));
      }
      firstCut += own.length;
    }
    this.table = fields.build().toArray();
    this.cuts = allCuts.build().toArray();
  }

  public int count() {
    return table.length / FIELDS;
  }

  public int[] table() {
    return table;
  }

  /// The thresholds of all channels, for rows of float64.
  public double[] cuts() {
    return cuts;
  }

  /// The same for rows of float32, since most cards are far slower in float64.
  public float[] narrowCuts() {
    float[] narrow = new float[cuts.length];
    for (int i = 0; i < cuts.length; i++) {
      narrow[i] = PackedNode.narrow(cuts[i]);
    }
    return narrow;
  }

  /// The word for a split of one of the trees, as `score_ranked.c` reads it.
  int test(ShapedTree tree, int at) {
    Group group = requireNonNull(groups.get(tree.tag(at)));
    int cut =
        Arrays.binarySearch(cuts, group.firstCut, group.endCut, tree.threshold(at))
            - group.firstCut;
    return ((cut % TOP_RANK) << Short.SIZE) | (group.firstChannel + cut / TOP_RANK);
  }

  private static Map<Integer, DoubleStream.Builder> thresholdsByTag(Stream<ShapedTree> trees) {
    Map<Integer, DoubleStream.Builder> byTag = new TreeMap<>();
    trees.forEach(
        tree -> {
          for (int at = 0; at < tree.shape.size(); at++) {
            if (!tree.shape.isLeaf(at)) {
              byTag
                  .computeIfAbsent(tree.tag(at), unused -> DoubleStream.builder())
                  .add(tree.threshold(at));
            }
          }
        });
    return byTag;
  }
}
