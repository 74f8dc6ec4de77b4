package dev.cordwood.kernels.train.cpu;

import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.FixedPoint;
import dev.cordwood.kernels.train.Histograms;
import dev.cordwood.kernels.train.TrainingRows;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Builds a node's histogram on all threads, without locks. In turns, each thread sums a run of its
/// own rows, and then merges everybody's sums for its own share of the features. That is the share
/// that it will search for splits, so it finds them in its cache.
final class NodeHistograms {
  private final BinLayout layout;
  private final int eraCount;
  private final RowShards shards;
  private final List<RowsByNode> groups;
  private final List<ByteHistograms> parts;
  private BitSet features = new BitSet();

  /// `groups` has each shard's sampled rows.
  NodeHistograms(TrainingRows rows, RowShards shards, List<RowsByNode> groups) {
    this.layout = rows.bins().layout();
    this.eraCount = rows.eraCount();
    this.shards = shards;
    this.groups = groups;
    this.parts =
        groups.stream()
            .map(own -> new ByteHistograms(rows, own.order(), HistogramKernel.suiting(rows.bins())))
            .toList();
  }

  void beginTree(float[] pairs, FixedPoint scale, BitSet features) {
    this.features = (BitSet) features.clone();
    parts.forEach(part -> part.beginTree(pairs, scale, features));
  }

  /// Overwrites `into` for the features in use, and takes the same sums from `parent`, if given.
  void build(int node, long[] into, long @Nullable [] parent) {
    for (int shard = 0; shard < parts.size(); shard++) {
      parts.get(shard).beginNode(groups.get(shard).start(node), groups.get(shard).end(node));
    }
    boolean done = false;
    for (int turn = 0; !done; turn++) {
      shards.forEach(shard -> parts.get(shard).sumNextRun());
      done = parts.stream().noneMatch(ByteHistograms::hasRowsLeft);
      merge(turn == 0, into, done ? parent : null);
    }
  }

  private void merge(boolean first, long[] into, long @Nullable [] parent) {
    shards.forEach(
        shard -> {
          long count = layout.featureCount();
          long end = count * (shard + 1) / shards.count();
          for (int feature = (int) (count * shard / shards.count()); feature < end; feature++) {
            if (features.get(feature)) {
              merge(feature, first, into, parent);
            }
          }
        });
  }

  private void merge(int feature, boolean first, long[] into, long @Nullable [] parent) {
    int length = layout.binCount(feature) * Histograms.SUMS;
    for (int era = 0; first && era < eraCount; era++) {
      int start = Histograms.start(layout, era, feature);
      Arrays.fill(into, start, start + length, 0);
    }
    for (ByteHistograms part : parts) {
      part.fold(feature, into);
    }
    for (int era = 0; parent != null && era < eraCount; era++) {
      int start = Histograms.start(layout, era, feature);
      Histograms.subtract(parent, into, start, start + length);
    }
  }
}
