package dev.cordwood.engine.importer.onnx;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Refusal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// The nodes of an ONNX ensemble, in which several splits may share a child, and the trees that
/// they stand for.
///
/// Exporters write a categorical split as a chain of equality tests that all lead to one child:
///
/// ```
/// x = 2 ─no─► x = 5 ─no─► x = 7 ─no─► B          x in {2, 5, 7} ─no─► B
///   └───────────┴───────────┴───yes─► A    is          └───────yes─► A
/// ```
///
/// Such a chain is folded back into one split. Any other shared child is copied for each parent.
/// That can double a tree at every level, so the copies are counted before they are made.
final class NodeGraph {
  /// What a leaf gives one output.
  record Vote(int output, double weight) {}

  /// How far a split's hit rate may be from the sum of its children's, relative to itself. Trainers
  /// sum their weights in float32, and print them with few digits.
  private static final double HIT_RATE_TOLERANCE = 1e-2;

  private final List<Node.@Nullable Split> splits = new ArrayList<>();
  private final List<List<Vote>> votes = new ArrayList<>();
  private final List<Integer> sourceIds = new ArrayList<>();
  private final List<Integer> roots = new ArrayList<>();
  private double[] hitRates = {};

  /// Adds a split, or a leaf for null. Nodes are numbered in the order in which they are added.
  void add(Node.@Nullable Split split, int sourceId) {
    splits.add(split);
    votes.add(split == null ? new ArrayList<>(1) : List.of());
    sourceIds.add(sourceId);
  }

  /// Some exporters give splits a weight too, which the runtime ignores.
  void addVote(int node, Vote vote) {
    if (splits.get(node) == null) {
      votes.get(node).add(vote);
    }
  }

  void addRoot(int node) {
    roots.add(node);
  }

  /// The popularity of each node, in the order of their numbers. It is only a hint to runtimes, so
  /// a list of another length is ignored.
  void setHitRates(double[] rates) {
    hitRates = rates.length == splits.size() ? rates : new double[0];
  }

  /// @throws Refusal if there is a cycle, or the trees would be far larger than the graph
  List<Tree> unfold(int outputCount) {
    long stored =
        IntStream.range(0, splits.size())
            .flatMap(this::withLeaves)
            .mapToLong(node -> size(node, outputCount))
            .sum();
    long allowed = Math.max(Limits.FREELY_UNFOLDED_VALUES, Limits.MAX_UNFOLDING * stored);
    double[] unfoldedSizes = new double[splits.size()];
    BitSet entered = new BitSet();
    double total = 0;
    for (int root : roots) {
      measure(root, outputCount, unfoldedSizes, entered);
      total += unfoldedSizes[root];
    }
    if (total > allowed) {
      throw Refusal.unsupported(
          "its nodes share children so often that, as trees, they would be over "
              + Limits.MAX_UNFOLDING
              + " times as large");
    }
    return roots.stream().map(Tree::new).toList();
  }

  /// A node and those of its children that are leaves. Sharing a leaf cannot multiply a tree, so
  /// each use of one counts as stored.
  private IntStream withLeaves(int node) {
    Node.Split split = splits.get(node);
    return split == null
        ? IntStream.of(node)
        : IntStream.of(node, split.left(), split.right())
            .filter(each -> each == node || splits.get(each) == null);
  }

  /// Fills in the size of the tree under each node that `root` reaches. A node that was entered and
  /// still has the size 0 is on the path from the root.
  private void measure(int root, int outputCount, double[] sizes, BitSet entered) {
    Deque<Integer> path = new ArrayDeque<>(List.of(root));
    while (!path.isEmpty()) {
      int node = path.element();
      Node.Split split = splits.get(node);
      if (split != null && (sizes[split.left()] == 0 || sizes[split.right()] == 0)) {
        int child = sizes[split.left()] == 0 ? split.left() : split.right();
        entered.set(node);
        if (entered.get(child)) {
          throw Refusal.damaged("node " + sourceIds.get(child) + " is part of a cycle");
        }
        path.push(child);
      } else {
        sizes[node] = size(node, outputCount);
        if (split != null) {
          sizes[node] += sizes[split.right()] + (chainGoesOn(split) ? 0 : sizes[split.left()]);
        }
        path.pop();
      }
    }
  }

  /// The number of values that a node holds.
  private int size(int node, int outputCount) {
    return switch (splits.get(node)) {
      case null -> Math.max(1, Math.max(outputCount, votes.get(node).size()));
      case Node.CategorySplit split -> Math.max(1, split.members().length);
      case Node.NumericSplit unused -> 1;
    };
  }

  /// Whether a split's right child offers further categories the way to the same left child.
  private boolean chainGoesOn(Node.Split split) {
    return split instanceof Node.CategorySplit
        && splits.get(split.right()) instanceof Node.CategorySplit next
        && next.column() == split.column()
        && next.left() == split.left();
  }

  /// The one split that does the work of the whole chain from `first` on.
  private Node.Split folded(Node.Split first) {
    if (!chainGoesOn(first)) {
      return first;
    }
    DoubleStream.Builder members = DoubleStream.builder();
    boolean missingGoesLeft = false;
    for (Node.Split link = first; ; link = requireNonNull(splits.get(link.right()))) {
      Arrays.stream(((Node.CategorySplit) link).members()).forEach(members);
      missingGoesLeft |= link.missingGoesLeft();
      if (!chainGoesOn(link)) {
        return new Node.CategorySplit(
            link.column(), members.build().toArray(), missingGoesLeft, link.left(), link.right());
      }
    }
  }

  /// A true tree. Its positions are breadth-first from 0, and each stands for a node of the graph.
  final class Tree {
    private final int[] nodes;
    private final int[] lefts;

    private Tree(int root) {
      List<Integer> queue = new ArrayList<>(List.of(root));
      IntStream.Builder leftPositions = IntStream.builder();
      for (int at = 0; at < queue.size(); at++) {
        leftPositions.add(queue.size());
        Node.Split split = splits.get(queue.get(at));
        if (split != null) {
          queue.add(split.left());
          queue.add(folded(split).right());
        }
      }
      nodes = queue.stream().mapToInt(Integer::intValue).toArray();
      lefts = leftPositions.build().toArray();
    }

    int size() {
      return nodes.length;
    }

    int sourceId(int at) {
      return sourceIds.get(nodes[at]);
    }

    /// Whether the hit rates are training weights: each split's is the sum of its children's. Most
    /// converters write 1 for every node instead.
    boolean hasCovers() {
      return hitRates.length > 0 && IntStream.range(0, size()).allMatch(this::isCovered);
    }

    /// Only for a tree that [#hasCovers].
    float cover(int at) {
      return (float) hitRates[nodes[at]];
    }

    private boolean isCovered(int at) {
      float cover = cover(at);
      if (splits.get(nodes[at]) == null) {
        return cover >= 0 && Float.isFinite(cover);
      }
      double children = (double) cover(lefts[at]) + cover(lefts[at] + 1);
      return cover > 0 && Math.abs(children / cover - 1) <= HIT_RATE_TOLERANCE;
    }

    /// Null for a leaf. A split's children are positions.
    Node.@Nullable Split split(int at) {
      Node.Split split = splits.get(nodes[at]);
      return split == null ? null : folded(split).withChildren(lefts[at], lefts[at] + 1);
    }

    List<Vote> votes(int at) {
      return votes.get(nodes[at]);
    }

    Stream<List<Vote>> leaves() {
      return Arrays.stream(nodes).filter(node -> splits.get(node) == null).mapToObj(votes::get);
    }
  }
}
