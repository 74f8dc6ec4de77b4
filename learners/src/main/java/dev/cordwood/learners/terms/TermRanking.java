package dev.cordwood.learners.terms;

/// What makes one term better than another.
public enum TermRanking {
  /// The share of documents that have it: common terms first.
  DOCUMENT_FREQUENCY,

  /// Its inverse document frequency: rare terms first.
  IDF,

  /// How strongly its presence depends on the class. It needs classes.
  CHI_SQUARED,

  /// `0.6 IDF + 0.4 χ²`, which favours the rarer of two terms that tell as much. It needs classes.
  BLEND;

  boolean needsClasses() {
    return this == CHI_SQUARED || this == BLEND;
  }

  double score(double documentShare, double idf, double chiSquared) {
    return switch (this) {
      case DOCUMENT_FREQUENCY -> documentShare;
      case IDF -> idf;
      case CHI_SQUARED -> chiSquared;
      case BLEND -> 0.6 * idf + 0.4 * chiSquared;
    };
  }
}
