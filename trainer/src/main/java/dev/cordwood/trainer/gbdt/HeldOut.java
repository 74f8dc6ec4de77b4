package dev.cordwood.trainer.gbdt;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.boost.GbdtSettings;
import dev.cordwood.trainer.data.Labels;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.stream.IntStream;

/// The rows that are kept out of training. Groups stay whole. Validation and calibration have
/// separate rows, since an interval holds only for rows that had no say in the model.
///
/// @param training the labels of all rows, with a weight of 0 for the held-out ones
/// @param validation ascending row numbers
/// @param calibration the same
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record HeldOut(Labels training, int[] validation, int[] calibration) {
  static HeldOut of(GbdtSettings settings, Labels labels) {
    double calibrationShare = settings.coverage() > 0 ? settings.calibrationShare() : 0;
    if (settings.validationShare() + calibrationShare == 0) {
      return new HeldOut(labels, new int[0], new int[0]);
    }
    int[] starts =
        labels.groups().length > 0
            ? labels.groupStarts()
            : IntStream.rangeClosed(0, labels.rowCount()).toArray();
    int[] order =
        Arrays.stream(settings.sampling().heldOutOrder(starts.length - 1))
            .filter(
                unit ->
                    IntStream.range(starts[unit], starts[unit + 1])
                        .anyMatch(row -> labels.weight(row) > 0))
            .toArray();
    int validated = (int) Math.ceil(settings.validationShare() * order.length);
    int end = validated + (int) Math.ceil(calibrationShare * order.length);
    if (end >= order.length) {
      throw new DataException(
          "the data has too few %s to hold out %d and still train"
              .formatted(labels.groups().length > 0 ? "groups" : "rows", end));
    }
    int[] validation = rowsOf(Arrays.stream(order, 0, validated), starts);
    int[] calibration =
        Arrays.stream(rowsOf(Arrays.stream(order, validated, end), starts))
            .filter(row -> labels.weight(row) > 0)
            .toArray();
    if (settings.coverage() > 0
        && conformalRank(calibration.length, settings.coverage()) > calibration.length) {
      throw new DataException(
          "an interval of coverage %s needs more than %d rows to calibrate on; give more data or a larger calibration share"
              .formatted(settings.coverage(), calibration.length));
    }
    float[] weights = new float[labels.rowCount()];
    for (int row = 0; row < weights.length; row++) {
      weights[row] = labels.weight(row);
    }
    IntStream.concat(Arrays.stream(validation), Arrays.stream(calibration))
        .forEach(row -> weights[row] = 0);
    return new HeldOut(labels.withWeights(weights), validation, calibration);
  }

  /// The place, from 1, of the half-width among the sorted absolute residuals of that many rows.
  static int conformalRank(int rows, double coverage) {
    // In float64, 0.7 times 10 is above 7.
    return BigDecimal.valueOf(coverage)
        .multiply(BigDecimal.valueOf(rows + 1L))
        .setScale(0, RoundingMode.CEILING)
        .intValue();
  }

  private static int[] rowsOf(IntStream units, int[] starts) {
    return units
        .sorted()
        .flatMap(unit -> IntStream.range(starts[unit], starts[unit + 1]))
        .toArray();
  }
}
