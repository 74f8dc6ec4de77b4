package dev.cordwood.table.parquet;

import dev.cordwood.table.parquet.format.PhysicalType;
import dev.cordwood.table.parquet.format.SchemaNode;
import dev.cordwood.table.parquet.format.ValueType;
import java.util.List;

/// How a field of the schema holds its values.
enum Nesting {
  FLAT,
  STRUCT,
  /// A list of single values, in any of Parquet's forms.
  LIST,
  /// Spark ML's `VectorUDT`, dense or sparse from row to row.
  VECTOR,
  /// A map, or a list of lists or structs.
  OTHER;

  private static final List<String> VECTOR_FIELDS = List.of("type", "size", "indices", "values");

  /// `field` is at the top, or inside structs alone.
  static Nesting of(SchemaNode field) {
    if (field.isFlat()) {
      return FLAT;
    }
    if (field.isRepeated()) {
      return field.isLeaf() ? LIST : OTHER;
    }
    if (field.isCollection()) {
      return field.element().isLeaf() ? LIST : OTHER;
    }
    return isVector(field.children()) ? VECTOR : STRUCT;
  }

  /// Spark names the type only in its own metadata, which other tools drop, so this goes by shape.
  private static boolean isVector(List<SchemaNode> fields) {
    if (fields.size() != VECTOR_FIELDS.size()) {
      return false;
    }
    for (int i = 0; i < fields.size(); i++) {
      SchemaNode field = fields.get(i);
      if (!field.name().equals(VECTOR_FIELDS.get(i)) || of(field) != (i < 2 ? FLAT : LIST)) {
        return false;
      }
      // A column without any value has lost its type after a trip through pandas.
      ValueType type = field.leaves().getFirst().type();
      if (i == 3 ? type.physical() != PhysicalType.DOUBLE : !type.isNumeric()) {
        return false;
      }
    }
    return true;
  }
}
