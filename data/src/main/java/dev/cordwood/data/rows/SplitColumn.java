package dev.cordwood.data.rows;

import dev.cordwood.data.InputException;
import dev.cordwood.data.columns.EngineFormat;
import dev.cordwood.data.columns.NamedColumns;
import dev.cordwood.engine.ValueFormat;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.table.Field;
import dev.cordwood.table.Table;
import dev.cordwood.trainer.SplitStrategy;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/// The column by which rows are divided into holdouts and folds.
///
/// @param name its name, or its number from 1
/// @param isTime whether it holds times rather than groups
public record SplitColumn(String name, boolean isTime) {
  private static final int BATCH_ROWS = 4096;

  /// Reads it, for the table's rows that are `kept`.
  SplitStrategy read(
      RereadableTable data, Map<Integer, ValueFormat> formats, int[] kept, int threads) {
    try (Table table = data.open()) {
      int column = NamedColumns.find(table, name);
      return isTime
          ? SplitStrategy.byTime(
              times(table, EngineFormat.field(column, formats.get(column)), kept, threads))
          : SplitStrategy.byGroup(groups(table, column, kept, threads));
    }
  }

  private double[] times(Table table, Field field, int[] kept, int threads) {
    DoubleStream.Builder cells = DoubleStream.builder();
    table.read(
        List.of(field),
        BATCH_ROWS,
        threads,
        batch -> Arrays.stream(batch.values(), 0, batch.rowCount()),
        times -> times.forEach(cells));
    double[] all = cells.build().toArray();
    for (int row : kept) {
      if (Double.isNaN(all[row])) {
        throw new InputException(
            "%s, data row %d: the time in %s is missing; mend or drop that row"
                .formatted(table.name(), row + 1, Refusal.quote(name)));
      }
    }
    return Arrays.stream(kept).mapToDouble(row -> all[row]).toArray();
  }

  /// A row without a group is a group of its own.
  private static int[] groups(Table table, int column, int[] kept, int threads) {
    Map<String, Integer> known = new HashMap<>();
    IntStream.Builder cells = IntStream.builder();
    table.read(
        List.of(Field.text(column)),
        BATCH_ROWS,
        threads,
        batch -> IntStream.range(0, batch.rowCount()).mapToObj(row -> batch.label(row, 0)).toList(),
        labels ->
            labels.forEach(
                label ->
                    cells.add(
                        label.isEmpty() ? -1 : known.computeIfAbsent(label, key -> known.size()))));
    int[] all = cells.build().toArray();
    return Arrays.stream(kept).map(row -> all[row] < 0 ? ~row : all[row]).toArray();
  }
}
