package dev.cordwood.learners.art;

/// The members of the family. All of them classify, and all but the three ARTMAPs also cluster.
public enum ArtMethod {
  /// Fuzzy ART: each cluster is one box.
  FUZZY_ART,
  /// Fuzzy ART with gamma normalisation, whose match falls faster outside a box.
  GAMMA_FUZZY_ART,
  /// Dual vigilance Fuzzy ART: a row that nearly fits a box starts another in the same cluster.
  DVFA,
  /// Distributed dual vigilance Fuzzy ART: each cluster is a gamma Fuzzy ART, and a [Linkage]
  /// compares a row with all of its boxes.
  DDVFA,
  /// Simplified Fuzzy ARTMAP: a box of the wrong class raises the vigilance for that row.
  SFAM,
  /// [#SFAM] that prefers the box that would have to grow least.
  DEFAULT_ARTMAP,
  /// [#SFAM] with a lower default vigilance, and new boxes that start uncommitted.
  FUZZY_ARTMAP;

  /// Whether the method can learn only with classes.
  public boolean needsClasses() {
    return this == SFAM || this == DEFAULT_ARTMAP || this == FUZZY_ARTMAP;
  }

  boolean hasTwoVigilances() {
    return this == DVFA || this == DDVFA;
  }

  boolean usesGamma() {
    return this == GAMMA_FUZZY_ART || this == DDVFA;
  }
}
