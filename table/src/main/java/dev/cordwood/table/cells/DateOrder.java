package dev.cordwood.table.cells;

/// What is known of the order in a file's dates, such as `01/02/2024`.
public enum DateOrder {
  DAY_FIRST,
  MONTH_FIRST,
  UNKNOWN
}
