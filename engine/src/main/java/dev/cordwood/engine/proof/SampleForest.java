package dev.cordwood.engine.proof;

import dev.cordwood.device.Device;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.ModelBuilder;
import dev.cordwood.engine.ModelBuilder.LinkFunction;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.TreeNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/// Seeded forests to test a device with: one for each shape that has kernels of its own.
public enum SampleForest {
  /// Full trees of depth 6, as XGBoost grows them.
  LEVEL(LinkFunction.SIGMOID, 1),
  /// Deep and uneven trees, as LightGBM grows them.
  UNEVEN(LinkFunction.SOFTMAX, 3),
  /// One split for each level, as CatBoost has.
  SYMMETRIC(LinkFunction.EXP, 1),
  /// With category splits, zeros that count as missing, and linear and vector leaves.
  GENERAL(LinkFunction.IDENTITY, 2);

  public static final int FEATURES = 28;

  private static final int DEPTH = 6;

  private final LinkFunction link;
  private final int outputs;

  SampleForest(LinkFunction link, int outputs) {
    this.link = link;
    this.outputs = outputs;
  }

  public Forest build(int trees) {
    SplittableRandom random = new SplittableRandom(1);
    ModelBuilder builder =
        new ModelBuilder(FEATURES)
            .baseMargins(random.doubles(outputs).toArray())
            .link(link)
            .float32Inputs(this == LEVEL || this == SYMMETRIC);
    for (int tree = 0; tree < trees; tree++) {
      if (this == GENERAL && tree % 5 == 4) {
        builder.addTree(tree(random, 0, random.nextLong(), outputs));
      } else {
        builder.addTree(tree % outputs, tree(random, 0, random.nextLong(), 1));
      }
    }
    return builder.build();
  }

  /// The results of a batch of each size, from float32 rows to float32 and from float64 to float64.
  public Object[] score(int trees, Output output, Device device, int... rowCounts) {
    List<Object> results = new ArrayList<>();
    try (Forest forest = build(trees);
        Scorer scorer = Scorer.builder(forest).output(output).device(device).build()) {
      for (int count : rowCounts) {
        double[] rows = rows(count);
        float[] narrow = new float[count * scorer.outputWidth()];
        double[] wide = new double[narrow.length];
        scorer.predict(floats(rows), count, narrow);
        scorer.predict(rows, count, wide);
        results.addAll(List.of(narrow, wide));
      }
    }
    return results.toArray();
  }

  /// A batch that a device divides by rows alone. It divides a smaller one by trees too.
  public static int rowsToFill(int computeUnits) {
    return 150 * computeUnits;
  }

  /// Values on and just above thresholds, and missing, subnormal and whole ones.
  public static double[] rows(int count) {
    SplittableRandom random = new SplittableRandom(2);
    double[] values = new double[count * FEATURES];
    for (int i = 0; i < values.length; i++) {
      values[i] =
          switch (random.nextInt(12)) {
            case 0 -> Double.NaN;
            case 1 -> Float.MIN_VALUE;
            case 2 -> Math.nextUp(threshold(random));
            case 3, 4, 5 -> random.nextInt(4);
            default -> threshold(random);
          };
    }
    return values;
  }

  public static float[] floats(double[] values) {
    float[] floats = new float[values.length];
    for (int i = 0; i < values.length; i++) {
      floats[i] = (float) values[i];
    }
    return floats;
  }

  private TreeNode tree(SplittableRandom random, int depth, long levelSeed, int leafWidth) {
    boolean even = this == LEVEL || this == SYMMETRIC;
    if (even ? depth == DEPTH : depth == 3 * DEPTH || (depth > 1 && random.nextInt(20) < 9)) {
      return leaf(random, leafWidth);
    }
    TreeNode left = tree(random, depth + 1, levelSeed, leafWidth);
    TreeNode right = tree(random, depth + 1, levelSeed, leafWidth);
    return split(this == SYMMETRIC ? new SplittableRandom(levelSeed + depth) : random, left, right);
  }

  private TreeNode split(SplittableRandom random, TreeNode left, TreeNode right) {
    int feature = random.nextInt(FEATURES);
    TreeNode split =
        this == GENERAL && random.nextInt(3) == 0
            ? TreeNode.categorySplit(
                feature, random.ints(2, 0, 4).asDoubleStream().toArray(), left, right)
            : TreeNode.split(feature, threshold(random), left, right)
                .withZeroIsMissing(this == GENERAL && random.nextBoolean());
    return split.withMissingGoesLeft(random.nextBoolean());
  }

  private TreeNode leaf(SplittableRandom random, int width) {
    double[] values = random.doubles(width, -0.3, 0.3).toArray();
    return this == GENERAL && width == 1 && random.nextInt(4) == 0
        ? TreeNode.linearLeaf(0.1, Map.of(random.nextInt(FEATURES), values[0]), values[0])
        : TreeNode.leaf(values);
  }

  /// Most are not float32 values.
  private static double threshold(SplittableRandom random) {
    return random.nextInt(-30, 31) / 10.0;
  }
}
