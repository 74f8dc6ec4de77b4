package dev.cordwood.data.rows;

/// What becomes of a row that lacks its target, weight or offset.
public enum IncompleteRows {
  REFUSE,
  /// As [#REFUSE], by a job that has `--skip-incomplete` to offer.
  REFUSE_UNLESS_ASKED,
  SKIP
}
