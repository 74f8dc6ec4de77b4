package dev.cordwood.trainer.gbdt;

import dev.cordwood.trainer.TrainingData;
import dev.cordwood.trainer.data.SplitRule;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// What the user has said about which rows train and which validate; [TrainingRun.Builder]
/// describes each.
///
/// @param training ascending row numbers
/// @param validation the same
/// @param separate validation rows that are not among the data's
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record RowRoles(
    SplitRule split,
    int @Nullable [] training,
    int @Nullable [] validation,
    @Nullable TrainingData separate) {
  /// The rows in order, once each.
  ///
  /// @throws IllegalArgumentException if there are none, or one is not in the data
  static int[] checked(int[] rows, int rowCount) {
    int[] sorted = rows.clone();
    Arrays.sort(sorted);
    if (sorted.length == 0) {
      throw new IllegalArgumentException("the list of rows is empty");
    }
    for (int i = 0; i < sorted.length; i++) {
      if (sorted[i] < 0 || sorted[i] >= rowCount) {
        throw new IllegalArgumentException(
            "there is no row %d; the data has rows 0 to %d".formatted(sorted[i], rowCount - 1));
      }
      if (i > 0 && sorted[i] == sorted[i - 1]) {
        throw new IllegalArgumentException("row " + sorted[i] + " is listed twice");
      }
    }
    return sorted;
  }

  /// @throws IllegalArgumentException unless there is one way to validate at most, and one at least
  ///   if the run needs it
  void check(boolean hasShare, boolean needsValidation) {
    if (separate != null && validation != null) {
      throw new IllegalArgumentException("give a validation set or rows to validate on, not both");
    }
    boolean given = separate != null || validation != null;
    if (given && hasShare) {
      throw new IllegalArgumentException("give a validation set or a validation share, not both");
    }
    if (needsValidation && !given && !hasShare) {
      throw new IllegalArgumentException(
          "early stopping needs a validation set or a validation share");
    }
    if (training != null && validation != null) {
      for (int row : validation) {
        if (Arrays.binarySearch(training, row) >= 0) {
          throw new IllegalArgumentException("row " + row + " is both to train and to validate on");
        }
      }
    }
  }
}
