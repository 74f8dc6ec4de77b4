package dev.cordwood.learners.christoffel;

/// The level `R` that the Christoffel polynomial `Q` is divided by to give a score. Below, `n` is
/// the degree, `d` the number of features and `C` the detector's constant.
public enum Regularization {
  /// `n^(3d/2)`.
  VU,
  /// `n^(3d/2) / C`.
  VU_C,
  /// The number of terms, `n + d` choose `d`. That is the mean of `Q` over the rows learned.
  COMB,
  /// `C`.
  CONSTANT;

  double level(PolynomialTerms terms, double constant) {
    double growth = StrictMath.pow(terms.degree, 1.5 * terms.featureCount);
    return switch (this) {
      case VU -> growth;
      case VU_C -> growth / constant;
      case COMB -> terms.count;
      case CONSTANT -> constant;
    };
  }
}
