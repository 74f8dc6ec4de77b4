package dev.cordwood.trainer;

import dev.cordwood.trainer.data.RowSplitRule;

/// How rows are divided between training and a holdout, or among folds. It is immutable.
///
/// Divide the rows as new ones will differ from them: by group if the model will meet new
/// customers, and by time if it will predict the future. The queries of a ranking always stay
/// whole, and rows of weight 0 are left out.
public sealed interface RowSplit permits RowSplitRule {
  /// [#stratified] for classes, and otherwise [#random].
  static RowSplit automatic() {
    return RowSplitRule.of(RowSplitRule.Kind.AUTOMATIC);
  }

  /// Rows are drawn without regard to their targets.
  static RowSplit random() {
    return RowSplitRule.of(RowSplitRule.Kind.RANDOM);
  }

  /// Each part gets its share of each class, or of each tenth of a numeric target. A holdout has a
  /// row of every class that has two or more, and leaves one to train on.
  static RowSplit stratified() {
    return RowSplitRule.of(RowSplitRule.Kind.STRATIFIED);
  }

  /// Rows that have the same number stay together, wherever they lie in the data. A share is then a
  /// share of the groups, which are stratified by the rarest class in each. Unlike
  /// [Dataset#withGroups], this has no effect on the loss or the metric.
  static RowSplit byGroup(int[] groupOfRow) {
    return RowSplitRule.byGroup(groupOfRow);
  }

  /// The latest rows are held out, and each fold trains on the rows before it. Rows of the same
  /// time stay together.
  ///
  /// @throws DataException if a time is NaN
  static RowSplit byTime(double[] timeOfRow) {
    return RowSplitRule.byTime(timeOfRow);
  }

  /// As [#byTime], for rows that are in order of time.
  static RowSplit byRowOrder() {
    return RowSplitRule.of(RowSplitRule.Kind.ROW_ORDER);
  }
}
