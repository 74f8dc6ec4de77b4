package dev.cordwood.kernels.cpu;

import dev.cordwood.kernels.Executor;
import dev.cordwood.kernels.LeafSink;
import dev.cordwood.kernels.MarginSink;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.layout.PlainWalk;
import dev.cordwood.kernels.layout.TreeShape;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// Runs a [ShapProgram] on many rows at once. Its inner loops run over rows without a branch, so
/// the compiler turns them into vector code.
///
/// Going down, `products` is the path's product at each quadrature point. Coming up, `sums` is that
/// product times the leaf value, added over the leaves below. An edge then credits its player with
/// the sum divided by the player's own factor, less what the player's previous edge will claim.
final class ShapExecutor implements Executor {
  private static final int MAX_ROWS = 512;
  private static final int MAX_SCRATCH_DOUBLES = 1 << 22;

  private final ShapProgram program;
  private final PackedForest forest;
  private final @Nullable BlockColumns block;
  private final int capacity;

  // By depth, then quadrature point, then row.
  private final double[][][] products;
  private final double[][][] sums;

  /// By depth, then row: 1 when the row goes right at the split, else 0.
  private final double[][] rights;

  /// By depth: the `o` of each row, and the `z`, of the player of the edge into that depth.
  private final double[][] ones;

  private final double[] zeros;

  /// The depth of each player's last edge on the path; 0, where `o` and `z` are 1, for none.
  private final int[] lastDepths;

  /// By output, then player, then row.
  private final double[][][] values;

  private final double[] results;
  private int firstRow;
  private int count;

  ShapExecutor(ShapProgram program) {
    this.program = program;
    this.forest = program.forest;
    this.block =
        program.columns == null
            ? null
            : new BlockColumns(program.columns.channels(), VectorSupport.ENABLED);
    int levels = program.depth + 1;
    int points = Arrays.stream(program.rules).mapToInt(rule -> rule.points.length).max().orElse(0);
    int players = program.sourcesByPlayer.length;
    long perRow = 2L * levels * (points + 1) + (long) forest.outputCount() * players;
    capacity =
        Math.clamp(MAX_SCRATCH_DOUBLES / perRow, 1, Math.min(MAX_ROWS, VectorSupport.BLOCK_ROWS));
    products = new double[levels][points][capacity];
    sums = new double[levels][points][capacity];
    rights = new double[levels][capacity];
    ones = new double[levels][capacity];
    zeros = new double[levels];
    lastDepths = new int[players];
    values = new double[forest.outputCount()][players][capacity];
    results = new double[forest.outputCount() * (program.inputCount + 1)];
    zeros[0] = 1;
    Arrays.fill(ones[0], 1);
    Arrays.stream(products[0]).forEach(product -> Arrays.fill(product, 1));
  }

  @Override
  public void margins(Rows rows, int first, int rowCount, MarginSink sink) {
    for (int done = 0; done < rowCount; done += capacity) {
      firstRow = first + done;
      count = Math.min(capacity, rowCount - done);
      explain(rows);
      for (int row = 0; row < count; row++) {
        gather(row);
        sink.margins(firstRow + row, results);
      }
    }
  }

  @Override
  public void leaves(Rows rows, int first, int rowCount, LeafSink sink) {
    throw new UnsupportedOperationException("a SHAP plan finds no leaves");
  }

  private void explain(Rows rows) {
    if (block != null) {
      block.fill(rows, firstRow, count);
    }
    // An exception may have left a path half unwound.
    Arrays.fill(lastDepths, 0);
    for (double[][] byPlayer : values) {
      for (double[] byRow : byPlayer) {
        Arrays.fill(byRow, 0, count, 0);
      }
    }
    for (int tree = 0; tree < program.shapes.size(); tree++) {
      for (int output = forest.firstOutput(tree); output < forest.endOutput(tree); output++) {
        if (!program.shapes.get(tree).isLeaf(0)) {
          visit(rows, tree, output, 0);
        }
      }
    }
  }

  private void visit(Rows rows, int tree, int output, int at) {
    TreeShape shape = program.shapes.get(tree);
    Quadrature rule = program.rules[tree];
    int depth = shape.depth(at);
    int node = shape.node(at);
    int player = program.player(node);
    int last = lastDepths[player];
    decide(rows, node, rights[depth]);
    for (int point = 0; point < rule.points.length; point++) {
      Arrays.fill(sums[depth][point], 0, count, 0);
    }
    lastDepths[player] = depth + 1;
    for (int child = shape.left(at); child <= shape.right(at); child++) {
      double fraction = program.fraction(node, shape.node(child));
      zeros[depth + 1] = zeros[last] * fraction;
      follow(ones[last], rights[depth], child == shape.right(at), ones[depth + 1], count);
      boolean leaf = shape.isLeaf(child);
      double scale = leaf ? forest.constantValue(tree, shape.node(child), output) : 1;
      // A leaf's sum is just its product times its value.
      descend(rule, depth, last, fraction, scale, leaf ? sums[depth + 1] : products[depth + 1]);
      if (!leaf) {
        visit(rows, tree, output, child);
      }
      ascend(rule, depth, last, values[output][player]);
    }
    lastDepths[player] = last;
  }

  /// Swaps the player's old factor for its new one. A row failed the player earlier, fails it here,
  /// or passes both; as `o` is 0 or 1, the three ratios are one linear form.
  private void descend(
      Quadrature rule, int depth, int last, double fraction, double scale, double[][] into) {
    for (int point = 0; point < rule.points.length; point++) {
      double t = rule.points[point];
      double old = zeros[last] * (1 - t) + t;
      double failsHere = zeros[depth + 1] * (1 - t) / old;
      multiply(
          products[depth][point],
          scale * fraction,
          scale * (failsHere - fraction),
          ones[last],
          scale * t / old,
          ones[depth + 1],
          into[point],
          count);
    }
  }

  private void ascend(Quadrature rule, int depth, int last, double[] credit) {
    for (int point = 0; point < rule.points.length; point++) {
      double t = rule.points[point];
      double weight = rule.weights[point];
      double[] below = sums[depth + 1][point];
      credit(
          below,
          -weight * gain(zeros[last], t),
          ones[last],
          weight * gain(zeros[depth + 1], t),
          ones[depth + 1],
          credit,
          count);
      add(below, sums[depth][point], count);
    }
  }

  /// How much larger `(o - z) / (z (1 - t) + o t)` is for `o` = 1 than for `o` = 0.
  private static double gain(double z, double t) {
    return (1 - z) / (z * (1 - t) + t) + 1 / (1 - t);
  }

  private void decide(Rows rows, int node, double[] right) {
    if (block != null && program.columns != null) {
      int test = program.columns.test(node);
      int start = ByteTest.column(test) * VectorSupport.BLOCK_ROWS;
      for (int row = 0; row < count; row++) {
        right[row] = ByteTest.side(test, block.bytes[start + row]);
      }
    } else {
      int feature = PackedNode.feature(PackedNode.tag(forest.nodes(), node));
      for (int row = 0; row < count; row++) {
        right[row] =
            PlainWalk.goesLeft(forest, node, PlainWalk.input(forest, feature, rows, firstRow + row))
                ? 0
                : 1;
      }
    }
  }

  private void gather(int row) {
    Arrays.fill(results, 0);
    for (int output = 0; output < values.length; output++) {
      int start = output * (program.inputCount + 1);
      for (int player = 0; player < values[output].length; player++) {
        int[] sources = program.sourcesByPlayer[player];
        for (int column : sources) {
          results[start + column] += values[output][player][row] / sources.length;
        }
      }
      results[start + program.inputCount] = program.biases[output];
    }
  }

  private static void follow(
      double[] before, double[] right, boolean toRight, double[] after, int count) {
    double offset = toRight ? 0 : 1;
    double sign = toRight ? 1 : -1;
    for (int row = 0; row < count; row++) {
      after[row] = before[row] * (offset + sign * right[row]);
    }
  }

  private static void multiply(
      double[] from,
      double a,
      double b,
      double[] before,
      double c,
      double[] after,
      double[] into,
      int count) {
    for (int row = 0; row < count; row++) {
      into[row] = from[row] * (a + b * before[row] + c * after[row]);
    }
  }

  private static void credit(
      double[] sum,
      double b,
      double[] before,
      double c,
      double[] after,
      double[] credit,
      int count) {
    for (int row = 0; row < count; row++) {
      credit[row] += sum[row] * (b * before[row] + c * after[row]);
    }
  }

  private static void add(double[] from, double[] into, int count) {
    for (int row = 0; row < count; row++) {
      into[row] += from[row];
    }
  }
}
