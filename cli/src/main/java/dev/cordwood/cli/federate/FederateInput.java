package dev.cordwood.cli.federate;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.NamedColumns;
import dev.cordwood.cli.tables.NumericInput;
import dev.cordwood.cli.tables.NumericRows;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.table.Table;
import dev.cordwood.trainer.Schema;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/// The options by which a client reads its table of features and classes.
final class FederateInput {
  private static final Pattern WHOLE_NUMBER = Pattern.compile("(-?\\d+)[.,]00?");

  /// A client's rows, each with the name of its class.
  @SuppressWarnings("ArrayRecordComponent") // It is only handed on, and never compared.
  record Examples(Schema schema, double[] rows, List<String> classNames) {}

  @Option(
      names = "--target",
      required = true,
      paramLabel = "COLUMN",
      description = "The column of classes, by name or from 1.")
  private String target;

  @Mixin private NumericInput input;

  /// The class that a cell names. Owners' tools differ in whether they write `1` or `1.0`.
  static String className(String cell, String tableName, long rowNumber) {
    if (cell.isEmpty()) {
      throw Failure.badInput(
          "%s, data row %d: the target is missing".formatted(tableName, rowNumber));
    }
    Matcher whole = WHOLE_NUMBER.matcher(cell);
    return whole.matches() ? whole.group(1) : cell;
  }

  /// Takes every column without another job as a feature, unless `agreed` says which.
  Examples read(Path data, @Nullable Schema agreed, Streams streams) {
    String name = TableInput.nameOf(data);
    try (Table table =
        agreed == null ? input.open(data, streams) : input.open(data, agreed, streams)) {
      int column = NamedColumns.find(table, target);
      List<Integer> taken = new ArrayList<>(input.ignoredColumns(table));
      taken.add(column);
      NumericRows features =
          agreed == null
              ? NumericRows.allBut(taken, table, name)
              : NumericRows.matching(agreed, taken, table, name);
      DoubleStream.Builder values = DoubleStream.builder();
      List<String> classNames = new ArrayList<>();
      features.read(
          table,
          name,
          List.of(column),
          streams,
          (row, cells) -> {
            Arrays.stream(row).forEach(values);
            classNames.add(
                className(NumericRows.nameIn(cells.getFirst()), name, classNames.size() + 1L));
          });
      return new Examples(features.schema(), values.build().toArray(), classNames);
    }
  }
}
