package dev.cordwood.trainer;

import dev.cordwood.trainer.data.SplitRule;

/// How rows are divided between training and a holdout, or among folds. It is immutable.
///
/// Divide the rows as new ones will differ from them: by group if the model will meet new
/// customers, and by time if it will predict the future. The queries of a ranking always stay
/// whole, and rows of weight 0 are left out.
public sealed interface SplitStrategy permits SplitRule {
  /// [#stratified] for classes, and otherwise [#random].
  static SplitStrategy automatic() {
    return SplitRule.of(SplitRule.Kind.AUTOMATIC);
  }

  /// Rows are drawn without regard to their targets.
  static SplitStrategy random() {
    return SplitRule.of(SplitRule.Kind.RANDOM);
  }

  /// Each part gets its share of each class, or of each tenth of a numeric target. A holdout has a
  /// row of every class that has two or more, and leaves one to train on.
  static SplitStrategy stratified() {
    return SplitRule.of(SplitRule.Kind.STRATIFIED);
  }

  /// Rows that have the same number stay together, wherever they lie in the data. A share is then a
  /// share of the groups, which are stratified by the rarest class in each. Unlike
  /// [Dataset#withGroups], this has no effect on the loss or the metric.
  static SplitStrategy byGroup(int[] groupOfRow) {
    return SplitRule.byGroup(groupOfRow);
  }

  /// The latest rows are held out, and each fold trains on the rows before it. Rows of the same
  /// time stay together.
  ///
  /// @throws DataException if a time is NaN
  static SplitStrategy byTime(double[] timeOfRow) {
    return SplitRule.byTime(timeOfRow);
  }

  /// As [#byTime], for rows that are in order of time.
  static SplitStrategy byRowOrder() {
    return SplitRule.of(SplitRule.Kind.ROW_ORDER);
  }
}
