package dev.cordwood.kernels.cpu.shap;

import dev.cordwood.kernels.MarginSink;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.program.Program;

/// SHAP values, for several rows at a time. Rows that would fill too little of a [BlockPass] go to
/// another program.
final class BlockShapProgram extends ShapProgram {
  /// Bounds a call's pass, and again its values.
  private static final long MAX_SCRATCH_BYTES = 32 << 20;

  private static final Scratch.Slot<BlockPass> LINES =
      new Scratch.Slot<>(LinePass.BYTES_PER_CELL, LinePass::new);

  @SuppressWarnings("UnnecessaryLambda") // A method reference would load the Vector API.
  private static final Scratch.Slot<BlockPass> LANES =
      new Scratch.Slot<>(LanePass.BYTES_PER_NUMBER, size -> new LanePass(size));

  /// The players' values, by row and output, until a row has them for all outputs.
  private static final Scratch.Slot<double[]> VALUES =
      new Scratch.Slot<>(Double.BYTES, double[]::new);

  private final Program forRows;

  /// The most rows in a pass.
  private final int capacity;

  private final int minRows;

  BlockShapProgram(ShapForest forest, boolean vectors, Program forRows) {
    super(forest, vectors);
    this.forRows = forRows;
    this.capacity = capacity(forest, vectors);
    this.minRows = forest.minBlockRows(vectors);
  }

  private static int capacity(ShapForest forest, boolean vectors) {
    long cells = Math.max(1, forest.cellCount);
    long inPass =
        vectors
            ? MAX_SCRATCH_BYTES
                / (cells * LanePass.BYTES_PER_NUMBER)
                / LanePass.LANES
                * LanePass.LANES
            : cells * LinePass.BYTES_PER_CELL <= MAX_SCRATCH_BYTES ? BlockPass.MAX_ROWS : 0;
    long values = Math.max(1, (long) forest.outputCount() * forest.players.count());
    return (int)
        Math.min(BlockPass.MAX_ROWS, Math.min(inPass, MAX_SCRATCH_BYTES / (values * Double.BYTES)));
  }

  @Override
  public void margins(Rows rows, int first, int rowCount, MarginSink sink, Scratch scratch) {
    int end = first + rowCount;
    int row = first;
    while (Math.min(capacity, end - row) >= minRows) {
      int count = Math.min(capacity, end - row);
      write(explain(rows, row, count, scratch), row, count, sink, scratch);
      row += count;
    }
    if (row < end) {
      forRows.margins(rows, row, end - row, sink, scratch);
    }
  }

  private double[] explain(Rows rows, int first, int count, Scratch scratch) {
    int outputs = forest.outputCount();
    int players = forest.players.count();
    BlockPass pass =
        vectors
            ? scratch.reserve(LANES, forest.cellCount * LanePass.padded(count))
            : scratch.reserve(LINES, forest.cellCount);
    double[] values = scratch.reserve(VALUES, count * outputs * players);
    long[] answers = forest.questions.askRows(rows, first, count, vectors, scratch);
    for (int output = 0; output < outputs; output++) {
      pass.start(answers, count, players);
      forest.visit(output, pass);
      for (int player = 0; player < players; player++) {
        for (int row = 0; row < count; row++) {
          values[(row * outputs + output) * players + player] = pass.value(player, row);
        }
      }
    }
    pass.release();
    return values;
  }

  private void write(double[] values, int first, int count, MarginSink sink, Scratch scratch) {
    double[] results = scratch.reserve(RESULTS, forest.outputCount() * (forest.inputCount + 1));
    int at = 0;
    for (int row = first; row < first + count; row++) {
      for (int output = 0; output < forest.outputCount(); output++) {
        int start = startValues(output, results);
        for (int player = 0; player < forest.players.count(); player++) {
          forest.players.share(player, values[at++], results, start, 1);
        }
      }
      sink.margins(row, results);
    }
  }
}
