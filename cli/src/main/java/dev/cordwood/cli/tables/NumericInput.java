package dev.cordwood.cli.tables;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.data.TableSource;
import dev.cordwood.table.Table;
import dev.cordwood.trainer.Schema;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Mixin;

/// The options of a command that reads a table of numbers once.
public final class NumericInput {
  @Mixin private IgnoredColumns ignored;

  @Mixin private TableInput input;

  public Table open(Path data, NumericColumns numeric, Streams streams) {
    return openDense(numeric.in(input.source(data, streams)));
  }

  /// For a fitted model, whose names help to find the header.
  public Table open(Path data, Schema schema, Streams streams) {
    return openDense(
        input.source(data, streams).with(options -> options.expectNames(schema.featureNames())));
  }

  public List<Integer> ignoredColumns(Table table) {
    return ignored.in(table);
  }

  private static Table openDense(TableSource source) {
    // Any width lets a LibSVM file open, to be refused in the command's own words.
    Table table = source.with(options -> options.sparse(1, Double.NaN)).open();
    if (table.isSparse()) {
      table.close();
      throw Failure.badInput(
          source.name() + " is LibSVM; this command needs a table with every cell in it");
    }
    return table;
  }
}
