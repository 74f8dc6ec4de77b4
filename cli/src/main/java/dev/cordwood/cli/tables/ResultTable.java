package dev.cordwood.cli.tables;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.table.Table;
import dev.cordwood.table.TableWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/// The options that shape the table of results, and the writer that they make.
public final class ResultTable {
  enum Format {
    CSV,
    PARQUET
  }

  @Option(
      names = "-o",
      paramLabel = "FILE",
      description = "Write here instead of to standard output.")
  public @Nullable Path target;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "csv or parquet. Default: parquet when FILE ends in .parquet, else csv.")
  private @Nullable Format format;

  @Option(
      names = "--keep",
      paramLabel = "COLUMNS",
      split = ",",
      description = "Columns of DATA, by name or from 1, to copy in front of the results.")
  private List<String> keep = List.of();

  public List<Integer> keptColumns(Table table) {
    return keep.stream().map(name -> NamedColumns.find(table, name)).distinct().toList();
  }

  /// Where the table goes. When a `summary` takes standard output, it goes to a file or nowhere.
  public Destination openBeside(boolean summary, Streams streams) {
    boolean unwanted = summary && (target == null || Streams.isStandard(target));
    return Destination.open(
        target,
        unwanted
            ? new Streams(
                streams.in(), OutputStream.nullOutputStream(), streams.err(), false, false)
            : streams);
  }

  /// `textResults` and `numberResults` name the columns that follow the `kept` ones.
  public TableWriter start(
      OutputStream out,
      Table table,
      List<Integer> kept,
      List<String> textResults,
      List<String> numberResults)
      throws IOException {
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
    boolean byName =
        target != null && target.toString().toLowerCase(Locale.ROOT).endsWith(".parquet");
    if (format == null ? !byName : format == Format.CSV) {
      return TableWriter.csv(out, textNames, numberResults);
    }
    return TableWriter.parquet(out, table, kept, textNames, numberResults);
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
