package dev.cordwood.learners.art2a;

import java.util.List;

/// Rows, counted from 0, parted into two sets that cover the same clusters.
///
/// @param training the rows to train on
/// @param test the others; empty if every cluster has a single row
public record RowSplit(List<Integer> training, List<Integer> test) {
  /// Copies the lists.
  public RowSplit {
    training = List.copyOf(training);
    test = List.copyOf(test);
  }
}
