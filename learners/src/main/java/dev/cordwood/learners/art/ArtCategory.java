package dev.cordwood.learners.art;

import java.util.List;

/// One learned box, in the features' own units. It reads as a rule: rows within these limits have
/// this label. An uncommitted box that is still learning can have its low limits above its high
/// ones.
///
/// @param label the box's cluster, or its class in a classifier
/// @param weight the total weight of the rows that it has learned
/// @param low its low limit for each feature
/// @param high its high limit for each feature
public record ArtCategory(int label, double weight, List<Double> low, List<Double> high) {
  /// Copies the lists.
  public ArtCategory {
    low = List.copyOf(low);
    high = List.copyOf(high);
  }
}
