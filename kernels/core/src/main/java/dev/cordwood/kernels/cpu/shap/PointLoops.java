package dev.cordwood.kernels.cpu.shap;

import static dev.cordwood.kernels.cpu.shap.Quadrature.MAX_POINTS;
import static dev.cordwood.kernels.cpu.shap.Questions.ALWAYS;

/// The [RowPass]'s scalar code, for one point. It is the plainest statement of the [ShapKernel]'s
/// arithmetic, which every other [Pass] repeats.
///
/// An answer is 1 or 0, so multiplying by it chooses a side exactly and without a branch.
final class PointLoops {
  private PointLoops() {}

  static void descendForks(
      TreeChunk chunk, Quadrature rule, int point, double[] answers, double[] cells) {
    TreeChunk.Splits forks = chunk.forks();
    double[] fractions = chunk.fractions();
    int children = chunk.firstCell() * MAX_POINTS + point;
    double t = rule.points[point];
    for (int i = 0; i < forks.count(); i++) {
      double product = cells[forks.cell(i) * MAX_POINTS + point];
      double goesRight = answers[forks.question(i)];
      double chance = forks.guard(i) == ALWAYS ? t : chance(forks, i, rule, point, answers);
      double known = product * chance;
      double unknown = product - known;
      double knownRight = known * goesRight;
      double left = unknown * fractions[2 * i] + (known - knownRight);
      double right = unknown * fractions[2 * i + 1] + knownRight;
      cells[children + 2 * MAX_POINTS * i] = left;
      cells[children + 2 * MAX_POINTS * i + MAX_POINTS] = right;
    }
  }

  static void fillLeaves(int[] leafCells, float[] values, int point, double[] cells) {
    for (int i = 0; i < leafCells.length; i++) {
      cells[leafCells[i] * MAX_POINTS + point] = values[i];
    }
  }

  static void ascendTwigs(
      TreeChunk.Splits twigs,
      double[] values,
      Quadrature rule,
      int point,
      double[] answers,
      double[] cells) {
    double t = rule.points[point];
    for (int i = 0; i < twigs.count(); i++) {
      int own = twigs.cell(i) * MAX_POINTS + point;
      int player = twigs.player(i) * MAX_POINTS + point;
      double gain = choose(values[3 * i], values[3 * i + 1], answers[twigs.question(i)]);
      double mean = values[3 * i + 2];
      double product = cells[own];
      double chance = t;
      if (twigs.guard(i) != ALWAYS) {
        chance = chance(twigs, i, rule, point, answers);
        product *= Quadrature.slope(chance, rule.scales[point]);
      }
      cells[own] = gain * chance + mean;
      cells[player] += gain * product;
    }
  }

  static void ascendForks(
      TreeChunk chunk, Quadrature rule, int point, double[] answers, double[] cells) {
    TreeChunk.Splits forks = chunk.forks();
    double[] fractions = chunk.fractions();
    int children = chunk.firstCell() * MAX_POINTS + point;
    double t = rule.points[point];
    for (int i = forks.count() - 1; i >= 0; i--) {
      int own = forks.cell(i) * MAX_POINTS + point;
      int player = forks.player(i) * MAX_POINTS + point;
      double left = cells[children + 2 * MAX_POINTS * i];
      double right = cells[children + 2 * MAX_POINTS * i + MAX_POINTS];
      double mean = left * fractions[2 * i] + right * fractions[2 * i + 1];
      double gain = choose(left, right, answers[forks.question(i)]) - mean;
      double product = cells[own];
      double chance = t;
      if (forks.guard(i) != ALWAYS) {
        chance = chance(forks, i, rule, point, answers);
        product *= Quadrature.slope(chance, rule.scales[point]);
      }
      cells[own] = gain * chance + mean;
      cells[player] += gain * product;
    }
  }

  /// A split's `τ`.
  static double chance(
      TreeChunk.Splits splits, int i, Quadrature rule, int point, double[] answers) {
    return rule.chance(point, splits.shares()[i]) * answers[splits.guard(i)];
  }

  static double choose(double left, double right, double goesRight) {
    return left * (1 - goesRight) + right * goesRight;
  }
}
