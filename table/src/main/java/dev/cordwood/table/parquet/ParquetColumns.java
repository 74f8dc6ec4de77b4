package dev.cordwood.table.parquet;

import dev.cordwood.table.cells.Words;
import dev.cordwood.table.parquet.format.Footer;
import dev.cordwood.table.parquet.format.ParquetFault;
import dev.cordwood.table.parquet.format.RowGroup;
import dev.cordwood.table.parquet.format.SchemaNode;
import dev.cordwood.table.parquet.pages.DecodeBuffers;
import dev.cordwood.table.parquet.pages.LeafBuffers;
import dev.cordwood.table.read.NestedNames;
import dev.cordwood.table.read.ReadSettings;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// A file's columns. The top-level fields come first, and so keep their numbers. After them are the
/// members of the nested ones: a struct's fields as `a.b`, and a list's elements as `a[0]`.
final class ParquetColumns {
  /// Each element costs a name, even in a job that does not use its list.
  private static final int MAX_ELEMENTS = 100_000;

  /// One column.
  static final class Column {
    final String name;

    /// For an element, a leaf of its type that stands alone.
    final SchemaNode field;

    final Nesting nesting;
    final boolean isElement;
    final List<Integer> members = new ArrayList<>(0);

    /// Why a nested column has no members, as the rest of a sentence about it.
    private String obstacle = "";

    private Column(String name, SchemaNode field, boolean isElement) {
      this.name = name;
      this.field = field;
      this.nesting = Nesting.of(field);
      this.isElement = isElement;
    }
  }

  private final Footer footer;
  private final List<String> expectedNames;
  private final List<Column> withoutElements = new ArrayList<>();
  private final List<Column> columns = new ArrayList<>();
  private final List<String> names = new ArrayList<>();
  private @Nullable RowGroup firstGroup;

  /// A list is as wide as its first that has elements. If it has none, the expected names say.
  ParquetColumns(Footer footer, ReadSettings settings) {
    this.footer = footer;
    this.expectedNames = settings.expectedNames;
    for (SchemaNode field : footer.root().children()) {
      add(new Column(field.name(), field, false));
    }
    // The list grows, since a struct may hold nested fields of its own.
    for (int column = 0; column < columns.size(); column++) {
      addMembers(columns.get(column));
    }
    firstGroup = null;
    presumeFeatures(settings.sparseWidth);
  }

  /// The lists that have no elements in any row, and so do not show their width.
  List<String> namesWithoutShape() {
    return withoutElements.stream().map(list -> list.name).toList();
  }

  List<String> names() {
    return names;
  }

  Column get(int column) {
    return columns.get(column);
  }

  /// Why a nested column is no single value, as the rest of a sentence about it.
  String whyNested(int column) {
    Column outer = get(column);
    return outer.members.isEmpty()
        ? outer.obstacle
        : "is nested; name one of its values, such as "
            + Words.quote(names.get(outer.members.getFirst()));
  }

  private int add(Column column) {
    columns.add(column);
    names.add(column.name);
    return columns.size() - 1;
  }

  private void addMembers(Column outer) {
    switch (outer.nesting) {
      case FLAT -> {}
      case STRUCT -> {
        for (SchemaNode field : outer.field.children()) {
          outer.members.add(add(new Column(outer.name + "." + field.name(), field, false)));
        }
      }
      case LIST, VECTOR -> addElements(outer);
      case OTHER ->
          outer.obstacle = "is nested too deeply: it is a map, or a list of lists or structs";
    }
  }

  private void addElements(Column list) {
    int width;
    try {
      width = findWidth(list);
    } catch (ParquetFault fault) {
      list.obstacle = "cannot be read as Parquet: " + fault.getMessage();
      return;
    }
    if (width == 0) {
      withoutElements.add(list);
      width = NestedNames.width(list.name, expectedNames);
    }
    setWidth(list, width);
  }

  /// A list that is null throughout holds a model's features only if nothing else can. A count of 1
  /// is what a job gives that does not know one.
  private void presumeFeatures(int featureCount) {
    long others = columns.stream().filter(column -> column.nesting == Nesting.FLAT).count();
    for (Column list : withoutElements) {
      if (featureCount > Math.max(others, 1) && list.members.isEmpty()) {
        setWidth(list, featureCount);
      }
    }
  }

  private void setWidth(Column list, int width) {
    if (width == 0 || width > MAX_ELEMENTS) {
      list.obstacle =
          width == 0
              ? "is a list, and has no elements in any row"
              : "is a list of %d elements, and the limit is %d".formatted(width, MAX_ELEMENTS);
      return;
    }
    SchemaNode element = list.field.leaves().getLast().alone();
    for (int i = 0; i < width; i++) {
      list.members.add(add(new Column(list.name + "[" + i + "]", element, true)));
    }
  }

  private int findWidth(Column list) {
    DecodeBuffers scratch = new DecodeBuffers(new LeafBuffers());
    for (int index = 0; index < footer.groupCount(); index++) {
      if (footer.rowCount(index) > 0) {
        RowGroup group = groupAt(index);
        ElementRows rows = ElementRows.of(list, group);
        for (long row = 0; row < group.rowCount(); row++) {
          rows.read(1, scratch);
          int length = rows.nextLength();
          if (length > 0) {
            return length;
          }
        }
      }
    }
    return 0;
  }

  /// Most lists show their width in the first group, whose description is costly in a wide file.
  private RowGroup groupAt(int index) {
    if (index > 0) {
      return footer.group(index);
    }
    firstGroup = firstGroup == null ? footer.group(0) : firstGroup;
    return firstGroup;
  }
}
