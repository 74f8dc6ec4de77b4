package dev.cordwood.engine;

import dev.cordwood.engine.scoring.MatrixArrays;
import java.util.Arrays;
import java.util.Objects;

/// A batch of [Row]s, in which the features that all have in common are set once. In ranking those
/// are the query's, and each candidate adds its own.
///
/// ```java
/// NamedRows rows = forest.newRows();
/// rows.clear().shared().set("country", "NZ").set("hour", 21);
/// for (Item item : candidates) {
///   rows.add().set("brand", item.brand()).set("price", item.price());
/// }
/// scorer.predict(rows, scores);
/// ```
///
/// Each row gets exactly the results of a lone row with the same features. It can be reused, by one
/// thread at a time, and allocates only to hold more rows than it ever has.
public final class NamedRows {
  private static final int FIRST_CAPACITY = 16;

  private final RowStage stage;
  private final Row shared;

  /// The first `made` are rows, and the first `rowCount` of those are in use.
  private Row[] rows = {};

  private int made;
  private int rowCount;

  NamedRows(RowStage stage) {
    this.stage = stage;
    this.shared = new Row(stage, null);
  }

  /// Takes all rows away, and clears the shared one. [#add] then hands out the same objects again.
  public NamedRows clear() {
    rowCount = 0;
    shared.clear();
    return this;
  }

  /// The features and the offset of every row that does not set its own. They may be set before or
  /// after rows are added, and their labels are looked up once.
  public Row shared() {
    return shared;
  }

  /// Adds a row that has only the shared features so far.
  ///
  /// @throws IllegalStateException if the rows' values would no longer fit in one array
  public Row add() {
    if (rowCount == made) {
      makeRow();
    }
    return rows[rowCount++].clear();
  }

  /// A row that was added, to change it or to score it alone.
  public Row get(int row) {
    return rows[Objects.checkIndex(row, rowCount)];
  }

  /// The number of rows that were added.
  public int rowCount() {
    return rowCount;
  }

  /// Looks up labels in another forest from now on, those that are set already too.
  void follow(Forest forest) {
    stage.follow(forest);
  }

  /// What the forest's trees read.
  MatrixArrays asMatrix(Forest forest) {
    stage.begin(forest, rows.length);
    for (int row = 0; row < rowCount; row++) {
      stage.put(row, rows[row].cells);
    }
    return stage.finish(forest.outputCount());
  }

  private void makeRow() {
    if (made == rows.length) {
      if (made >= stage.maxRows()) {
        throw stage.tooManyRows();
      }
      rows = Arrays.copyOf(rows, (int) Math.min(stage.maxRows(), made * 3L / 2 + FIRST_CAPACITY));
    }
    rows[made] = new Row(stage, shared);
    made++;
  }
}
