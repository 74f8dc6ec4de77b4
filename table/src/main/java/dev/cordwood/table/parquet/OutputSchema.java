package dev.cordwood.table.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.table.TableException;
import dev.cordwood.table.cells.BinaryCells;
import dev.cordwood.table.parquet.format.ArrowSchema;
import dev.cordwood.table.parquet.format.Codec;
import dev.cordwood.table.parquet.format.PhysicalType;
import dev.cordwood.table.parquet.format.SchemaNode;
import dev.cordwood.table.parquet.format.ThriftStruct;
import dev.cordwood.table.parquet.format.ValueType.Meaning;
import dev.cordwood.table.parquet.pages.LeafCells;
import dev.cordwood.table.parquet.pages.PageEncoder;
import dev.cordwood.table.parquet.pages.PageEncoder.Page;
import dev.cordwood.table.read.StoredCells;
import dev.cordwood.table.write.CellColumn;
import dev.cordwood.table.write.CellRows;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The columns of a file that is being written, and how rows become their pages: first the columns
/// of cells, and then those of floats. Threads may share it.
public final class OutputSchema {
  final List<ThriftStruct> elements = new ArrayList<>();
  final SchemaNode root;
  final String arrowSchema;
  final Codec codec = Codec.forWriting();
  private final List<CellColumn> columns;
  private final PageEncoder encoder = new PageEncoder(codec);

  /// What [SchemaNode#describe] says of each column of cells.
  private final List<String> types = new ArrayList<>();

  public OutputSchema(List<CellColumn> columns, List<String> numberNames) {
    this.columns = columns;
    elements.add(SchemaNode.rootElement(columns.size() + numberNames.size()));
    for (CellColumn column : columns) {
      elements.addAll(elementsOf(column));
    }
    for (String name : numberNames) {
      elements.add(SchemaNode.leafElement(name, PhysicalType.FLOAT, false));
    }
    this.root = SchemaNode.tree(elements);
    for (SchemaNode field : root.children().subList(0, columns.size())) {
      types.add(field.describe());
    }
    this.arrowSchema = describeForArrow();
  }

  /// One page for each leaf. `numbers` is row-major.
  public List<Page> encode(int rowCount, CellRows rows, float[] numbers) {
    List<Page> pages = new ArrayList<>();
    for (int column = 0; column < columns.size(); column++) {
      addPages(column, rowCount, rows, pages);
    }
    int width = root.children().size() - columns.size();
    for (int column = 0; column < width; column++) {
      pages.add(encoder.floats(numbers, rowCount, width, column));
    }
    return pages;
  }

  private void addPages(int column, int rowCount, CellRows rows, List<Page> pages) {
    SchemaNode field = root.children().get(column);
    StoredCells stored = rows.stored(column);
    boolean keepsType = columns.get(column).storedType() instanceof StoredField;
    // Text that is not UTF-8 is spelled out, unless it is to stay as it is.
    if (stored instanceof FieldCells cells
        && (keepsType || field.type().meaning() != Meaning.TEXT)
        && cells.field.describe().equals(types.get(column))) {
      int shift = cells.field.definitionLevel() - 1;
      for (int leaf = 0; leaf < field.leaves().size(); leaf++) {
        pages.add(encoder.cells(field.leaves().get(leaf), cells.leaves.get(leaf), shift));
      }
    } else if (keepsType && !mayBeSameIntegers(field, stored)) {
      requireNulls(column, rowCount, rows, stored);
      for (SchemaNode leaf : field.leaves()) {
        pages.add(encoder.cells(leaf, LeafCells.nulls(rowCount), 0));
      }
    } else {
      pages.add(encoder.cells(field, parse(column, rowCount, rows), 0));
    }
  }

  /// A later part may hold a column of 64-bit integers in fewer bits, or as pandas' floats.
  private static boolean mayBeSameIntegers(SchemaNode field, @Nullable StoredCells stored) {
    return field.isFlat()
        && field.type().meaning() == Meaning.INTEGER
        && field.type().physical() == PhysicalType.INT64
        && stored instanceof FieldCells cells
        && cells.field.isFlat()
        && (cells.field.type().meaning() == Meaning.INTEGER || cells.field.type().isFloating());
  }

  /// A part may have another type for a column in which it has no values, as pandas gives it.
  private void requireNulls(int column, int rowCount, CellRows rows, @Nullable StoredCells stored) {
    for (int row = 0; row < rowCount; row++) {
      if (rows.at(row, column) != null) {
        String found =
            stored instanceof FieldCells cells
                ? cells.place + " is " + cells.field.describe()
                : "the column '" + columns.get(column).name() + "' is text in a later part";
        throw new TableException(
            "%s, and is %s in an earlier part, so its type cannot be kept; leave out --keep-types"
                .formatted(found, types.get(column)));
      }
    }
  }

  private LeafCells parse(int column, int rowCount, CellRows rows) {
    CellColumn.Kind kind = columns.get(column).kind();
    LeafCells cells = new LeafCells();
    for (int row = 0; row < rowCount; row++) {
      String cell = rows.at(row, column);
      if (cell == null || (kind == CellColumn.Kind.INTEGER && cell.isEmpty())) {
        cells.addEntry(0);
      } else if (kind == CellColumn.Kind.INTEGER) {
        cells.addEntry(1);
        cells.values.addLong(columns.get(column).integer(cell));
      } else {
        byte[] bytes =
            kind == CellColumn.Kind.BYTES ? BinaryCells.toBytes(cell) : cell.getBytes(UTF_8);
        cells.addEntry(1);
        cells.values.addBytes(bytes, 0, bytes.length);
      }
    }
    return cells;
  }

  private static List<ThriftStruct> elementsOf(CellColumn column) {
    if (column.storedType() instanceof StoredField stored) {
      return stored.field().copyAs(column.name());
    }
    return List.of(
        switch (column.kind()) {
          case TEXT -> SchemaNode.textElement(column.name());
          case INTEGER -> SchemaNode.leafElement(column.name(), PhysicalType.INT64, true);
          case BYTES -> SchemaNode.leafElement(column.name(), PhysicalType.BYTE_ARRAY, true);
        });
  }

  private String describeForArrow() {
    if (columns.stream().noneMatch(column -> column.storedType() instanceof StoredField)) {
      return "";
    }
    ArrowSchema arrow = new ArrowSchema();
    for (int i = 0; i < root.children().size(); i++) {
      if (i < columns.size() && columns.get(i).storedType() instanceof StoredField stored) {
        arrow.addCopy(stored.footer(), stored.arrowPath(), columns.get(i).name());
      } else {
        arrow.addPlain(root.children().get(i));
      }
    }
    return arrow.encode();
  }
}
