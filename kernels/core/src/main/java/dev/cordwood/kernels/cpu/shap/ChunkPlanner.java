package dev.cordwood.kernels.cpu.shap;

import dev.cordwood.kernels.layout.TreeShape;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;

/// Divides trees into [TreeChunk]s. The division fixes the order in which values are added, so it
/// depends on the trees alone.
final class ChunkPlanner {
  /// The most splits in a chunk, other than the top of a larger tree.
  private static final int MAX_SPLITS = 128;

  /// A node of a tree. All nodes of the tree share `cells`, which has each one's cell once its
  /// parent is placed.
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Node(TreePaths paths, int[] cells, int at) {
    TreeShape shape() {
      return paths.shape;
    }

    Node child(int side) {
      return new Node(paths, cells, shape().left(at) + side);
    }

    int splitCount() {
      return shape().leavesUnder(at) - 1;
    }

    boolean repeatsPlayer() {
      return paths.guard(at) != Questions.ALWAYS;
    }

    double fraction(int side) {
      return paths.fraction(shape().left(at) + side);
    }
  }

  private final int playerCount;
  private final int outputCount;

  /// For trees whose leaves have `outputCount` values.
  ChunkPlanner(int playerCount, int outputCount) {
    this.playerCount = playerCount;
    this.outputCount = outputCount;
  }

  /// Each tree must have a split.
  List<TreeChunk> plan(List<TreePaths> trees) {
    List<TreeChunk> chunks = new ArrayList<>();
    for (List<Node> roots :
        pack(trees.stream().map(tree -> new Node(tree, new int[tree.shape.size()], 0)).toList())) {
      for (int i = 0; i < roots.size(); i++) {
        roots.get(i).cells[0] = playerCount + i;
      }
      chunks.add(chunk(roots, roots.size(), playerCount + roots.size()));
    }
    return List.copyOf(chunks);
  }

  /// Runs of subtrees that fit a chunk together. One that is too large stands alone.
  private static List<List<Node>> pack(List<Node> roots) {
    List<List<Node>> runs = new ArrayList<>();
    int room = 0;
    for (Node root : roots) {
      if (root.splitCount() > room) {
        runs.add(new ArrayList<>());
        room = MAX_SPLITS;
      }
      runs.getLast().add(root);
      room -= root.splitCount();
    }
    return runs;
  }

  private TreeChunk chunk(List<Node> roots, int rootCount, int firstCell) {
    boolean tooLarge = roots.getFirst().splitCount() > MAX_SPLITS;
    List<Node> forks = new ArrayList<>();
    List<Node> twigs = new ArrayList<>();
    List<Node> leaves = new ArrayList<>();
    List<Node> hanging = new ArrayList<>();
    Frontier frontier = new Frontier();
    roots.forEach(frontier::add);
    while (!frontier.isEmpty()) {
      Node node = frontier.take();
      if (node.splitCount() == 0) {
        leaves.add(node);
      } else if (node.splitCount() == 1) {
        twigs.add(node);
      } else if (tooLarge && node.splitCount() <= MAX_SPLITS) {
        hanging.add(node);
      } else {
        for (int side = 0; side < 2; side++) {
          Node child = node.child(side);
          node.cells[child.at] = firstCell + 2 * forks.size() + side;
          frontier.add(child);
        }
        forks.add(node);
      }
    }
    double[] fractions = new double[2 * forks.size()];
    for (int i = 0; i < fractions.length; i++) {
      fractions[i] = forks.get(i / 2).fraction(i % 2);
    }
    return new TreeChunk(
        rootCount,
        firstCell,
        splits(forks),
        fractions,
        splits(twigs),
        twigValues(twigs),
        leaves.stream().mapToInt(leaf -> leaf.cells[leaf.at]).toArray(),
        leafValues(leaves),
        pack(hanging).stream().map(run -> chunk(run, 0, firstCell + fractions.length)).toList());
  }

  private static TreeChunk.Splits splits(List<Node> nodes) {
    TreeChunk.Splits splits = new TreeChunk.Splits(nodes.size());
    for (int i = 0; i < nodes.size(); i++) {
      TreePaths paths = nodes.get(i).paths;
      int at = nodes.get(i).at;
      int cell = nodes.get(i).cells[at];
      splits.set(i, paths.question(at), cell, paths.player(at), paths.guard(at), paths.share(at));
    }
    return splits;
  }

  private double[][] twigValues(List<Node> twigs) {
    double[][] values = new double[outputCount][3 * twigs.size()];
    for (int i = 0; i < twigs.size(); i++) {
      Node twig = twigs.get(i);
      double toLeft = twig.fraction(0);
      double toRight = twig.fraction(1);
      for (int output = 0; output < outputCount; output++) {
        double left = twig.paths.value(twig.shape().left(twig.at), output);
        double right = twig.paths.value(twig.shape().right(twig.at), output);
        double mean = toLeft * left + toRight * right;
        values[output][3 * i] = left - mean;
        values[output][3 * i + 1] = right - mean;
        values[output][3 * i + 2] = mean;
      }
    }
    return values;
  }

  private float[][] leafValues(List<Node> leaves) {
    float[][] values = new float[outputCount][leaves.size()];
    for (int output = 0; output < outputCount; output++) {
      for (int i = 0; i < leaves.size(); i++) {
        values[output][i] = leaves.get(i).paths.value(leaves.get(i).at, output);
      }
    }
    return values;
  }

  /// The nodes whose parents are placed. It gives those that repeat a player and those that do not
  /// in long runs, so that the processor predicts which comes next.
  private static final class Frontier {
    private final Queue<Node> firstUses = new ArrayDeque<>();
    private final Queue<Node> repeats = new ArrayDeque<>();
    private boolean takesRepeats;

    void add(Node node) {
      (node.repeatsPlayer() ? repeats : firstUses).add(node);
    }

    boolean isEmpty() {
      return firstUses.isEmpty() && repeats.isEmpty();
    }

    Node take() {
      takesRepeats = takesRepeats ? !repeats.isEmpty() : firstUses.isEmpty();
      return (takesRepeats ? repeats : firstUses).remove();
    }
  }
}
