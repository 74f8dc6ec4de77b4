package dev.cordwood.table.parquet;

import dev.cordwood.table.cells.JsonLiterals;
import dev.cordwood.table.parquet.format.ParquetFault;
import dev.cordwood.table.parquet.format.SchemaNode;
import dev.cordwood.table.parquet.format.ValueType;
import dev.cordwood.table.parquet.pages.LeafCells;
import dev.cordwood.table.parquet.pages.LeafValues;
import dev.cordwood.table.parquet.pages.ValueText;
import dev.cordwood.table.read.StoredCells;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Some rows of one field, as the entries of its leaves. The text of a nested cell is JSON, in
/// which a map is a list of keys and values.
final class FieldCells implements StoredCells {
  /// Turns a stored value into an object.
  interface Reading {
    Object of(ValueType type, LeafValues values, int index);
  }

  /// Names the file and the column in messages.
  final String place;

  final SchemaNode field;
  final List<LeafCells> leaves;
  private final int rowCount;

  /// For each row and leaf, the index of its first entry and of its first value.
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Starts(int[] entries, int[] values) {}

  private volatile @Nullable Starts starts;

  FieldCells(String place, SchemaNode field, List<LeafCells> leaves, int rowCount) {
    this.place = place;
    this.field = field;
    this.leaves = leaves;
    this.rowCount = rowCount;
  }

  @Override
  public @Nullable String text(int row) {
    LeafCells first = leaves.getFirst();
    int at = row * leaves.size();
    if (!field.isRepeated() && first.definition(starts().entries[at]) < field.definitionLevel()) {
      return null;
    }
    if (field.isFlat()) {
      return ValueText.at(field.type(), first.values, starts().values[at]);
    }
    StringBuilder json = new StringBuilder();
    appendJson(row, json);
    return json.toString();
  }

  @Override
  public void appendJson(int row, StringBuilder json) {
    try {
      append(assemble(row, FieldCells::jsonOf), json);
    } catch (ParquetFault fault) {
      throw fault.in(place + ",");
    }
  }

  /// A row as maps and lists, with each value as `reading` gives it.
  @Nullable Object assemble(int row, Reading reading) {
    return new Assembly(row, reading).field(field);
  }

  private static Object jsonOf(ValueType type, LeafValues values, int index) {
    StringBuilder json = new StringBuilder();
    ValueText.appendJson(type, values, index, json);
    return json;
  }

  private static void append(@Nullable Object assembled, StringBuilder json) {
    String separator = "";
    if (assembled instanceof Map<?, ?> struct) {
      json.append('{');
      for (Map.Entry<?, ?> entry : struct.entrySet()) {
        JsonLiterals.appendString(String.valueOf(entry.getKey()), json.append(separator));
        append(entry.getValue(), json.append(':'));
        separator = ",";
      }
      json.append('}');
    } else if (assembled instanceof List<?> list) {
      json.append('[');
      for (Object element : list) {
        append(element, json.append(separator));
        separator = ",";
      }
      json.append(']');
    } else {
      json.append(assembled);
    }
  }

  private Starts starts() {
    Starts known = starts;
    if (known == null) {
      int width = leaves.size();
      known = new Starts(new int[(rowCount + 1) * width], new int[(rowCount + 1) * width]);
      for (int leaf = 0; leaf < width; leaf++) {
        LeafCells cells = leaves.get(leaf);
        int valueLevel = field.leaves().get(leaf).definitionLevel();
        for (int at = leaf; at < rowCount * width; at += width) {
          int end = cells.rowEnd(known.entries[at]);
          known.entries[at + width] = end;
          known.values[at + width] =
              known.values[at] + cells.countAt(valueLevel, known.entries[at], end);
        }
      }
      starts = known;
    }
    return known;
  }

  /// Puts one row together again from its leaves' levels. A field's first leaf says whether it is
  /// there, and whether its list goes on.
  private final class Assembly {
    private final Reading reading;
    private final int[] entries = new int[leaves.size()];
    private final int[] values = new int[leaves.size()];
    private final int[] ends = new int[leaves.size()];

    Assembly(int row, Reading reading) {
      this.reading = reading;
      int width = leaves.size();
      System.arraycopy(starts().entries, row * width, entries, 0, width);
      System.arraycopy(starts().values, row * width, values, 0, width);
      System.arraycopy(starts().entries, (row + 1) * width, ends, 0, width);
    }

    @Nullable Object field(SchemaNode node) {
      if (node.isRepeated()) {
        return list(node, node);
      }
      if (isPresent(node)) {
        return present(node);
      }
      skip(node);
      return null;
    }

    @SuppressWarnings("ReferenceEquality") // The element may be the repeated field itself.
    private List<@Nullable Object> list(SchemaNode repeated, SchemaNode element) {
      List<@Nullable Object> list = new ArrayList<>();
      int leaf = leafOf(repeated);
      if (!isPresent(repeated)) {
        skip(repeated);
        return list;
      }
      do {
        list.add(element == repeated ? present(element) : field(element));
      } while (entries[leaf] < ends[leaf]
          && leaves.get(leaf).repetition(entries[leaf]) == repeated.repetitionLevel());
      return list;
    }

    private Object present(SchemaNode node) {
      if (node.isLeaf()) {
        int leaf = leafOf(node);
        if (!isPresent(node)) {
          throw disagreement();
        }
        entries[leaf]++;
        return reading.of(node.type(), leaves.get(leaf).values, values[leaf]++);
      }
      if (node.isCollection()) {
        return list(node.children().getFirst(), node.element());
      }
      Map<String, @Nullable Object> struct = new LinkedHashMap<>();
      for (SchemaNode child : node.children()) {
        struct.put(child.name(), field(child));
      }
      return struct;
    }

    private boolean isPresent(SchemaNode node) {
      int leaf = leafOf(node);
      if (entries[leaf] >= ends[leaf]) {
        throw disagreement();
      }
      return leaves.get(leaf).definition(entries[leaf]) >= node.definitionLevel();
    }

    /// What is null or empty has one entry in each of its leaves.
    private void skip(SchemaNode node) {
      for (SchemaNode leaf : node.leaves()) {
        entries[leafOf(leaf)]++;
      }
    }

    private ParquetFault disagreement() {
      return ParquetFault.damaged("its fields disagree about a row");
    }

    private int leafOf(SchemaNode node) {
      return node.leafIndex() - field.leafIndex();
    }
  }
}
