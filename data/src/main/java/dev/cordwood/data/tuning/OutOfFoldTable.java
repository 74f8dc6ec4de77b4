package dev.cordwood.data.tuning;

import dev.cordwood.data.TrainingTable;
import dev.cordwood.data.columns.ResultColumns;
import dev.cordwood.data.score.ResultLayout;
import dev.cordwood.data.score.ResultTable;
import dev.cordwood.table.RowBatch;
import dev.cordwood.table.Table;
import dev.cordwood.trainer.tuning.CrossValidation;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/// Writes a line for each row of a table: its kept columns, its out-of-fold prediction and its
/// fold. A row that was skipped, or is in no fold, has NaN and the fold 0.
public final class OutOfFoldTable {
  private static final int BATCH_ROWS = 4096;

  private final int[] sourceRows;
  private final int[] foldOfRow;
  private final float[] predictions;
  private final int width;
  private int rowsRead;
  private int rowsFound;

  private OutOfFoldTable(int[] sourceRows, CrossValidation result) {
    this.sourceRows = sourceRows;
    this.foldOfRow = result.foldOfRow();
    this.predictions = result.predictions();
    this.width = predictions.length / foldOfRow.length;
  }

  /// Refuses columns to keep that the table lacks, which is best done before training.
  public static void check(TrainingTable data, ResultLayout layout) {
    try (Table table = data.openTable()) {
      List<Integer> unused = layout.keptColumns(table);
    }
  }

  public static void write(
      TrainingTable data, CrossValidation result, ResultLayout layout, OutputStream out) {
    OutOfFoldTable rows = new OutOfFoldTable(data.sourceRows(), result);
    List<String> names = new ArrayList<>(ResultColumns.numbered("prediction", rows.width));
    names.add("fold");
    try (Table table = data.openTable()) {
      new ResultTable(table, layout, List.of(), names, out)
          .writeAll(
              List.of(),
              BATCH_ROWS,
              1,
              batch -> new ResultTable.Results(unused -> "", rows.next(batch), () -> {}));
    }
  }

  /// One thread takes the batches, so they come in order.
  private float[] next(RowBatch batch) {
    float[] numbers = new float[batch.rowCount() * (width + 1)];
    Arrays.fill(numbers, Float.NaN);
    for (int row = 0; row < batch.rowCount(); row++) {
      int fold = 0;
      if (rowsFound < sourceRows.length && sourceRows[rowsFound] == rowsRead + row) {
        System.arraycopy(predictions, rowsFound * width, numbers, row * (width + 1), width);
        fold = foldOfRow[rowsFound++];
      }
      numbers[row * (width + 1) + width] = fold;
    }
    rowsRead += batch.rowCount();
    return numbers;
  }
}
