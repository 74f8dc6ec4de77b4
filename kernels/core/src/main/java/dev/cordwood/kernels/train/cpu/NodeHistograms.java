package dev.cordwood.kernels.train.cpu;

import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.BinMatrix;
import dev.cordwood.kernels.train.FeatureSums;
import dev.cordwood.kernels.train.FixedPoint;
import dev.cordwood.kernels.train.Histograms;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Builds a node's histogram on all threads, without locks. Each thread writes its own share of the
/// features, which it will search for splits, so it finds them in its cache.
///
/// A large node is summed *by rows*: in turns, each thread sums a run of its own rows, and then
/// merges everybody's sums of its features. For a small node or a wide table the merging would cost
/// more than the rows do. Those are summed *by features*: each thread reads all rows.
final class NodeHistograms {
  /// A node is small if it has fewer rows than this for each byte of a row.
  private static final int SMALL_ROWS_PER_BYTE = 32;

  /// A table is wide if each thread's features fill a cache line.
  private static final int WIDE_SHARE_BYTES = 64;

  /// One shard's rows of the node that have yet to be summed, and the run that was summed last.
  private static final class Runs {
    int next;
    int end;
    int era;
  }

  private final BinLayout layout;
  private final ThreadTeam team;
  private final TreeRows rows;
  private final FeatureSummer wideSummer;
  private final int[] narrowByByte;
  private final ByteHistograms[] parts;
  private final Runs[] runs;

  // For the features in use.
  private List<Strip> strips = List.of();
  private final List<List<Strip>> shares = new ArrayList<>();
  private int[] narrow = new int[0];
  private int[] wide = new int[0];

  NodeHistograms(BinMatrix bins, ThreadTeam team, TreeRows rows, BinColumns columns) {
    this.layout = bins.layout();
    this.team = team;
    this.rows = rows;
    this.wideSummer = new FeatureSummer(layout, columns, rows);
    this.narrowByByte =
        Arrays.stream(layout.narrowFeatures())
            .boxed()
            .sorted(Comparator.comparingInt(layout::byteOf))
            .mapToInt(Integer::intValue)
            .toArray();
    int shardCount = rows.shards.size();
    this.parts = new ByteHistograms[Math.clamp(layout.narrowBytes() / 8, shardCount, team.size())];
    Arrays.setAll(parts, unused -> new ByteHistograms(bins));
    this.runs = new Runs[shardCount];
    Arrays.setAll(runs, unused -> new Runs());
  }

  void beginTree(float[] pairs, FixedPoint scale, BitSet features) {
    narrow = Arrays.stream(narrowByByte).filter(features::get).toArray();
    wide = Arrays.stream(layout.wideFeatures()).filter(features::get).toArray();
    strips = Strip.covering(layout, narrow);
    shares.clear();
    for (int part = 0; part < parts.length; part++) {
      parts[part].beginTree(pairs, scale);
      shares.add(
          Strip.covering(
              layout, Arrays.copyOfRange(narrow, shareStart(part), shareStart(part + 1))));
    }
  }

  /// Overwrites `into` for the features in use, and takes the same sums from `parent`, if given.
  void build(int node, long[] into, long @Nullable [] parent) {
    boolean byFeatures =
        rows.eraCount == 1
            && (layout.narrowBytes() >= WIDE_SHARE_BYTES * parts.length
                || rows.count(node) < SMALL_ROWS_PER_BYTE * layout.narrowBytes());
    if (byFeatures) {
      team.run(parts.length, part -> sumShare(part, node, into, parent));
    } else if (narrow.length > 0) {
      sumByRows(node, into, parent);
    }
    team.run(wide.length, i -> sumWide(wide[i], node, into, parent));
  }

  private int shareStart(int part) {
    return (int) ((long) narrow.length * part / parts.length);
  }

  /// One strip at a time, whose sums then stay in the cache.
  private void sumShare(int part, int node, long[] into, long @Nullable [] parent) {
    ByteHistograms sums = parts[part];
    for (Strip strip : shares.get(part)) {
      sums.clear(List.of(strip));
      int room = ByteHistograms.MAX_ROWS;
      boolean first = true;
      for (RowsByNode shard : rows.shards) {
        for (int next = shard.start(node); next < shard.end(node); ) {
          if (room == 0) {
            fold(sums, strip, into, first, null);
            sums.clear(List.of(strip));
            room = ByteHistograms.MAX_ROWS;
            first = false;
          }
          int count = Math.min(room, shard.end(node) - next);
          sums.add(shard.order(), next, next + count);
          next += count;
          room -= count;
        }
      }
      fold(sums, strip, into, first, parent);
    }
  }

  private void fold(
      ByteHistograms sums, Strip strip, long[] into, boolean overwrite, long @Nullable [] parent) {
    for (int feature : strip.features()) {
      sums.fold(0, feature, into, Histograms.start(layout, 0, feature), overwrite);
      subtract(feature, into, parent);
    }
  }

  private void sumByRows(int node, long[] into, long @Nullable [] parent) {
    for (int shard = 0; shard < runs.length; shard++) {
      runs[shard].next = rows.shards.get(shard).start(node);
      runs[shard].end = rows.shards.get(shard).end(node);
    }
    boolean done = false;
    for (int turn = 0; !done; turn++) {
      team.run(runs.length, this::sumNextRun);
      done = true;
      for (Runs shard : runs) {
        done &= shard.next == shard.end;
      }
      boolean first = turn == 0;
      long[] whole = done ? parent : null;
      team.run(parts.length, part -> merge(part, first, into, whole));
    }
  }

  /// A run is as many rows of one era as the sums can hold, and perhaps none. A node's rows come
  /// era by era.
  private void sumNextRun(int shard) {
    Runs run = runs[shard];
    int[] order = rows.shards.get(shard).order();
    int limit = run.next + Math.min(run.end - run.next, ByteHistograms.MAX_ROWS);
    int end = rows.eraCount == 1 ? limit : run.next;
    run.era = run.next < limit ? rows.era(order[run.next]) : 0;
    while (end < limit && rows.era(order[end]) == run.era) {
      end++;
    }
    parts[shard].clear(strips);
    parts[shard].add(order, run.next, end);
    run.next = end;
  }

  private void merge(int part, boolean first, long[] into, long @Nullable [] parent) {
    int strip = 0;
    for (int i = shareStart(part); i < shareStart(part + 1); i++) {
      int feature = narrow[i];
      while (layout.byteOf(feature) >= strips.get(strip).start() + Strip.BYTES) {
        strip++;
      }
      if (first && rows.eraCount > 1) {
        FeatureSums.of(into, layout, feature).clear(rows.eraCount);
      }
      for (int shard = 0; shard < runs.length; shard++) {
        int to = Histograms.start(layout, runs[shard].era, feature);
        parts[shard].fold(strip, feature, into, to, first && shard == 0);
      }
      subtract(feature, into, parent);
    }
  }

  private void sumWide(int feature, int node, long[] into, long @Nullable [] parent) {
    wideSummer.sumInto(node, feature, FeatureSums.of(into, layout, feature));
    subtract(feature, into, parent);
  }

  private void subtract(int feature, long[] part, long @Nullable [] whole) {
    for (int era = 0; whole != null && era < rows.eraCount; era++) {
      int start = Histograms.start(layout, era, feature);
      Histograms.subtract(whole, part, start, start + layout.binCount(feature) * Histograms.SUMS);
    }
  }
}
