package dev.cordwood.table.parquet.format;

/// How a value is stored.
public enum PhysicalType {
  BOOLEAN(0),
  INT32(1),
  INT64(2),
  INT96(3),
  FLOAT(4),
  DOUBLE(5),
  BYTE_ARRAY(6),
  FIXED_LEN_BYTE_ARRAY(7);

  private final int id;

  PhysicalType(int id) {
    this.id = id;
  }

  static PhysicalType of(int id) {
    for (PhysicalType type : values()) {
      if (type.id == id) {
        return type;
      }
    }
    throw ParquetFault.damaged("a column has the unknown type " + id);
  }

  int id() {
    return id;
  }

  /// Whether a value is decoded into an `int`: for a float, its bits.
  public boolean isInt() {
    return this == INT32 || this == FLOAT || this == BOOLEAN;
  }

  public boolean isLong() {
    return this == INT64 || this == DOUBLE;
  }
}
