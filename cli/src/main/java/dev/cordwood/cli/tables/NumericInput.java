package dev.cordwood.cli.tables;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.table.Table;
import dev.cordwood.table.TableOptions;
import dev.cordwood.trainer.Schema;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Mixin;

/// The options of a command that reads a table of numbers once.
public final class NumericInput {
  @Mixin private IgnoredColumns ignored;

  @Mixin private TableInput input;

  /// A fitted model's columns. Without names to go by, `kept` ones are among them only if needed.
  public static NumericRows match(
      Schema schema, Table table, String tableName, List<Integer> ignored, List<Integer> kept) {
    Set<Integer> taken = new HashSet<>(ignored);
    if (table.isSparse()) {
      taken.add(table.columnCount() - 1);
    }
    if (table.columnCount() - taken.size() > schema.featureCount()) {
      taken.addAll(kept);
    }
    return NumericRows.matching(schema, taken, table, tableName);
  }

  public Table open(Path data, Streams streams) {
    return open(data, input.options(), streams);
  }

  /// For a fitted model, whose names help to find the header.
  public Table open(Path data, Schema schema, Streams streams) {
    return open(data, input.options().expectNames(schema.featureNames()), streams);
  }

  public List<Integer> ignoredColumns(Table table) {
    return ignored.in(table);
  }

  private static Table open(Path data, TableOptions given, Streams streams) {
    // Any width lets a LibSVM file open, to be refused in the command's own words.
    TableOptions options = given.sparse(1, Double.NaN);
    String name = TableInput.nameOf(data);
    Table table = TableInput.open(data, options, streams);
    if (table.isSparse()) {
      table.close();
      throw Failure.badInput(name + " is LibSVM; this command needs a table with every cell in it");
    }
    return table;
  }
}
