package dev.cordwood.kernels.cpu.shap;

import dev.cordwood.kernels.MarginSink;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;

/// SHAP values, one row at a time.
final class RowShapProgram extends ShapProgram {
  private static final Scratch.Slot<RowPass> PASS =
      new Scratch.Slot<>(RowPass.BYTES_PER_CELL, RowPass::new);

  RowShapProgram(ShapForest forest, boolean vectors) {
    super(forest, vectors);
  }

  @Override
  public void margins(Rows rows, int first, int rowCount, MarginSink sink, Scratch scratch) {
    Players players = forest.players;
    RowPass pass = scratch.reserve(PASS, forest.cellCount);
    double[] results = scratch.reserve(RESULTS, forest.outputCount() * (forest.inputCount + 1));
    for (int row = first; row < first + rowCount; row++) {
      double[] answers = forest.questions.askRow(rows, row, scratch);
      for (int output = 0; output < forest.outputCount(); output++) {
        pass.start(answers, players.count(), vectors);
        forest.visit(output, pass);
        int start = startValues(output, results);
        for (int player = 0; player < players.count(); player++) {
          players.share(player, pass.value(player), results, start, 1);
        }
      }
      pass.release();
      sink.margins(row, results);
    }
  }
}
