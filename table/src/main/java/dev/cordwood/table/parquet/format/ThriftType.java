package dev.cordwood.table.parquet.format;

/// The type tags of Thrift's compact protocol. In a structure, a truth value is its own tag.
final class ThriftType {
  static final int STOP = 0;
  static final int TRUE = 1;
  static final int FALSE = 2;
  static final int BYTE = 3;
  static final int SHORT = 4;
  static final int INT = 5;
  static final int LONG = 6;
  static final int DOUBLE = 7;
  static final int BINARY = 8;
  static final int LIST = 9;
  static final int SET = 10;
  static final int STRUCT = 12;

  /// In the header of a list, this size says that the real one follows.
  static final int LONG_LIST = 15;

  private ThriftType() {}
}
