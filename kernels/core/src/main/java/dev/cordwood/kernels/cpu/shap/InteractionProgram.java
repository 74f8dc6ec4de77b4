package dev.cordwood.kernels.cpu.shap;

import dev.cordwood.kernels.MarginSink;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import java.util.Arrays;

/// SHAP interaction values, one row at a time. A pair's index is divided evenly between its two
/// places in the matrix, and the diagonal makes each row of it add up to the column's SHAP value.
final class InteractionProgram extends ShapProgram {
  /// Bounds the pairs at 128 MiB.
  private static final int MAX_PLAYERS = 1 << 12;

  private static final Scratch.Slot<InteractionPass> PASS =
      new Scratch.Slot<>(InteractionPass.BYTES_PER_CELL, InteractionPass::new);
  private static final Scratch.Slot<double[]> PAIRS =
      new Scratch.Slot<>(Double.BYTES, double[]::new);

  private final int side;
  private final int resultCount;

  InteractionProgram(ShapForest forest, boolean vectors) {
    super(forest, vectors);
    if (forest.players.count() > MAX_PLAYERS) {
      throw new IllegalArgumentException(
          "SHAP interactions take up to %d features and combinations of them, and the trees use %d"
              .formatted(MAX_PLAYERS, forest.players.count()));
    }
    this.side = forest.inputCount + 1;
    this.resultCount = Math.toIntExact((long) side * side * forest.outputCount());
  }

  @Override
  public void margins(Rows rows, int first, int rowCount, MarginSink sink, Scratch scratch) {
    Players players = forest.players;
    InteractionPass pass = scratch.reserve(PASS, forest.cellCount);
    double[] pairs = scratch.reserve(PAIRS, players.count() * players.count());
    double[] results = scratch.reserve(RESULTS, resultCount);
    for (int row = first; row < first + rowCount; row++) {
      double[] answers = forest.questions.askRow(rows, row, scratch);
      Arrays.fill(results, 0, resultCount, 0);
      for (int output = 0; output < forest.outputCount(); output++) {
        pass.start(answers, players.count(), vectors, pairs);
        forest.visit(output, pass);
        int start = output * side * side;
        for (int player = 0; player < players.count(); player++) {
          players.share(player, pass.values.value(player), results, start, side + 1);
        }
        movePairsOffDiagonal(pairs, results, start);
        results[start + side * side - 1] = forest.biases[output];
      }
      pass.release();
      sink.margins(row, results);
    }
  }

  private void movePairsOffDiagonal(double[] pairs, double[] results, int start) {
    int count = forest.players.count();
    for (int a = 0; a < count; a++) {
      for (int b = 0; b < a; b++) {
        double index = pairs[a * count + b] + pairs[b * count + a];
        if (index != 0) {
          move(index / 2, forest.players.sources(a), forest.players.sources(b), results, start);
        }
      }
    }
  }

  private void move(double value, int[] columns, int[] others, double[] results, int start) {
    double part = value / (columns.length * others.length);
    for (int column : columns) {
      for (int other : others) {
        if (column != other) {
          results[start + column * side + other] += part;
          results[start + other * side + column] += part;
          results[start + column * side + column] -= part;
          results[start + other * side + other] -= part;
        }
      }
    }
  }
}
