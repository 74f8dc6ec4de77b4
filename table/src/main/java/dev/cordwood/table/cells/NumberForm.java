package dev.cordwood.table.cells;

/// A way to write a number other than as plain digits. Its unit is a convention, so the user is
/// told of it.
///
/// @param cells what such cells are called
/// @param unit what they become
public record NumberForm(String cells, String unit) {
  private static final String SECONDS = "seconds since 1970-01-01 UTC";

  public static final NumberForm TIME = new NumberForm("dates", SECONDS);
  static final NumberForm DAY_FIRST = new NumberForm("day-first dates", SECONDS);
  static final NumberForm MONTH_FIRST = new NumberForm("month-first dates", SECONDS);
  static final NumberForm PERCENT = new NumberForm("percentages", "fractions of 1");

  /// A cell's value, and the form that it had.
  public record Reading(NumberForm form, double value) {}

  static NumberForm money(String currency) {
    return new NumberForm("amounts in " + currency, "bare numbers");
  }
}
