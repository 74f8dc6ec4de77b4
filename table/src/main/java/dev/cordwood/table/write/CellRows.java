package dev.cordwood.table.write;

import dev.cordwood.table.TableWriter;
import dev.cordwood.table.read.StoredCells;
import org.jspecify.annotations.Nullable;

/// The cells of the [CellColumn]s in some rows.
public interface CellRows extends TableWriter.Texts {
  /// A column's cells with their type, if they were read with one.
  default @Nullable StoredCells stored(int column) {
    return null;
  }
}
