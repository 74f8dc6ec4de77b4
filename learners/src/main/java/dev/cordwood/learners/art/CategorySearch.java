package dev.cordwood.learners.art;

/// A method's rule for where a row belongs. Rows come complement coded.
sealed interface CategorySearch permits BoxSearch, LinkedSearch {
  static CategorySearch over(Categories categories, ArtSettings settings) {
    return settings.method() == ArtMethod.DDVFA
        ? new LinkedSearch(categories, settings)
        : new BoxSearch(categories, settings);
  }

  /// Learns a row whose label may be [Art#NONE], and returns the category that took it.
  int learn(double[] code, int label, double weight);

  /// The cluster that resonates with a row. Without one, it is the most active if `fallBack` is
  /// set, and else [Art#NONE].
  int find(double[] code, double excess, boolean fallBack);

  /// Called after every box has moved.
  default void refresh() {}
}
