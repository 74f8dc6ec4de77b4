package dev.cordwood.kernels.cpu.shap;

import dev.cordwood.kernels.LeafSink;
import dev.cordwood.kernels.MarginSink;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.VectorSupport;
import dev.cordwood.kernels.cpu.program.Program;
import dev.cordwood.kernels.cpu.rank.BlockRanker;
import dev.cordwood.kernels.cpu.rank.ByteSplit;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.layout.PlainWalk;
import dev.cordwood.kernels.layout.TreeShape;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Runs the [ShapKernel] on many rows at once. Its inner loops run over rows without a branch, so
/// the compiler turns them into vector code.
///
/// Going down, `products` is the path's product at each quadrature point. Coming up, `sums` is that
/// product times the leaf value, added over the leaves below. An edge then credits its player with
/// the sum divided by the player's own factor, less what the player's previous edge will claim.
final class ShapProgram implements Program {
  private static final int MAX_SCRATCH_DOUBLES = 1 << 22;

  /// One call's state. A line is an array with a value for each row. Each is an array of its own,
  /// since the compiler vectorises a loop only where all its arrays take the same index.
  private static final class Pass {
    private final double[][] lines;

    /// By depth: the `z` of the player of the edge into that depth.
    private final double[] zeros;

    /// The depth of each player's last edge on the path; 0, where `o` and `z` are 1, for none.
    private final int[] lastDepths;

    private int firstRow;
    private int count;

    /// There are fewer depths and fewer players than lines.
    private Pass(int lineCount, int capacity) {
      lines = new double[lineCount][capacity];
      zeros = new double[lineCount];
      lastDepths = new int[lineCount];
    }
  }

  /// For lines of 1, 2, 4 and so on rows, up to a block. A model with very many lines takes short
  /// ones, and sharing a slot would multiply its count by another model's length.
  private static final List<Scratch.Slot<Pass>> PASSES =
      IntStream.iterate(1, rows -> rows <= VectorSupport.BLOCK_ROWS, rows -> 2 * rows)
          .mapToObj(rows -> new Scratch.Slot<>(Double.BYTES * (rows + 4L), n -> new Pass(n, rows)))
          .toList();

  private static final Scratch.Slot<double[]> RESULTS =
      new Scratch.Slot<>(Double.BYTES, double[]::new);

  private final ShapSurvey survey;
  private final PackedForest forest;
  private final @Nullable BlockRanker ranker;
  private final int points;
  private final int players;
  private final int firstValueLine;
  private final int lineCount;
  private final int capacity;

  ShapProgram(ShapSurvey survey) {
    this.survey = survey;
    this.forest = survey.forest;
    this.ranker =
        survey.columns == null
            ? null
            : new BlockRanker(survey.columns.channels(), VectorSupport.ENABLED);
    this.points = Arrays.stream(survey.rules).mapToInt(rule -> rule.points.length).max().orElse(0);
    this.players = survey.sourcesByPlayer.length;
    this.firstValueLine = rights(survey.depth + 1);
    this.lineCount = Math.toIntExact(firstValueLine + (long) forest.outputCount() * players);
    this.capacity =
        Integer.highestOneBit(
            Math.clamp(MAX_SCRATCH_DOUBLES / lineCount, 1, VectorSupport.BLOCK_ROWS));
  }

  /// The line that is 1 for the rows that go right at the split of this depth, else 0.
  private int rights(int depth) {
    return depth * 2 * (points + 1);
  }

  /// The line with the `o` of the player of the edge into this depth.
  private int ones(int depth) {
    return rights(depth) + 1;
  }

  /// The first of this depth's lines of products, one for each quadrature point.
  private int products(int depth) {
    return rights(depth) + 2;
  }

  private int sums(int depth) {
    return products(depth) + points;
  }

  /// The line of a player's Shapley values.
  private int values(int output, int player) {
    return firstValueLine + output * players + player;
  }

  @Override
  public List<String> kernels() {
    return Collections.nCopies(survey.shapes.size(), ShapKernel.NAME);
  }

  @Override
  public void leaves(Rows rows, int first, int rowCount, LeafSink sink, Scratch scratch) {
    throw new UnsupportedOperationException("a SHAP plan finds no leaves");
  }

  @Override
  public boolean usesVectors() {
    return ranker != null && VectorSupport.ENABLED;
  }

  @Override
  public void margins(Rows rows, int first, int rowCount, MarginSink sink, Scratch scratch) {
    Pass pass = scratch.reserve(PASSES.get(Integer.numberOfTrailingZeros(capacity)), lineCount);
    double[] results = scratch.reserve(RESULTS, forest.outputCount() * (survey.inputCount + 1));
    for (int done = 0; done < rowCount; done += capacity) {
      pass.firstRow = first + done;
      pass.count = Math.min(capacity, rowCount - done);
      visitAll(
          pass,
          rows,
          ranker == null ? null : ranker.rank(rows, pass.firstRow, pass.count, scratch));
      for (int row = 0; row < pass.count; row++) {
        gather(pass.lines, row, results);
        sink.margins(pass.firstRow + row, results);
      }
    }
  }

  private void visitAll(Pass pass, Rows rows, byte @Nullable [] columns) {
    Arrays.fill(pass.lastDepths, 0, players, 0);
    pass.zeros[0] = 1;
    fill(pass, ones(0), 1, 1);
    fill(pass, products(0), points, 1);
    fill(pass, firstValueLine, lineCount - firstValueLine, 0);
    for (int tree = 0; tree < survey.shapes.size(); tree++) {
      for (int output = forest.firstOutput(tree); output < forest.endOutput(tree); output++) {
        if (!survey.shapes.get(tree).isLeaf(0)) {
          visit(pass, rows, columns, tree, output, 0);
        }
      }
    }
  }

  private void visit(
      Pass pass, Rows rows, byte @Nullable [] columns, int tree, int output, int at) {
    double[][] lines = pass.lines;
    TreeShape shape = survey.shapes.get(tree);
    Quadrature rule = survey.rules[tree];
    int depth = shape.depth(at);
    int node = shape.node(at);
    int player = survey.player(node);
    int last = pass.lastDepths[player];
    double[] right = lines[rights(depth)];
    decide(rows, pass.firstRow, pass.count, columns, node, right);
    fill(pass, sums(depth), rule.points.length, 0);
    pass.lastDepths[player] = depth + 1;
    for (int child = shape.left(at); child <= shape.right(at); child++) {
      double fraction = survey.fraction(node, shape.node(child));
      pass.zeros[depth + 1] = pass.zeros[last] * fraction;
      follow(
          lines[ones(last)], right, child == shape.right(at), lines[ones(depth + 1)], pass.count);
      boolean leaf = shape.isLeaf(child);
      double scale = leaf ? forest.constantValue(tree, shape.node(child), output) : 1;
      // A leaf's sum is just its product times its value.
      descend(
          pass, rule, depth, last, fraction, scale, leaf ? sums(depth + 1) : products(depth + 1));
      if (!leaf) {
        visit(pass, rows, columns, tree, output, child);
      }
      ascend(pass, rule, depth, last, lines[values(output, player)]);
    }
    pass.lastDepths[player] = last;
  }

  /// Swaps the player's old factor for its new one. A row failed the player earlier, fails it here,
  /// or passes both; as `o` is 0 or 1, the three ratios are one linear form.
  private void descend(
      Pass pass, Quadrature rule, int depth, int last, double fraction, double scale, int into) {
    double[][] lines = pass.lines;
    for (int point = 0; point < rule.points.length; point++) {
      double t = rule.points[point];
      double old = pass.zeros[last] * (1 - t) + t;
      double failsHere = pass.zeros[depth + 1] * (1 - t) / old;
      multiply(
          lines[products(depth) + point],
          scale * fraction,
          scale * (failsHere - fraction),
          lines[ones(last)],
          scale * t / old,
          lines[ones(depth + 1)],
          lines[into + point],
          pass.count);
    }
  }

  private void ascend(Pass pass, Quadrature rule, int depth, int last, double[] credit) {
    double[][] lines = pass.lines;
    for (int point = 0; point < rule.points.length; point++) {
      double t = rule.points[point];
      double weight = rule.weights[point];
      double[] below = lines[sums(depth + 1) + point];
      credit(
          below,
          -weight * gain(pass.zeros[last], t),
          lines[ones(last)],
          weight * gain(pass.zeros[depth + 1], t),
          lines[ones(depth + 1)],
          credit,
          pass.count);
      add(below, lines[sums(depth) + point], pass.count);
    }
  }

  private static void fill(Pass pass, int firstLine, int lineCount, double value) {
    for (int line = firstLine; line < firstLine + lineCount; line++) {
      Arrays.fill(pass.lines[line], 0, pass.count, value);
    }
  }

  /// How much larger `(o - z) / (z (1 - t) + o t)` is for `o` = 1 than for `o` = 0.
  private static double gain(double z, double t) {
    return (1 - z) / (z * (1 - t) + t) + 1 / (1 - t);
  }

  private void decide(
      Rows rows, int firstRow, int count, byte @Nullable [] columns, int node, double[] right) {
    if (columns != null && survey.columns != null) {
      int test = survey.columns.test(node);
      int start = ByteSplit.column(test) * VectorSupport.BLOCK_ROWS;
      for (int row = 0; row < count; row++) {
        right[row] = ByteSplit.side(test, columns[start + row]);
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

  private void gather(double[][] lines, int row, double[] results) {
    for (int output = 0; output < forest.outputCount(); output++) {
      int start = output * (survey.inputCount + 1);
      Arrays.fill(results, start, start + survey.inputCount, 0);
      for (int player = 0; player < players; player++) {
        int[] sources = survey.sourcesByPlayer[player];
        for (int column : sources) {
          results[start + column] += lines[values(output, player)][row] / sources.length;
        }
      }
      results[start + survey.inputCount] = survey.biases[output];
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
