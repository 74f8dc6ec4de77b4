package dev.cordwood.table.read;

import dev.cordwood.table.Field;
import dev.cordwood.table.RowBatch;
import dev.cordwood.table.Table;
import dev.cordwood.table.TableOptions;
import dev.cordwood.table.TableWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.invoke.MethodHandles;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// Leads from the public types to what stands behind them, for Cordwood's other modules.
public abstract class TableAccess {
  private static volatile @Nullable TableAccess installed;

  protected TableAccess() {}

  /// Called once, by [Field].
  public static void install(TableAccess access) {
    installed = access;
  }

  public static TableAccess get() {
    if (installed == null) {
      try {
        MethodHandles.lookup().ensureInitialized(Field.class);
      } catch (IllegalAccessException impossible) {
        throw new AssertionError(impossible);
      }
    }
    return Objects.requireNonNull(installed);
  }

  protected abstract OpenTable behind(Table table);

  protected abstract CellBatch behind(RowBatch batch);

  protected abstract ReadSettings behind(TableOptions options);

  protected abstract TableOptions changed(TableOptions options, Consumer<ReadSettings> change);

  protected abstract Field fieldOf(ColumnRead read);

  /// Opens a copy of a table under the name of its original.
  public abstract Table open(Path file, String name, TableOptions options);

  /// Starts a Parquet file whose first text columns are the `kept` ones of a table, which it is
  /// given as `KeptCells`.
  public abstract TableWriter parquetWriter(
      OutputStream out,
      Table table,
      List<Integer> kept,
      List<String> textNames,
      List<String> numberNames,
      boolean keepsTypes)
      throws IOException;

  /// Likewise, a UTF-8 file with one JSON object on each line. NaN is null.
  public abstract TableWriter jsonLinesWriter(
      OutputStream out,
      Table table,
      List<Integer> kept,
      List<String> textNames,
      List<String> numberNames);
}
