package dev.cordwood.trainer.incremental;

import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import java.util.Arrays;
import java.util.function.Consumer;

/// A fixed label, with the number of stored rows of each class that end here. A rebuild redirects
/// it to a later generation, and its counts then stay as they were.
final class LeafNode implements GenerationNode {
  final int label;

  /// The generation that decides for it, or 0 while it is live.
  int redirect;

  private long[] counts = {};

  LeafNode(int label) {
    this.label = label;
  }

  boolean isLive() {
    return redirect == 0;
  }

  void count(int rowClass, long change) {
    if (rowClass >= counts.length) {
      counts = Arrays.copyOf(counts, rowClass + 1);
    }
    counts[rowClass] += change;
  }

  long rowsOf(int rowClass) {
    return rowClass < counts.length ? counts[rowClass] : 0;
  }

  long rowCount() {
    long total = 0;
    for (long count : counts) {
      total += count;
    }
    return total;
  }

  IncrementalTree.Prediction prediction() {
    return new IncrementalTree.Prediction(label, rowsOf(label), rowCount());
  }

  boolean isWeak(IncrementalSettings settings) {
    long total = rowCount();
    return total >= settings.weakRows
        && (double) rowsOf(label) / (double) total <= settings.weakAccuracy;
  }

  @Override
  public void forEachLeaf(Consumer<LeafNode> visitor) {
    visitor.accept(this);
  }

  @Override
  public void write(StateWriter out) {
    out.writeBoolean(true);
    out.writeInt(label);
    out.writeInt(redirect);
    out.writeList(Arrays.stream(counts).boxed().toList(), out::writeLong);
  }

  static LeafNode read(StateReader in) {
    LeafNode leaf = new LeafNode(in.readInt());
    leaf.redirect = in.readInt();
    leaf.counts = in.readList(in::readLong).stream().mapToLong(Long::longValue).toArray();
    return leaf;
  }
}
