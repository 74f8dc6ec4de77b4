package dev.cordwood.table.parquet;

import dev.cordwood.table.parquet.format.RowGroup;
import dev.cordwood.table.parquet.pages.DecodeBuffers;
import dev.cordwood.table.parquet.pages.LeafReader;
import dev.cordwood.table.parquet.pages.LeafValues;
import java.util.List;

/// The rows of a list or a vector in one row group.
interface ElementRows {
  /// The length of a row that is null.
  int NO_LIST = -1;

  /// In place of a value's index: an element that is null.
  int NULL = -1;

  /// In place of a value's index: an entry that a sparse vector leaves out. It is 0 for every
  /// model, since Spark stores each row in whichever form is smaller.
  int ABSENT = -2;

  static ElementRows of(ParquetColumns.Column column, RowGroup group) {
    return column.nesting == Nesting.VECTOR
        ? new VectorRows(column.field, group)
        : new ListRows(column.field, group);
  }

  List<LeafReader> readers();

  /// Decodes the next rows, which [#nextLength] then steps through.
  void read(int rowCount, DecodeBuffers scratch);

  /// The values of the rows that were read.
  LeafValues values();

  /// Moves to the next row, and returns its number of elements, or [#NO_LIST].
  int nextLength();

  /// Gives each element of that row its index in [#values], or [#NULL] or [#ABSENT]. The array has
  /// the row's length.
  ///
  /// @throws dev.cordwood.table.cells.BadCell if the row contradicts itself
  void locate(int[] indexes);
}
