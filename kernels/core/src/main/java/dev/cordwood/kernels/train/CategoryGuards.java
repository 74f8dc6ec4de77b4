package dev.cordwood.kernels.train;

/// What keeps a split on categories from fitting noise, on the CPU and on a device alike.
public final class CategoryGuards {
  /// Up to this many bins, each category is tried against the rest. With more, categories are
  /// ordered by their mean gradient and cut like numbers, under the guards below.
  public static final int MAX_ONE_AGAINST_REST = 4;

  public static final int MAX_LEFT_CATEGORIES = 32;
  public static final int MIN_CATEGORY_ROWS = 10;
  public static final double CATEGORY_L2 = 10;

  private CategoryGuards() {}
}
