package dev.cordwood.learners.christoffel;

/// How the moment matrix is inverted. They differ when it is singular: when there are fewer
/// distinct rows than terms, or the rows obey a polynomial, as a column of 0 and 1 does.
public enum MatrixInversion {
  /// By LU decomposition. A singular matrix is an error.
  PLAIN,
  /// By eigenvectors. A score then ignores whether a row obeys the polynomials that all learned
  /// rows obey.
  PSEUDO_INVERSE,
  /// By solving a positive-definite system. A singular matrix is an error.
  POSITIVE_DEFINITE,
  /// From the Cholesky factor, with a small ridge if the matrix is singular. A row that breaks a
  /// polynomial that all learned rows obey then gets a huge score.
  CHOLESKY
}
