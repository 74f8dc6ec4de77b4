package dev.cordwood.table.read;

import dev.cordwood.table.cells.MissingWords;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/// The fields of one read, arranged by the column that feeds them.
public final class Selection {
  /// A field and its place among a batch's numbers or texts.
  public record Target(ColumnRead field, int slot) {}

  private static final Target[] NONE = {};

  final int numberCount;
  final int textCount;

  /// Whether rows are passed on as soon as they have arrived, with the faults of bad ones.
  public final boolean isLive;

  public final MissingWords missing;

  private final Target[][] byColumn;

  /// The fields that are known to hold dates or amounts.
  final List<Target> formatted;

  /// Whether a sparse table's entries are passed on as they are stored. Set before the read starts.
  public boolean keepsEntries;

  public Selection(List<ColumnRead> fields, int columnCount) {
    this(fields, columnCount, false, MissingWords.USUAL);
  }

  public Selection(List<ColumnRead> fields, int columnCount, boolean isLive, MissingWords missing) {
    this.missing = missing;
    this.isLive = isLive;
    byColumn = new Target[columnCount][];
    Arrays.fill(byColumn, NONE);
    formatted = new ArrayList<>();
    int numbers = 0;
    int texts = 0;
    for (ColumnRead field : fields) {
      Target[] earlier = byColumn[Objects.checkIndex(field.column(), columnCount)];
      byColumn[field.column()] = Arrays.copyOf(earlier, earlier.length + 1);
      byColumn[field.column()][earlier.length] =
          new Target(field, field.kind() == ColumnRead.Kind.TEXT ? texts++ : numbers++);
      if (field.format() != null) {
        formatted.add(byColumn[field.column()][earlier.length]);
      }
    }
    numberCount = numbers;
    textCount = texts;
  }

  private Selection(Selection other, Target[][] byColumn) {
    this.missing = other.missing;
    this.isLive = other.isLive;
    this.formatted = other.formatted;
    this.keepsEntries = other.keepsEntries;
    this.numberCount = other.numberCount;
    this.textCount = other.textCount;
    this.byColumn = byColumn;
  }

  /// The same slots, fed by a file that has each column at another place. Where that is negative,
  /// the slots are left for the caller to fill.
  public Selection moved(int[] places, int columnCount) {
    Target[][] moved = new Target[columnCount][];
    Arrays.fill(moved, NONE);
    for (int column = 0; column < places.length; column++) {
      int place = places[column];
      if (place >= 0) {
        moved[place] = targets(column).clone();
        Arrays.setAll(
            moved[place],
            i -> new Target(moved[place][i].field().at(place), moved[place][i].slot()));
      }
    }
    return new Selection(this, moved);
  }

  public boolean reads(int column, ColumnRead.Kind kind) {
    for (Target target : targets(column)) {
      if (target.field().kind() == kind) {
        return true;
      }
    }
    return false;
  }

  public Target[] targets(int column) {
    return column < byColumn.length ? byColumn[column] : NONE;
  }
}
