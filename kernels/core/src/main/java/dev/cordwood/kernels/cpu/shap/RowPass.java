package dev.cordwood.kernels.cpu.shap;

import static dev.cordwood.kernels.cpu.shap.Quadrature.MAX_POINTS;

import java.util.Arrays;

/// The [Pass] of one row. It takes the points side by side in a vector, or else one by one.
final class RowPass implements Pass {
  static final int BYTES_PER_CELL = MAX_POINTS * Double.BYTES;

  private static final double[] NO_ANSWERS = {};

  /// Slot `s` of cell `c` is at `c * MAX_POINTS + s`.
  final double[] cells;

  private double[] answers = NO_ANSWERS;
  private boolean vectors;

  RowPass(int cellCount) {
    cells = new double[cellCount * MAX_POINTS];
  }

  /// Starts on an output of the row with these answers to the [Questions].
  void start(double[] answers, int playerCount, boolean vectors) {
    this.answers = answers;
    this.vectors = vectors;
    Arrays.fill(cells, 0, playerCount * MAX_POINTS, 0);
  }

  /// A player's SHAP value, once all chunks have run.
  double value(int player) {
    int at = player * MAX_POINTS;
    return cells[at] + cells[at + 1] + cells[at + 2] + cells[at + 3];
  }

  @Override
  public void release() {
    answers = NO_ANSWERS;
  }

  @Override
  public void descend(TreeChunk chunk, Quadrature rule) {
    for (int root = chunk.firstCell() - chunk.rootCount(); root < chunk.firstCell(); root++) {
      System.arraycopy(rule.weights, 0, cells, root * MAX_POINTS, MAX_POINTS);
    }
    if (vectors) {
      for (int point = 0; point < rule.count; point += VectorPointLoops.LANES) {
        VectorPointLoops.descendForks(chunk, rule, point, answers, cells);
      }
    } else {
      for (int point = 0; point < rule.count; point++) {
        PointLoops.descendForks(chunk, rule, point, answers, cells);
      }
    }
  }

  @Override
  public void ascend(TreeChunk chunk, Quadrature rule, int nth) {
    double[] twigValues = chunk.twigValues()[nth];
    if (vectors) {
      for (int point = 0; point < rule.count; point += VectorPointLoops.LANES) {
        VectorPointLoops.fillLeaves(chunk.leafCells(), chunk.leafValues()[nth], point, cells);
        VectorPointLoops.ascendTwigs(chunk.twigs(), twigValues, rule, point, answers, cells);
        VectorPointLoops.ascendForks(chunk, rule, point, answers, cells);
      }
    } else {
      for (int point = 0; point < rule.count; point++) {
        PointLoops.fillLeaves(chunk.leafCells(), chunk.leafValues()[nth], point, cells);
        PointLoops.ascendTwigs(chunk.twigs(), twigValues, rule, point, answers, cells);
        PointLoops.ascendForks(chunk, rule, point, answers, cells);
      }
    }
  }
}
