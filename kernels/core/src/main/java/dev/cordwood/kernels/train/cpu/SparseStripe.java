package dev.cordwood.kernels.train.cpu;

import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.BinLists;
import dev.cordwood.kernels.train.BinMatrix;
import dev.cordwood.kernels.train.Histograms;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// A range of the listed features, whose histograms one thread builds from all of a node's rows.
/// Nothing needs merging, and a split takes time in proportion to the entries of its smaller child
/// and the live features of its parent.
public final class SparseStripe {
  /// A stripe with fewer entries would spend its time on empty rows and on changing threads.
  private static final int MIN_ENTRIES = 1 << 14;

  private final TreeRows rows;
  private final BinLayout layout;
  private final int minRows;

  /// The stripe's members: its entries name a feature by its place here.
  private final int[] features;

  private final int[] rowStarts;
  private final int[] entries;

  // For each member. All are 0 between calls.
  private final int[] counts;
  private final int[] starts;
  private final int[] parentStarts;

  private SparseStripe(TreeRows rows, BinMatrix bins, int minRows, int[] features, int[] memberOf) {
    this.rows = rows;
    this.layout = bins.layout();
    this.minRows = minRows;
    this.features = features;
    BinLists own = entriesOf(bins, features, memberOf);
    this.rowStarts = own.rowStarts();
    this.entries = own.entries();
    this.counts = new int[features.length];
    this.starts = new int[features.length];
    this.parentStarts = new int[features.length];
  }

  /// At most one for each thread, with about as many entries each.
  static List<SparseStripe> divide(TreeRows rows, BinMatrix bins, int minRows, int threads) {
    int[] counts = bins.lists().countByFeature(bins.layout().featureCount());
    int[] live =
        IntStream.range(0, counts.length).filter(each -> counts[each] >= minRows).toArray();
    long total = Arrays.stream(live).mapToLong(feature -> counts[feature]).sum();
    int stripes = Math.clamp(total / Math.max(MIN_ENTRIES, bins.rowCount()), 1, threads);
    // Most of the time goes to searching bins, and the rest to adding entries.
    IntToLongFunction work = each -> bins.layout().binCount(each) + 8L + counts[each] / 16;
    long allWork = Arrays.stream(live).mapToLong(work).sum();
    int[] memberOf = new int[counts.length];
    List<SparseStripe> divided = new ArrayList<>();
    long dealt = 0;
    for (int stripe = 1, end = 0; stripe <= stripes; stripe++) {
      int first = end;
      for (; end < live.length && dealt * stripes < allWork * stripe; end++) {
        dealt += work.applyAsLong(live[end]);
        memberOf[live[end]] = end - first;
      }
      divided.add(
          new SparseStripe(rows, bins, minRows, Arrays.copyOfRange(live, first, end), memberOf));
    }
    return divided;
  }

  /// A node's histogram, for the features that are `wanted`.
  public SparseHistogram sum(int node, BitSet wanted) {
    countEntries(node);
    int[] members =
        IntStream.range(0, features.length)
            .filter(member -> counts[member] >= minRows && wanted.get(features[member]))
            .toArray();
    SparseHistogram histogram = newHistogram(members);
    addRows(node, histogram, null);
    Arrays.fill(counts, 0);
    return histogram;
  }

  /// Returns the smaller child's histogram, and turns its parent's into its sibling's.
  public SparseHistogram sumSmaller(int node, SparseHistogram parent) {
    countEntries(node);
    int[] members = new int[parent.size];
    int size = 0;
    for (int i = 0; i < parent.size; i++) {
      int member = parent.members[i];
      parentStarts[member] = parent.starts[i];
      members[size] = member;
      size += counts[member] >= minRows ? 1 : 0;
    }
    SparseHistogram child = newHistogram(Arrays.copyOf(members, size));
    addRows(node, child, parent);
    keepLive(parent, child.totals);
    Arrays.fill(counts, 0);
    return child;
  }

  int feature(int member) {
    return features[member];
  }

  int binCount(int member) {
    return layout.binCount(features[member]);
  }

  int absentBin(int member) {
    return layout.absentBin(features[member]);
  }

  private SparseHistogram newHistogram(int[] members) {
    int[] entryCounts = new int[members.length];
    Arrays.setAll(entryCounts, i -> counts[members[i]]);
    return new SparseHistogram(this, members, entryCounts, rows.eraCount);
  }

  private void countEntries(int node) {
    for (RowsByNode shard : rows.shards) {
      int[] order = shard.order();
      for (int i = shard.start(node), end = shard.end(node); i < end; i++) {
        for (int at = rowStarts[order[i]], last = rowStarts[order[i] + 1]; at != last; at++) {
          counts[BinLists.featureOf(entries[at])]++;
        }
      }
    }
  }

  private void addRows(int node, SparseHistogram into, @Nullable SparseHistogram parent) {
    for (int i = 0; i < into.size; i++) {
      starts[into.members[i]] = into.starts[i];
    }
    for (RowsByNode shard : rows.shards) {
      int[] order = shard.order();
      for (int i = shard.start(node), end = shard.end(node); i < end; i++) {
        addRow(order[i], 1, into, starts);
        if (parent != null) {
          addRow(order[i], -1, parent, parentStarts);
        }
      }
    }
    for (int i = 0; i < into.size; i++) {
      starts[into.members[i]] = 0;
      into.fillAbsentBin(i);
    }
  }

  private void addRow(int row, long sign, SparseHistogram into, int[] startOfMember) {
    long gradient = sign * rows.gradient(row);
    long hessian = sign * rows.hessian(row);
    int era = rows.era(row);
    Histograms.add(into.totals, era * Histograms.SUMS, gradient, hessian, sign);
    long[] sums = into.sums;
    int eraStart = era * into.eraStride;
    for (int at = rowStarts[row], last = rowStarts[row + 1]; at != last; at++) {
      int start = eraStart + startOfMember[BinLists.featureOf(entries[at])];
      Histograms.add(
          sums, start + BinLists.binOf(entries[at]) * Histograms.SUMS, gradient, hessian, sign);
    }
  }

  /// Follows the subtraction of a child with these totals, whose entries are still counted.
  private void keepLive(SparseHistogram parent, long[] childTotals) {
    int kept = 0;
    for (int i = 0; i < parent.size; i++) {
      int member = parent.members[i];
      int left = parent.entryCounts[i] - counts[member];
      parentStarts[member] = 0;
      if (left >= minRows) {
        parent.members[kept] = member;
        parent.starts[kept] = parent.starts[i];
        parent.entryCounts[kept] = left;
        if (counts[member] == 0) {
          parent.subtractAbsent(kept, childTotals);
        } else {
          parent.fillAbsentBin(kept);
        }
        kept++;
      }
    }
    parent.size = kept;
  }

  private static BinLists entriesOf(BinMatrix bins, int[] features, int[] memberOf) {
    BinLists all = bins.lists();
    BinLists.Builder own = new BinLists.Builder();
    for (int row = 0; row < bins.rowCount(); row++) {
      for (int at = all.rowStarts()[row]; at < all.rowStarts()[row + 1]; at++) {
        int feature = BinLists.featureOf(all.entries()[at]);
        int member = memberOf[feature];
        if (member < features.length && features[member] == feature) {
          own.add(BinLists.entry(member, BinLists.binOf(all.entries()[at])));
        }
      }
      own.endRow();
    }
    return own.build();
  }
}
