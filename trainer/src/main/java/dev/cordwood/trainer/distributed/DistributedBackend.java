package dev.cordwood.trainer.distributed;

import static java.util.Objects.requireNonNull;

import dev.cordwood.kernels.train.BinTest;
import dev.cordwood.kernels.train.BinTree;
import dev.cordwood.kernels.train.FixedPoint;
import dev.cordwood.kernels.train.RowSample;
import dev.cordwood.kernels.train.TrainingBackend;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/// The partitions of a cluster as one back end.
///
/// A job costs more than most histograms. So the job that fetches one also makes every split that
/// the grower expects, and fetches those histograms too: a tree takes a job for each level rather
/// than for each leaf. The partitions thus hold a tree that may reach below the grower's leaves,
/// with node numbers of its own.
final class DistributedBackend implements TrainingBackend {
  /// The most bytes of histograms that are fetched before they are asked for and not yet used.
  private static final int MAX_EARLY_BYTES = 16 << 20;

  private record Expected(int node, BinTest test, boolean leftIsSmaller) {}

  private final CallLog log;
  private final int maxEarly;

  // The partitions' tree.
  private final List<@Nullable BinTest> tests = new ArrayList<>();
  private final Map<Integer, Integer> lefts = new HashMap<>();

  /// The partitions' number for each of the grower's nodes. All else here uses their numbers.
  private final Map<Integer, Integer> remote = new HashMap<>();

  private final Queue<Expected> expected = new ArrayDeque<>();
  private final Map<Integer, long[]> fetched = new HashMap<>();

  DistributedBackend(CallLog log, int histogramLength) {
    this.log = log;
    this.maxEarly = MAX_EARLY_BYTES / Long.BYTES / histogramLength;
  }

  @Override
  public float[] beginRound(RowSample sample) {
    log.queue(new BackendCall.BeginRound(sample));
    return log.ask(new Question.Extremes());
  }

  @Override
  public void beginTree(int output, FixedPoint scale, BitSet features) {
    tests.clear();
    lefts.clear();
    remote.clear();
    expected.clear();
    fetched.clear();
    tests.add(null);
    remote.put(0, 0);
    log.queue(new BackendCall.BeginTree(output, scale, features));
  }

  @Override
  public void expectSplit(int node, BinTest test, boolean leftIsSmaller) {
    expected.add(new Expected(remote(node), test, leftIsSmaller));
  }

  @Override
  public void split(int node, BinTest test, int left) {
    int remoteLeft = splitOnce(remote(node), test);
    remote.put(left, remoteLeft);
    remote.put(left + 1, remoteLeft + 1);
  }

  @Override
  public void histogram(int node, long[] into) {
    if (!fetched.containsKey(remote(node))) {
      fetch(remote(node));
    }
    System.arraycopy(requireNonNull(fetched.remove(remote(node))), 0, into, 0, into.length);
  }

  @Override
  public void finishTree(BinTree tree) {
    int count = tests.size();
    BinTree theirs =
        new BinTree(
            tree.output(),
            tests.toArray(new @Nullable BinTest[count]),
            new int[count],
            new float[count]);
    lefts.forEach((node, left) -> theirs.lefts()[node] = left);
    for (int node = 0; node < tree.nodeCount(); node++) {
      if (tree.isLeaf(node)) {
        fill(theirs, remote(node), tree.values()[node]);
      }
    }
    log.queue(new BackendCall.FinishTree(theirs));
  }

  @Override
  public float[] margins() {
    throw new UnsupportedOperationException("the margins stay in their partitions");
  }

  @Override
  public void close() {}

  /// Below a leaf of the grower's, every leaf has its value.
  private static void fill(BinTree tree, int node, float value) {
    tree.values()[node] = value;
    if (!tree.isLeaf(node)) {
      fill(tree, tree.lefts()[node], value);
      fill(tree, tree.lefts()[node] + 1, value);
    }
  }

  private void fetch(int node) {
    List<Integer> nodes = new ArrayList<>(List.of(node));
    while (!expected.isEmpty() && fetched.size() + nodes.size() <= maxEarly) {
      Expected next = expected.remove();
      if (tests.get(next.node()) == null) {
        nodes.add(splitOnce(next.node(), next.test()) + (next.leftIsSmaller() ? 0 : 1));
      }
    }
    long[][] histograms = log.ask(new Question.NodeHistograms(nodes));
    for (int i = 0; i < histograms.length; i++) {
      fetched.put(nodes.get(i), histograms[i]);
    }
  }

  /// Returns the left child.
  private int splitOnce(int node, BinTest test) {
    BinTest made = tests.get(node);
    if (made == null) {
      lefts.put(node, tests.size());
      log.queue(new BackendCall.Split(node, test, tests.size()));
      tests.set(node, test);
      tests.add(null);
      tests.add(null);
    } else if (!made.equals(test)) {
      throw new IllegalStateException("a node was split by another test than was expected");
    }
    return requireNonNull(lefts.get(node));
  }

  private int remote(int node) {
    return requireNonNull(remote.get(node));
  }
}
