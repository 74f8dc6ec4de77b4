package dev.cordwood.table;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/// The fields of one read, arranged by the column that feeds them.
final class Selection {
  /// A field and its place among a batch's numbers or texts.
  record Target(Field field, int slot) {}

  private static final Target[] NONE = {};

  final int numberCount;
  final int textCount;

  /// Whether rows are passed on as soon as they have arrived, with the faults of bad ones.
  final boolean isLive;

  final MissingWords missing;

  private final Target[][] byColumn;

  Selection(List<Field> fields, int columnCount) {
    this(fields, columnCount, false, MissingWords.USUAL);
  }

  Selection(List<Field> fields, int columnCount, boolean isLive, MissingWords missing) {
    this.missing = missing;
    this.isLive = isLive;
    byColumn = new Target[columnCount][];
    Arrays.fill(byColumn, NONE);
    int numbers = 0;
    int texts = 0;
    for (Field field : fields) {
      Target[] earlier = byColumn[Objects.checkIndex(field.column, columnCount)];
      byColumn[field.column] = Arrays.copyOf(earlier, earlier.length + 1);
      byColumn[field.column][earlier.length] =
          new Target(field, field.kind == Field.Kind.TEXT ? texts++ : numbers++);
    }
    numberCount = numbers;
    textCount = texts;
  }

  boolean reads(int column, Field.Kind kind) {
    return Arrays.stream(targets(column)).anyMatch(target -> target.field().kind == kind);
  }

  Target[] targets(int column) {
    return column < byColumn.length ? byColumn[column] : NONE;
  }
}
