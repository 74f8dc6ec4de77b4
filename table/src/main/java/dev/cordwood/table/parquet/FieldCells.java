package dev.cordwood.table.parquet;

import dev.cordwood.table.TableException;
import dev.cordwood.table.cells.JsonText;
import dev.cordwood.table.parquet.format.ParquetFault;
import dev.cordwood.table.parquet.format.SchemaNode;
import dev.cordwood.table.parquet.pages.LeafCells;
import dev.cordwood.table.parquet.pages.ValueText;
import dev.cordwood.table.read.StoredCells;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Some rows of one field, as the entries of its leaves. The text of a nested cell is JSON, in
/// which a map is a list of keys and values.
final class FieldCells implements StoredCells {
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
    new Assembly(row, json).append(field);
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
    private final StringBuilder json;
    private final int[] entries = new int[leaves.size()];
    private final int[] values = new int[leaves.size()];
    private final int[] ends = new int[leaves.size()];

    Assembly(int row, StringBuilder json) {
      this.json = json;
      int width = leaves.size();
      System.arraycopy(starts().entries, row * width, entries, 0, width);
      System.arraycopy(starts().values, row * width, values, 0, width);
      System.arraycopy(starts().entries, (row + 1) * width, ends, 0, width);
    }

    void append(SchemaNode node) {
      if (node.isRepeated()) {
        appendList(node, node);
      } else if (isPresent(node)) {
        appendPresent(node);
      } else {
        json.append("null");
        skip(node);
      }
    }

    @SuppressWarnings("ReferenceEquality") // The element may be the repeated field itself.
    private void appendList(SchemaNode repeated, SchemaNode element) {
      int leaf = leafOf(repeated);
      json.append('[');
      if (isPresent(repeated)) {
        for (boolean goesOn = true; goesOn; json.append(goesOn ? "," : "")) {
          if (element == repeated) {
            appendPresent(element);
          } else {
            append(element);
          }
          goesOn =
              entries[leaf] < ends[leaf]
                  && leaves.get(leaf).repetition(entries[leaf]) == repeated.repetitionLevel();
        }
      } else {
        skip(repeated);
      }
      json.append(']');
    }

    private void appendPresent(SchemaNode node) {
      if (node.isLeaf()) {
        int leaf = leafOf(node);
        if (!isPresent(node)) {
          throw disagreement();
        }
        entries[leaf]++;
        ValueText.appendJson(node.type(), leaves.get(leaf).values, values[leaf]++, json);
      } else if (node.isCollection()) {
        appendList(node.children().getFirst(), node.element());
      } else {
        char before = '{';
        for (SchemaNode child : node.children()) {
          JsonText.appendString(child.name(), json.append(before));
          json.append(':');
          append(child);
          before = ',';
        }
        json.append('}');
      }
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

    private TableException disagreement() {
      return ParquetFault.damaged("its fields disagree about a row").in(place + ",");
    }

    private int leafOf(SchemaNode node) {
      return node.leafIndex() - field.leafIndex();
    }
  }
}
