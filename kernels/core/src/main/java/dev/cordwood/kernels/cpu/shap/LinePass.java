package dev.cordwood.kernels.cpu.shap;

import static dev.cordwood.kernels.cpu.shap.Quadrature.MAX_POINTS;
import static dev.cordwood.kernels.cpu.shap.Questions.ALWAYS;

import java.util.Arrays;

/// The [BlockPass] without the Vector API. A cell is a *line*: an array with all rows' numbers for
/// the first point, then for the second, and so on. Each step is one plain loop along lines, which
/// the compiler turns into vector code. It does so only if all arrays take the same index.
final class LinePass implements BlockPass {
  /// With its header a line is a whole number of cache lines, so neighbours are aligned alike.
  private static final int LINE_LENGTH = MAX_POINTS * MAX_ROWS + 6;

  static final int BYTES_PER_CELL = 2 * LINE_LENGTH * Double.BYTES;

  private static final int NO_LEAF = -1;

  private static final double[] FLAGS = Questions.everyPattern(Byte.SIZE);
  private static final long[] NO_ANSWERS = {};

  private final double[][] cells;

  /// What a fork keeps for the way up: by its left child's cell its answers, and by its right
  /// child's its `τ`.
  private final double[][] kept;

  /// By cell, which of its chunk's leaves it is, or [#NO_LEAF]. All leaves take turns in one line,
  /// which stays in the cache.
  private final int[] leaves;

  private final double[] leafLine = new double[LINE_LENGTH];
  private final double[] points = new double[LINE_LENGTH];
  private final double[] scales = new double[LINE_LENGTH];
  private final double[] twigAnswers = new double[LINE_LENGTH];
  private final double[] twigChances = new double[LINE_LENGTH];
  private final double[] guardAnswers = new double[LINE_LENGTH];
  private long[] answers = NO_ANSWERS;
  private int rowCount;

  LinePass(int cellCount) {
    cells = new double[cellCount][LINE_LENGTH];
    kept = new double[cellCount][LINE_LENGTH];
    leaves = new int[cellCount];
  }

  @Override
  public void start(long[] answers, int rowCount, int playerCount) {
    this.answers = answers;
    this.rowCount = rowCount;
    for (int player = 0; player < playerCount; player++) {
      Arrays.fill(cells[player], 0, MAX_POINTS * rowCount, 0);
    }
  }

  @Override
  public double value(int player, int row) {
    double[] line = cells[player];
    return line[row] + line[rowCount + row] + line[2 * rowCount + row] + line[3 * rowCount + row];
  }

  @Override
  public void release() {
    answers = NO_ANSWERS;
  }

  @Override
  public void descend(TreeChunk chunk, Quadrature rule) {
    int length = rule.count * rowCount;
    spread(rule.points, rule.count, points);
    spread(rule.scales, rule.count, scales);
    for (int root = chunk.firstCell() - chunk.rootCount(); root < chunk.firstCell(); root++) {
      spread(rule.weights, rule.count, cells[root]);
    }
    Arrays.fill(leaves, chunk.firstCell(), chunk.firstCell() + chunk.fractions().length, NO_LEAF);
    for (int leaf = 0; leaf < chunk.leafCells().length; leaf++) {
      leaves[chunk.leafCells()[leaf]] = leaf;
    }
    TreeChunk.Splits forks = chunk.forks();
    for (int i = 0; i < forks.count(); i++) {
      int left = chunk.firstCell() + 2 * i;
      descendFork(
          cells[forks.cell(i)],
          chances(forks, i, rule, kept[left + 1]),
          unpack(forks.question(i), length, kept[left]),
          chunk.fractions()[2 * i],
          chunk.fractions()[2 * i + 1],
          leaves[left] == NO_LEAF ? cells[left] : leafLine,
          leaves[left + 1] == NO_LEAF ? cells[left + 1] : leafLine,
          length);
    }
  }

  @Override
  public void ascend(TreeChunk chunk, Quadrature rule, int nth) {
    int length = rule.count * rowCount;
    ascendTwigs(chunk.twigs(), chunk.twigValues()[nth], rule, length);
    ascendForks(chunk, chunk.leafValues()[nth], length);
  }

  private void ascendTwigs(TreeChunk.Splits twigs, double[] values, Quadrature rule, int length) {
    for (int i = 0; i < twigs.count(); i++) {
      double[] own = cells[twigs.cell(i)];
      double[] chances = chances(twigs, i, rule, twigChances);
      if (twigs.guard(i) != ALWAYS) {
        scaleBySlopes(own, chances, scales, length);
      }
      ascendTwig(
          own,
          chances,
          unpack(twigs.question(i), length, twigAnswers),
          values[3 * i],
          values[3 * i + 1],
          values[3 * i + 2],
          cells[twigs.player(i)],
          length);
    }
  }

  private void ascendForks(TreeChunk chunk, float[] leafValues, int length) {
    TreeChunk.Splits forks = chunk.forks();
    for (int i = forks.count() - 1; i >= 0; i--) {
      int left = chunk.firstCell() + 2 * i;
      double[] own = cells[forks.cell(i)];
      double[] chances = points;
      if (forks.guard(i) != ALWAYS) {
        chances = kept[left + 1];
        scaleBySlopes(own, chances, scales, length);
      }
      ascendFork(
          own,
          chances,
          kept[left],
          chunk.fractions()[2 * i],
          chunk.fractions()[2 * i + 1],
          expected(left, leafValues, length),
          expected(left + 1, leafValues, length),
          cells[forks.player(i)],
          length);
    }
  }

  /// The line of a child's `G`. A fork has at most one leaf.
  private double[] expected(int cell, float[] leafValues, int length) {
    if (leaves[cell] == NO_LEAF) {
      return cells[cell];
    }
    Arrays.fill(leafLine, 0, length, leafValues[leaves[cell]]);
    return leafLine;
  }

  /// The line of a split's `τ`, which is `spare` unless it is just the points.
  private double[] chances(TreeChunk.Splits splits, int i, Quadrature rule, double[] spare) {
    if (splits.guard(i) == ALWAYS) {
      return points;
    }
    int length = rule.count * rowCount;
    for (int point = 0; point < rule.count; point++) {
      double chance = rule.chance(point, splits.shares()[i]);
      Arrays.fill(spare, point * rowCount, (point + 1) * rowCount, chance);
    }
    multiply(spare, unpack(splits.guard(i), length, guardAnswers), length);
    return spare;
  }

  private void spread(double[] byPoint, int pointCount, double[] line) {
    for (int point = 0; point < pointCount; point++) {
      Arrays.fill(line, point * rowCount, (point + 1) * rowCount, byPoint[point]);
    }
  }

  /// Fills a line with a question's answers.
  private double[] unpack(int question, int length, double[] line) {
    long bits = answers[question];
    for (int row = 0; row < rowCount; row += Byte.SIZE) {
      System.arraycopy(FLAGS, (int) (bits >>> row & 0xFF) * Byte.SIZE, line, row, Byte.SIZE);
    }
    for (int at = rowCount; at < length; at += rowCount) {
      System.arraycopy(line, 0, line, at, rowCount);
    }
    return line;
  }

  private static void descendFork(
      double[] own,
      double[] chances,
      double[] goesRight,
      double toLeft,
      double toRight,
      double[] left,
      double[] right,
      int length) {
    for (int at = 0; at < length; at++) {
      double known = own[at] * chances[at];
      double unknown = own[at] - known;
      double knownRight = known * goesRight[at];
      left[at] = unknown * toLeft + (known - knownRight);
      right[at] = unknown * toRight + knownRight;
    }
  }

  private static void ascendTwig(
      double[] own,
      double[] chances,
      double[] goesRight,
      double leftGain,
      double rightGain,
      double mean,
      double[] credit,
      int length) {
    for (int at = 0; at < length; at++) {
      double gain = PointLoops.choose(leftGain, rightGain, goesRight[at]);
      double sum = credit[at] + gain * own[at];
      own[at] = gain * chances[at] + mean;
      credit[at] = sum;
    }
  }

  private static void ascendFork(
      double[] own,
      double[] chances,
      double[] goesRight,
      double toLeft,
      double toRight,
      double[] left,
      double[] right,
      double[] credit,
      int length) {
    for (int at = 0; at < length; at++) {
      double mean = left[at] * toLeft + right[at] * toRight;
      double gain = PointLoops.choose(left[at], right[at], goesRight[at]) - mean;
      double sum = credit[at] + gain * own[at];
      own[at] = gain * chances[at] + mean;
      credit[at] = sum;
    }
  }

  private static void scaleBySlopes(double[] own, double[] chances, double[] scales, int length) {
    for (int at = 0; at < length; at++) {
      own[at] *= Quadrature.slope(chances[at], scales[at]);
    }
  }

  private static void multiply(double[] line, double[] factors, int length) {
    for (int at = 0; at < length; at++) {
      line[at] *= factors[at];
    }
  }
}
