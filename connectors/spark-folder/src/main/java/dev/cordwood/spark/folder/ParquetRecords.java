package dev.cordwood.spark.folder;

import dev.hardwood.row.PqList;
import dev.hardwood.row.PqMap;
import dev.hardwood.row.StructAccessor;
import java.util.LinkedHashMap;
import java.util.Map;

/// A row of any schema, as maps, lists, numbers and strings.
final class ParquetRecords {
  private ParquetRecords() {}

  static Map<String, Object> fields(StructAccessor struct) {
    Map<String, Object> fields = new LinkedHashMap<>();
    for (int field = 0; field < struct.getFieldCount(); field++) {
      if (!struct.isNull(field)) {
        fields.put(struct.getFieldName(field), plain(struct.getValue(field)));
      }
    }
    return fields;
  }

  private static Object plain(Object value) {
    return switch (value) {
      case StructAccessor struct -> fields(struct);
      case PqList list -> list.values().stream().map(ParquetRecords::plain).toList();
      case PqMap map ->
          map.getEntries().stream()
              .map(entry -> Map.of("key", plain(entry.getKey()), "value", plain(entry.getValue())))
              .toList();
      default -> value;
    };
  }
}
