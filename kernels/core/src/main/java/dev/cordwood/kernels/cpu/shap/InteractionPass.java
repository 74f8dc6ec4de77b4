package dev.cordwood.kernels.cpu.shap;

import static dev.cordwood.kernels.cpu.shap.Quadrature.MAX_POINTS;
import static dev.cordwood.kernels.cpu.shap.Questions.ALWAYS;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// A [RowPass] that also finds each pair of players' Shapley interaction index.
///
/// That index integrates the second derivative by the two players' `t`, as a Shapley value does the
/// first. A split's credit is a multiple of the factor of each edge above it. So the credit's
/// derivative by that edge's player is the credit times the derivative of the factor's logarithm,
/// which is the edge's *growth* here.
final class InteractionPass implements Pass {
  static final int BYTES_PER_CELL = RowPass.BYTES_PER_CELL + 100;

  private static final double[] NONE = {};

  /// The edge into a cell's node. Fields for the points are much faster than so short a loop.
  private static final class Edge {
    /// Null for a root, which has no edge into it.
    private @Nullable Edge above;

    private int player;
    private double growth0;
    private double growth1;
    private double growth2;
    private double growth3;
  }

  final RowPass values;

  private final Edge[] edges;

  /// Laid out as the cells: each split's `P`, times its slope, which the way up overwrites there.
  private final double[] products;

  private double[] answers = NONE;
  private double[] pairs = NONE;
  private int playerCount;

  InteractionPass(int cellCount) {
    values = new RowPass(cellCount);
    products = new double[cellCount * MAX_POINTS];
    edges = new Edge[cellCount];
    Arrays.setAll(edges, unused -> new Edge());
  }

  /// As [RowPass#start]. The index of players `a` and `b` becomes the sum of the entries of `pairs`
  /// at `a * playerCount + b` and at `b * playerCount + a`.
  void start(double[] answers, int playerCount, boolean vectors, double[] pairs) {
    values.start(answers, playerCount, vectors);
    this.answers = answers;
    this.pairs = pairs;
    this.playerCount = playerCount;
    Arrays.fill(pairs, 0, playerCount * playerCount, 0);
  }

  @Override
  public void release() {
    values.release();
    answers = NONE;
    pairs = NONE;
  }

  @Override
  public void descend(TreeChunk chunk, Quadrature rule) {
    values.descend(chunk, rule);
    int firstRoot = chunk.firstCell() - chunk.rootCount();
    for (int root = firstRoot; root < chunk.firstCell(); root++) {
      edges[root].above = null;
    }
    int length = (chunk.rootCount() + chunk.fractions().length) * MAX_POINTS;
    System.arraycopy(
        values.cells, firstRoot * MAX_POINTS, products, firstRoot * MAX_POINTS, length);
    // Slots without a point hold leftovers.
    for (int point = rule.count; point < MAX_POINTS; point++) {
      for (int at = point; at < length; at += MAX_POINTS) {
        products[firstRoot * MAX_POINTS + at] = 0;
      }
    }
    scaleBySlopes(chunk.forks(), rule);
    scaleBySlopes(chunk.twigs(), rule);
    for (int fork = 0; fork < chunk.forks().count(); fork++) {
      findGrowths(chunk, fork, rule);
    }
  }

  @Override
  public void ascend(TreeChunk chunk, Quadrature rule, int nth) {
    values.ascend(chunk, rule, nth);
    TreeChunk.Splits twigs = chunk.twigs();
    double[] twigValues = chunk.twigValues()[nth];
    for (int i = 0; i < twigs.count(); i++) {
      double gain = twigValues[3 * i + (int) answers[twigs.question(i)]];
      pairWithPath(twigs.cell(i), twigs.player(i), gain, gain, gain, gain);
    }
    TreeChunk.Splits forks = chunk.forks();
    for (int i = 0; i < forks.count(); i++) {
      int taken = 2 * i + (int) answers[forks.question(i)];
      int hot = (chunk.firstCell() + taken) * MAX_POINTS;
      int cold = (chunk.firstCell() + (taken ^ 1)) * MAX_POINTS;
      double toHot = chunk.fractions()[taken];
      double toCold = chunk.fractions()[taken ^ 1];
      pairWithPath(
          forks.cell(i),
          forks.player(i),
          gain(hot, cold, toHot, toCold),
          rule.count > 1 ? gain(hot + 1, cold + 1, toHot, toCold) : 0,
          rule.count > 2 ? gain(hot + 2, cold + 2, toHot, toCold) : 0,
          rule.count > 3 ? gain(hot + 3, cold + 3, toHot, toCold) : 0);
    }
  }

  private void scaleBySlopes(TreeChunk.Splits splits, Quadrature rule) {
    for (int i = 0; i < splits.count(); i++) {
      if (splits.guard(i) != ALWAYS) {
        for (int point = 0; point < MAX_POINTS; point++) {
          double chance = PointLoops.chance(splits, i, rule, point, answers);
          products[splits.cell(i) * MAX_POINTS + point] *=
              Quadrature.slope(chance, rule.scales[point]);
        }
      }
    }
  }

  private void findGrowths(TreeChunk chunk, int fork, Quadrature rule) {
    TreeChunk.Splits forks = chunk.forks();
    int taken = 2 * fork + (int) answers[forks.question(fork)];
    Edge hot = edges[chunk.firstCell() + taken];
    Edge cold = edges[chunk.firstCell() + (taken ^ 1)];
    hot.above = edges[forks.cell(fork)];
    cold.above = hot.above;
    hot.player = forks.player(fork);
    cold.player = hot.player;
    double fraction = chunk.fractions()[taken];
    double chance0 = chance(forks, fork, rule, 0);
    double chance1 = chance(forks, fork, rule, 1);
    double chance2 = chance(forks, fork, rule, 2);
    double chance3 = chance(forks, fork, rule, 3);
    hot.growth0 = hotGrowth(fraction, chance0, rule.scales[0]);
    hot.growth1 = hotGrowth(fraction, chance1, rule.scales[1]);
    hot.growth2 = hotGrowth(fraction, chance2, rule.scales[2]);
    hot.growth3 = hotGrowth(fraction, chance3, rule.scales[3]);
    cold.growth0 = -chance0 * rule.scales[0];
    cold.growth1 = -chance1 * rule.scales[1];
    cold.growth2 = -chance2 * rule.scales[2];
    cold.growth3 = -chance3 * rule.scales[3];
  }

  private double chance(TreeChunk.Splits splits, int i, Quadrature rule, int point) {
    return splits.guard(i) == ALWAYS
        ? rule.points[point]
        : PointLoops.chance(splits, i, rule, point, answers);
  }

  /// The factor of the edge that the row takes is `z (1 - τ) + τ`. If that is 0, so is all credit
  /// below it.
  private static double hotGrowth(double fraction, double chance, double scale) {
    double factor = fraction * (1 - chance) + chance;
    return factor == 0 ? 0 : Quadrature.slope(chance, scale) * (1 - fraction) / factor;
  }

  /// A fork's `Δ` at one point, from its children's `G`.
  private double gain(int hot, int cold, double toHot, double toCold) {
    return values.cells[hot] - (values.cells[hot] * toHot + values.cells[cold] * toCold);
  }

  /// Pairs a split's player with that of each edge above it, given the split's `Δ` at each point.
  private void pairWithPath(
      int cell, int player, double gain0, double gain1, double gain2, double gain3) {
    double credit0 = gain0 * products[cell * MAX_POINTS];
    double credit1 = gain1 * products[cell * MAX_POINTS + 1];
    double credit2 = gain2 * products[cell * MAX_POINTS + 2];
    double credit3 = gain3 * products[cell * MAX_POINTS + 3];
    int first = player * playerCount;
    for (Edge edge = edges[cell]; edge.above != null; edge = edge.above) {
      pairs[first + edge.player] +=
          (credit0 * edge.growth0 + credit1 * edge.growth1)
              + (credit2 * edge.growth2 + credit3 * edge.growth3);
    }
  }
}
