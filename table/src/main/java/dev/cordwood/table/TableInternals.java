package dev.cordwood.table;

import dev.cordwood.table.read.CellBatch;
import dev.cordwood.table.read.ColumnRead;
import dev.cordwood.table.read.OpenTable;
import dev.cordwood.table.read.ReadSettings;
import dev.cordwood.table.read.TableAccess;
import dev.cordwood.table.write.CellColumn;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/// The [TableAccess] of this package's private parts.
final class TableInternals extends TableAccess {
  @Override
  protected OpenTable behind(Table table) {
    return table.content;
  }

  @Override
  protected CellBatch behind(RowBatch batch) {
    return batch.cells;
  }

  @Override
  protected ReadSettings behind(TableOptions options) {
    return options.settings;
  }

  @Override
  protected TableOptions changed(TableOptions options, Consumer<ReadSettings> change) {
    return options.with(change);
  }

  @Override
  protected Field fieldOf(ColumnRead read) {
    return new Field(read);
  }

  @Override
  public Table open(Path file, String name, TableOptions options) {
    return Table.open(file, name, options);
  }

  @Override
  public TableWriter parquetWriter(
      OutputStream out,
      Table table,
      List<Integer> kept,
      List<String> textNames,
      List<String> numberNames,
      boolean keepsTypes)
      throws IOException {
    return new ParquetWriter(
        out, CellColumn.keeping(table, kept, textNames, keepsTypes), numberNames);
  }

  @Override
  public TableWriter jsonLinesWriter(
      OutputStream out,
      Table table,
      List<Integer> kept,
      List<String> textNames,
      List<String> numberNames) {
    return new JsonLinesWriter(out, CellColumn.keeping(table, kept, textNames, false), numberNames);
  }
}
