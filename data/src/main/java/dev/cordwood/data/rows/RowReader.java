package dev.cordwood.data.rows;

import dev.cordwood.table.Field;
import dev.cordwood.table.RowBatch;
import dev.cordwood.table.Table;
import dev.cordwood.table.read.CellBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/// Reads a table's features, and beside them the cells of the columns that have other jobs.
///
/// @param targets one field for each of the `jobs`' targets
/// @param keepsSparse whether a LibSVM table's features stay sparse
record RowReader(
    List<Field> features, List<Field> targets, TargetColumns jobs, boolean keepsSparse) {
  private static final int MAX_BATCH_ROWS = 8192;
  private static final int MAX_BATCH_CELLS = 1 << 18;

  /// A short string, and the reference to it.
  private static final int TEXT_BYTES = 64;

  /// Some rows as they were read, before any is checked.
  ///
  /// @param numbers each row's targets, offsets and weight
  /// @param texts each row's group and era
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Rows(int rowCount, FeatureRows features, double[] numbers, String[] texts) {
    long byteSize() {
      return features.byteSize()
          + (long) Double.BYTES * numbers.length
          + (long) TEXT_BYTES * texts.length;
    }

    int numberCount() {
      return numbers.length / rowCount;
    }
  }

  /// Passes on the rows in order, never none at a time. This is the table's one read.
  void read(Table table, int threads, Consumer<Rows> sink) {
    boolean sparse = keepsSparse && table.isSparse();
    List<Field> fields = new ArrayList<>(sparse ? List.of() : features);
    int denseCount = fields.size();
    fields.addAll(targets);
    for (int column : jobs.offsets()) {
      fields.add(Field.number(column));
    }
    if (jobs.weight() >= 0) {
      fields.add(Field.number(jobs.weight()));
    }
    int numberCount = fields.size();
    for (int column : new int[] {jobs.group(), jobs.era()}) {
      if (column >= 0) {
        fields.add(Field.text(column));
      }
    }
    int[] featureOfColumn = sparse ? featureOfColumn(table) : new int[0];
    Function<RowBatch, Rows> split =
        batch ->
            new Rows(
                batch.rowCount(),
                sparse
                    ? FeatureRows.sparse(batch.entries(), featureOfColumn, features.size())
                    : FeatureRows.dense(slice(batch, numberCount, 0, denseCount), denseCount),
                slice(batch, numberCount, denseCount, numberCount - denseCount),
                texts(batch, fields.size() - numberCount));
    Consumer<Rows> filled =
        rows -> {
          if (rows.rowCount > 0) {
            sink.accept(rows);
          }
        };
    if (sparse) {
      table.readSparse(fields, MAX_BATCH_ROWS, threads, split, filled);
    } else {
      table.read(
          fields,
          Math.clamp(MAX_BATCH_CELLS / fields.size(), 1, MAX_BATCH_ROWS),
          threads,
          split,
          filled);
    }
  }

  private int[] featureOfColumn(Table table) {
    int[] places = new int[table.columnCount()];
    Arrays.fill(places, -1);
    for (int feature = 0; feature < features.size(); feature++) {
      places[features.get(feature).column()] = feature;
    }
    return places;
  }

  /// `count` of each row's `width` numbers, row-major.
  private static double[] slice(RowBatch batch, int width, int first, int count) {
    int rowCount = batch.rowCount();
    double[] slice = new double[rowCount * count];
    if (CellBatch.of(batch).isByColumn()) {
      for (int i = 0; i < count; i++) {
        spread(batch.valuesByColumn(), (first + i) * rowCount, slice, i, count);
      }
    } else {
      double[] values = batch.values();
      for (int row = 0; row < rowCount; row++) {
        System.arraycopy(values, row * width + first, slice, row * count, count);
      }
    }
    return slice;
  }

  private static void spread(double[] columns, int start, double[] rows, int column, int width) {
    for (int from = start, to = column; to < rows.length; from++, to += width) {
      rows[to] = columns[from];
    }
  }

  private static String[] texts(RowBatch batch, int count) {
    String[] texts = new String[batch.rowCount() * count];
    for (int i = 0; i < texts.length; i++) {
      texts[i] = batch.text(i / count, i % count).strip();
    }
    return texts;
  }
}
