package dev.cordwood.kernels.cpu;

import dev.cordwood.kernels.LeafSink;
import dev.cordwood.kernels.MarginSink;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.plan.CpuPlan;
import dev.cordwood.kernels.cpu.plan.Start;
import dev.cordwood.kernels.layout.Arithmetic;
import dev.cordwood.kernels.layout.CategoryRule;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.Precision;
import dev.cordwood.testkit.RandomTrees;
import dev.cordwood.testkit.TestTree;
import dev.cordwood.testkit.TestTree.Condition;
import dev.cordwood.testkit.TestTree.Leaf;
import dev.cordwood.testkit.TestTree.Node;
import dev.cordwood.testkit.TestTree.Split;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/// A packed forest, and short ways to plan and score it. Rows are row-major, `width` values each.
public record TestForest(PackedForest packed, int width) {
  /// All tests share it, so that each finds what other forests have left there.
  private static final Scratch SCRATCH = new Scratch(new AtomicLong(Long.MAX_VALUE));

  /// The most cuts in one tree of a [#staircase].
  private static final int STAIRS_PER_TREE = 30_000;

  /// A caller's rows, which count as floats if a float holds every value.
  private static final class ArrayRows implements Rows {
    private final double[] values;
    private final int width;
    private final boolean holdsDoubles;

    ArrayRows(double[] values, int width) {
      this.values = values;
      this.width = width;
      this.holdsDoubles = Arrays.stream(values).anyMatch(x -> Double.compare(x, (float) x) != 0);
    }

    @Override
    public boolean holdsDoubles() {
      return holdsDoubles;
    }

    @Override
    public double value(int row, int column) {
      return values[row * width + column];
    }
  }

  public static TestForest of(RandomTrees random) {
    Arithmetic arithmetic =
        new Arithmetic(
            precision(random.comparesDoubles),
            precision(random.sumsDoubles),
            CategoryRule.valueOf(random.categoryRule));
    double[] bases = random.bases.stream().mapToDouble(Double::doubleValue).toArray();
    return new TestForest(
        TreePacker.pack(random.width, arithmetic, bases, random.trees), random.width);
  }

  /// With one output, in float32.
  public static TestForest of(int width, List<TestTree> trees) {
    Arithmetic arithmetic =
        new Arithmetic(Precision.FLOAT32, Precision.FLOAT32, CategoryRule.EXACT);
    return new TestForest(TreePacker.pack(width, arithmetic, new double[1], trees), width);
  }

  /// Its margin is the rank of its one feature among the cuts 0, 1, 2 and so on. A missing value is
  /// above them all.
  public static TestForest staircase(int cutCount) {
    List<TestTree> trees = new ArrayList<>();
    for (int first = 0; first < cutCount; first += STAIRS_PER_TREE) {
      List<Node> nodes = new ArrayList<>();
      addSearch(nodes, first, 0, Math.min(STAIRS_PER_TREE, cutCount - first));
      trees.add(new TestTree(0, trees.size(), nodes));
    }
    return of(1, trees);
  }

  public CpuPlan fastest() {
    return CpuPlan.fastest(packed, packed.treeCount(), Start.VECTOR);
  }

  public CpuPlan forced(String kernel) {
    return CpuPlan.forced(packed, packed.treeCount(), kernel);
  }

  public double[] margins(CpuPlan plan, double... rows) {
    return results(plan, packed.outputCount(), rows);
  }

  /// The first `resultCount` values that the plan gives for each row.
  public double[] results(CpuPlan plan, int resultCount, double... values) {
    Rows rows = new ArrayRows(values, width);
    int rowCount = values.length / width;
    double[] out = new double[rowCount * resultCount];
    MarginSink sink =
        (row, margins) -> System.arraycopy(margins, 0, out, row * resultCount, resultCount);
    for (int first = 0; first < rowCount; first += plan.blockRows()) {
      plan.margins(rows, first, Math.min(plan.blockRows(), rowCount - first), sink, SCRATCH);
      SCRATCH.endCall();
    }
    return out;
  }

  /// For each row, the number of its leaf in each tree.
  public double[] leaves(CpuPlan plan, double... values) {
    Rows rows = new ArrayRows(values, width);
    int rowCount = values.length / width;
    double[] out = new double[rowCount * packed.treeCount()];
    LeafSink sink =
        (row, tree, node) -> out[row * packed.treeCount() + tree] = node - packed.root(tree);
    for (int first = 0; first < rowCount; first += plan.blockRows()) {
      plan.leaves(rows, first, Math.min(plan.blockRows(), rowCount - first), sink, SCRATCH);
      SCRATCH.endCall();
    }
    return out;
  }

  /// Adds a binary search among the ranks from `low` to `high`, and returns its root.
  private static int addSearch(List<Node> nodes, int firstCut, int low, int high) {
    int root = nodes.size();
    nodes.add(new Leaf(low));
    if (low < high) {
      int middle = (low + high) / 2;
      int left = addSearch(nodes, firstCut, low, middle);
      int right = addSearch(nodes, firstCut, middle + 1, high);
      nodes.set(root, new Split(Condition.atMost(0, firstCut + middle, false), left, right));
    }
    return root;
  }

  private static Precision precision(boolean doubles) {
    return doubles ? Precision.FLOAT64 : Precision.FLOAT32;
  }
}
