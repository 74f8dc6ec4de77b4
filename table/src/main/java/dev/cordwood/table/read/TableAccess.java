package dev.cordwood.table.read;

import dev.cordwood.table.Field;
import dev.cordwood.table.Table;
import dev.cordwood.table.TableOptions;
import dev.cordwood.table.cells.CellFormat;
import dev.cordwood.table.cells.NumberParser;
import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// Lets Cordwood's other modules give a table its [CellFormat]s.
public abstract class TableAccess {
  private static volatile @Nullable TableAccess installed;

  protected TableAccess() {}

  /// Called once, by [Field].
  public static void install(TableAccess access) {
    installed = access;
  }

  public static TableAccess get() {
    try {
      MethodHandles.lookup().ensureInitialized(Field.class);
    } catch (IllegalAccessException impossible) {
      throw new AssertionError(impossible);
    }
    return Objects.requireNonNull(installed);
  }

  /// Options under which every field of numbers also reads such cells, with a warning.
  public abstract TableOptions withFormat(TableOptions options, CellFormat format);

  /// A field of numbers that are known to be written so, and need no warning.
  public abstract Field formatted(int column, CellFormat format);

  /// A field of numbers that refuses such cells, unless [TableOptions#numeric] names its column.
  public abstract Field plainNumber(int column);

  /// How a table spells its numbers, as its options and these fields show.
  public abstract NumberParser parserOf(Table table, List<Field> numbers);

  /// The columns that [TableOptions#numeric] names.
  public abstract Set<Integer> numericColumns(Table table);
}
