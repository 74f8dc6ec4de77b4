package dev.cordwood.table.cells;

/// A way to write a number other than as plain digits. Its unit is a convention, so the user is
/// told of it.
///
/// @param cells what such cells are called
/// @param unit what they become
public record NumberForm(String cells, String unit) {
  public static final NumberForm TIME = new NumberForm("dates", "seconds since 1970-01-01 UTC");

  /// A cell's value, and the form that it had.
  public record Reading(NumberForm form, double value) {}
}
