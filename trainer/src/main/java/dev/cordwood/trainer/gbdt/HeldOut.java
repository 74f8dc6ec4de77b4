package dev.cordwood.trainer.gbdt;

import dev.cordwood.trainer.Calibration;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.boost.GbdtSettings;
import dev.cordwood.trainer.data.Labels;
import dev.cordwood.trainer.data.RowUnits;
import dev.cordwood.trainer.loss.FittedLoss;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/// The rows that are kept out of training. Validation and calibration have separate rows, since an
/// interval holds only for rows that had no say in the model.
///
/// @param training the labels of all rows, with a weight of 0 for the held-out ones
/// @param validation ascending row numbers
/// @param calibration the same
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record HeldOut(Labels training, int[] validation, int[] calibration) {
  static HeldOut of(GbdtSettings settings, RowRoles roles, Labels all, FittedLoss loss) {
    int[] given = Objects.requireNonNullElse(roles.validation(), new int[0]);
    Labels labels = (roles.training() == null ? all : all.only(roles.training())).without(given);
    double calibrationShare = settings.calibrates() ? settings.calibrationShare() : 0;
    if (settings.validationShare() + calibrationShare == 0) {
      return new HeldOut(labels, given, new int[0]);
    }
    RowUnits units = RowUnits.of(roles.split(), labels, loss, settings.sampling().seed());
    // A calibration is for the future, so it gets the very latest rows.
    List<int[]> parts =
        roles.split().followsTime()
            ? units.holdouts(calibrationShare, settings.validationShare()).reversed()
            : units.holdouts(settings.validationShare(), calibrationShare);
    // Rows of weight 0 stay, as they fill their queries; those that the run was not given do not.
    int[] validation =
        Arrays.stream(parts.getFirst())
            .filter(row -> labels.weight(row) == all.weight(row))
            .toArray();
    int[] calibration =
        Arrays.stream(parts.getLast()).filter(row -> labels.weight(row) > 0).toArray();
    if (settings.coverage() > 0
        && IntervalFit.conformalRank(calibration.length, settings.coverage())
            > calibration.length) {
      throw new DataException(
          "an interval of coverage %s needs more than %d rows to calibrate on; give more data or a larger calibration share"
              .formatted(settings.coverage(), calibration.length));
    }
    if (settings.calibration() != Calibration.NONE
        && labels.width() == 1
        && Arrays.stream(calibration).mapToDouble(row -> labels.targets()[row]).distinct().count()
            < 2) {
      throw new DataException(
          "the calibration rows are all of one class; give more data or a larger calibration share");
    }
    return new HeldOut(
        labels.without(validation).without(calibration),
        given.length > 0 ? given : validation,
        calibration);
  }

  void requireSomethingToLearn() {
    int[] rows =
        IntStream.range(0, training.rowCount())
            .filter(row -> training.weight(row) > 0)
            .limit(1)
            .toArray();
    if (rows.length == 0) {
      throw new DataException("no row that is left for training has a weight above 0");
    }
    if (!varies(training.targets(), training, rows[0])
        && !varies(training.offsets(), training, rows[0])) {
      throw new DataException(
          "the target is constant over the training rows, so there is nothing to learn");
    }
  }

  /// Whether some row that has weight differs from the `first` in these row-major values.
  private static boolean varies(float[] values, Labels labels, int first) {
    int width = values.length / labels.rowCount();
    return IntStream.range(0, values.length)
        .anyMatch(
            i -> labels.weight(i / width) > 0 && values[i] != values[first * width + i % width]);
  }
}
