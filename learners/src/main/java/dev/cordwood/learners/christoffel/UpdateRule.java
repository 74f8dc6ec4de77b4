package dev.cordwood.learners.christoffel;

/// How the inverse of the moment matrix follows new rows. All give the scores of a fit to all rows.
///
/// The last two subtract from the inverse, which loses digits for a row far from all earlier ones.
/// For such a row, and for the pseudo-inverse of a singular matrix, they invert anew.
public enum UpdateRule {
  /// Inverts anew after each update. It suits large batches.
  INVERSE,
  /// Corrects the inverse row by row. It suits single rows.
  SHERMAN_MORRISON,
  /// Corrects the inverse for a block of rows at once.
  WOODBURY
}
