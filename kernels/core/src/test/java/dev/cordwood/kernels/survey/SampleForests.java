package dev.cordwood.kernels.survey;

import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.cpu.TestForest;
import dev.cordwood.testkit.TestTree;
import dev.cordwood.testkit.TestTree.Condition;
import dev.cordwood.testkit.TestTree.Leaf;
import dev.cordwood.testkit.TestTree.Node;
import dev.cordwood.testkit.TestTree.Split;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/// Small forests that between them take each kernel through all its loops: trees of every size at
/// which a kernel changes its method, and features with few and many cuts or categories.
final class SampleForests {
  /// How many distinct cuts or categories each feature may have. The last three are categorical.
  private static final int[] LEVELS = {3, 7, 14, 30, 60, 120, 250, 2000, 4, 40, 600};

  private static final int FIRST_CATEGORICAL = LEVELS.length - 3;

  private final SplittableRandom random = new SplittableRandom(1);

  private SampleForests() {}

  static Map<String, TestForest> byName() {
    SampleForests maker = new SampleForests();
    Map<String, TestForest> forests = new LinkedHashMap<>();
    forests.put("full trees", maker.full(false, 1, 2, 3, 4, 5, 6, 7, 8, 4, 4, 4, 4, 6, 6, 6, 6, 6));
    forests.put("symmetric trees", maker.full(true, 1, 2, 3, 4, 5, 6, 7, 8, 6, 6, 6, 6));
    forests.put("deep symmetric trees", maker.full(true, 9, 10));
    forests.put("uneven trees", maker.uneven(1, 2, 7, 8, 15, 16, 17, 31, 33, 64, 65, 130, 256));
    forests.put("large trees", maker.uneven(300, 900));
    return forests;
  }

  /// Values on and between the cuts, and missing ones.
  static Rows rows(int count) {
    SplittableRandom random = new SplittableRandom(2);
    double[] values = new double[count * LEVELS.length];
    Arrays.setAll(
        values,
        cell ->
            random.nextInt(12) == 0
                ? Double.NaN
                : random.nextInt(-1, 2 * LEVELS[cell % LEVELS.length]) / 2.0);
    return new Rows() {
      @Override
      public boolean holdsDoubles() {
        return false;
      }

      @Override
      public double value(int row, int column) {
        return values[row * LEVELS.length + column];
      }
    };
  }

  private TestForest full(boolean symmetric, int... depths) {
    List<TestTree> trees = new ArrayList<>();
    for (int depth : depths) {
      List<Node> nodes = new ArrayList<>();
      for (int level = 0; level < depth; level++) {
        Condition shared = condition();
        while (nodes.size() < (2 << level) - 1) {
          int left = 2 * nodes.size() + 1;
          float cover = 1 << (depth - level);
          nodes.add(new Split(symmetric ? shared : condition(), left, left + 1, cover));
        }
      }
      while (nodes.size() < (2 << depth) - 1) {
        nodes.add(leaf());
      }
      trees.add(new TestTree(0, trees.size(), nodes));
    }
    return TestForest.of(LEVELS.length, trees);
  }

  private TestForest uneven(int... leafCounts) {
    List<TestTree> trees = new ArrayList<>();
    for (int leafCount : leafCounts) {
      List<Node> nodes = new ArrayList<>();
      grow(nodes, leafCount);
      trees.add(new TestTree(0, trees.size(), nodes));
    }
    return TestForest.of(LEVELS.length, trees);
  }

  private int grow(List<Node> nodes, int leafCount) {
    int id = nodes.size();
    nodes.add(leaf());
    if (leafCount > 1) {
      int leftCount = random.nextInt(1, leafCount);
      int left = grow(nodes, leftCount);
      int right = grow(nodes, leafCount - leftCount);
      nodes.set(id, new Split(condition(), left, right, leafCount));
    }
    return id;
  }

  private Leaf leaf() {
    return new Leaf(new float[] {random.nextFloat() - 0.5f}, null, 1);
  }

  /// Half of all splits are on the feature with the most cuts, so that it fills several columns.
  private Condition condition() {
    int column = random.nextBoolean() ? FIRST_CATEGORICAL - 1 : random.nextInt(LEVELS.length);
    if (column < FIRST_CATEGORICAL) {
      return Condition.atMost(column, random.nextInt(LEVELS[column]), random.nextBoolean());
    }
    double[] members =
        random.ints(LEVELS[column] / 2, 0, LEVELS[column]).asDoubleStream().toArray();
    return new Condition(column, 0, members, random.nextBoolean(), false);
  }
}
