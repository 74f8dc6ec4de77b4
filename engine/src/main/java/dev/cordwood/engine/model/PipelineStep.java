package dev.cordwood.engine.model;

/// A step of the pipeline that a model came from, and what became of it.
///
/// @param name the source's word for it
/// @param count how many steps of that name fared alike
public record PipelineStep(String name, Place place, int count) {
  /// Where a step's work is done. `.cord` files store the constants' names.
  public enum Place {
    /// In the trees' thresholds, category sets, missing sides or leaves, at no cost.
    FOLDED,
    /// Folded, but for its checks of each row.
    CHECKED,
    BEFORE_TREES,
    TREES,
    AFTER_TREES
  }
}
