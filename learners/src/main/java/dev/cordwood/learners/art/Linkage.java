package dev.cordwood.learners.art;

/// How [ArtMethod#DDVFA] makes a row's score for a cluster from its scores for the cluster's boxes.
public enum Linkage {
  /// The best, which lets a cluster take any shape.
  SINGLE,
  /// The worst, which keeps clusters compact.
  COMPLETE,
  /// The mean.
  AVERAGE,
  /// The median.
  MEDIAN,
  /// The mean, with each box weighted by the rows that it has learned.
  WEIGHTED,
  /// The score for the smallest box around all of them.
  CENTROID
}
