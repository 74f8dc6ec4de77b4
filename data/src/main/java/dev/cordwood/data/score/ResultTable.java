package dev.cordwood.data.score;

import dev.cordwood.data.columns.NamedColumns;
import dev.cordwood.data.support.OutputFailure;
import dev.cordwood.table.Field;
import dev.cordwood.table.RowBatch;
import dev.cordwood.table.Table;
import dev.cordwood.table.TableWriter;
import dev.cordwood.table.read.CellBatch;
import dev.cordwood.table.read.TableAccess;
import dev.cordwood.table.write.KeptCells;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// A table of results that is being written: the kept columns of the input, then results that are
/// text, and then those that are numbers. Its methods throw [OutputFailure].
public final class ResultTable {
  /// The results of a batch.
  ///
  /// @param label each row's text, if there is such a column
  /// @param numbers row-major
  /// @param whenWritten runs on the caller's thread, in the table's order
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Results(
      IntFunction<@Nullable String> label, float[] numbers, Runnable whenWritten) {}

  private record Encoded(TableWriter.Part part, Runnable whenWritten) {}

  private final Table table;
  private final List<Integer> kept;
  private final OutputStream out;
  private final TableWriter writer;

  /// Writes the header.
  public ResultTable(
      Table table,
      ResultLayout layout,
      List<String> textResults,
      List<String> numberResults,
      OutputStream out) {
    this.table = table;
    this.out = out;
    this.kept = layout.keptColumns(table);
    Set<String> taken = new HashSet<>(textResults);
    taken.addAll(numberResults);
    List<String> textNames = new ArrayList<>();
    for (int column : kept) {
      String name = nameOf(table, column);
      // A kept column may well be called label or prediction.
      while (!taken.add(name)) {
        name = "input_" + name;
      }
      textNames.add(name);
    }
    textNames.addAll(textResults);
    try {
      this.writer =
          switch (layout.format()) {
            case CSV -> TableWriter.csv(out, textNames, numberResults);
            case PARQUET ->
                TableAccess.get()
                    .parquetWriter(out, table, kept, textNames, numberResults, layout.keepsTypes());
            case JSONL ->
                TableAccess.get().jsonLinesWriter(out, table, kept, textNames, numberResults);
          };
    } catch (IOException failure) {
      throw new OutputFailure(failure);
    }
  }

  /// Streams the whole input through `work`, and finishes. Each thread parses, works on and encodes
  /// a batch of its own. `fields` are those that `work` needs, and hold no text.
  public void writeAll(
      List<Field> fields, int batchRows, int threads, Function<RowBatch, Results> work) {
    writeAll(fields, false, batchRows, threads, work);
  }

  /// With `sparse`, the batches also have the entries of a LibSVM table.
  void writeAll(
      List<Field> fields,
      boolean sparse,
      int batchRows,
      int threads,
      Function<RowBatch, Results> work) {
    List<Field> all = Stream.concat(fields.stream(), kept.stream().map(Field::text)).toList();
    Function<RowBatch, Encoded> encoding = batch -> encode(batch, work.apply(batch));
    Consumer<Encoded> writing =
        encoded -> {
          OutputFailure.during(() -> writer.write(encoded.part()));
          encoded.whenWritten().run();
        };
    if (sparse) {
      table.readSparse(all, batchRows, threads, encoding, writing);
    } else {
      table.read(all, batchRows, threads, encoding, writing);
    }
    finish();
  }

  /// Appends rows that the caller has read itself. `texts` starts with the kept cells.
  public void write(int rowCount, TableWriter.Texts texts, float[] numbers) {
    OutputFailure.during(() -> writer.write(writer.encode(rowCount, texts, numbers)));
  }

  public void finish() {
    OutputFailure.during(writer::finish);
    OutputFailure.during(out::flush);
  }

  private Encoded encode(RowBatch batch, Results results) {
    KeptCells texts =
        new KeptCells(CellBatch.of(batch), (row, unused) -> results.label().apply(row));
    return new Encoded(
        writer.encode(batch.rowCount(), texts, results.numbers()), results.whenWritten());
  }

  private static String nameOf(Table table, int column) {
    if (table.isSparse() && column == table.columnCount() - 1) {
      return NamedColumns.SPARSE_LABEL;
    }
    if (table.isSparse() && column == table.sparseQueryColumn()) {
      return NamedColumns.SPARSE_QUERY;
    }
    boolean named = !table.columnNames().isEmpty() && !table.columnNames().get(column).isEmpty();
    return named ? table.columnNames().get(column) : "column_" + (column + 1);
  }
}
