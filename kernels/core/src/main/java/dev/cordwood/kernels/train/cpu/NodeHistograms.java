package dev.cordwood.kernels.train.cpu;

import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.FeatureSums;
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
  private final TreeRows rows;
  private final BinColumns columns;
  private final List<ByteHistograms> parts;

  // Those in use.
  private int[] narrow = new int[0];
  private int[] wide = new int[0];

  NodeHistograms(TrainingRows all, RowShards shards, TreeRows rows, BinColumns columns) {
    this.layout = all.bins().layout();
    this.eraCount = all.eraCount();
    this.shards = shards;
    this.rows = rows;
    this.columns = columns;
    this.parts =
        rows.shards.stream()
            .map(own -> new ByteHistograms(all, own.order(), HistogramKernel.suiting(all.bins())))
            .toList();
  }

  void beginTree(float[] pairs, FixedPoint scale, BitSet features) {
    narrow = Arrays.stream(layout.narrowFeatures()).filter(features::get).toArray();
    wide = Arrays.stream(layout.wideFeatures()).filter(features::get).toArray();
    parts.forEach(part -> part.beginTree(pairs, scale, narrow));
  }

  /// Overwrites `into` for the features in use, and takes the same sums from `parent`, if given.
  void build(int node, long[] into, long @Nullable [] parent) {
    for (int shard = 0; shard < parts.size(); shard++) {
      parts
          .get(shard)
          .beginNode(rows.shards.get(shard).start(node), rows.shards.get(shard).end(node));
    }
    boolean done = narrow.length == 0;
    for (int turn = 0; !done; turn++) {
      shards.forEach(shard -> parts.get(shard).sumNextRun());
      done = parts.stream().noneMatch(ByteHistograms::hasRowsLeft);
      merge(turn == 0, into, done ? parent : null);
    }
    shards.team().run(wide.length, i -> buildWide(wide[i], node, into, parent));
  }

  private void merge(boolean first, long[] into, long @Nullable [] parent) {
    shards.forEach(
        shard -> {
          long count = narrow.length;
          long end = count * (shard + 1) / shards.count();
          for (int i = (int) (count * shard / shards.count()); i < end; i++) {
            if (first) {
              clear(narrow[i], into);
            }
            for (ByteHistograms part : parts) {
              part.fold(narrow[i], into);
            }
            subtract(narrow[i], into, parent);
          }
        });
  }

  /// One thread takes all rows, since merging thousands of bins would cost more than most leaves.
  private void buildWide(int feature, int node, long[] into, long @Nullable [] parent) {
    clear(feature, into);
    char[] bins = columns.wideBins(feature);
    FeatureSums sums = FeatureSums.of(into, layout, feature);
    for (RowsByNode shard : rows.shards) {
      int[] order = shard.order();
      for (int i = shard.start(node), end = shard.end(node); i < end; i++) {
        int row = order[i];
        int at = sums.start(rows.era(row)) + bins[row] * Histograms.SUMS;
        Histograms.add(into, at, rows.gradient(row), rows.hessian(row), 1);
      }
    }
    subtract(feature, into, parent);
  }

  private void clear(int feature, long[] histogram) {
    for (int era = 0; era < eraCount; era++) {
      int start = Histograms.start(layout, era, feature);
      Arrays.fill(histogram, start, start + layout.binCount(feature) * Histograms.SUMS, 0);
    }
  }

  private void subtract(int feature, long[] part, long @Nullable [] whole) {
    for (int era = 0; whole != null && era < eraCount; era++) {
      int start = Histograms.start(layout, era, feature);
      Histograms.subtract(whole, part, start, start + layout.binCount(feature) * Histograms.SUMS);
    }
  }
}
