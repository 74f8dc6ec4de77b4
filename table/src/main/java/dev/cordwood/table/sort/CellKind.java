package dev.cordwood.table.sort;

/// What a cell of a sort key's column turned out to be, in ascending order.
enum CellKind {
  NUMBER("number"),
  LOCAL_DATE("date"),
  ZONED_DATE("date"),
  TIME_OF_DAY("clock time"),
  TEXT("text cell");

  final String noun;

  CellKind(String noun) {
    this.noun = noun;
  }
}
