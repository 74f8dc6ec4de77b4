package dev.cordwood.data.verify;

import dev.cordwood.table.RowBatch;
import java.util.SplittableRandom;
import java.util.function.Supplier;

/// Counts the rows that agree and differ, and keeps a bounded number of each.
final class AgreementTally {
  private static final int WORST_ROWS = 10;
  private static final int MAX_SAMPLE_ROWS = 200;
  private static final int MAX_SAMPLE_CELLS = 1 << 20;

  /// Rows that lack an expected value come last, since one line of a report says all about them.
  final TopRows worst = new TopRows(WORST_ROWS);

  final TopRows differingSample;
  final TopRows agreeingSample;

  long rowsRead;
  long blankRows;
  long differingRows;
  long rowsWithoutExpected;

  /// Rows in which neither the table nor the model has a value.
  long rowsWithoutResult;

  double largestDifference;
  double largestExpected;

  private final ComparedColumns layout;
  private final AgreementRule comparison;
  private final SplittableRandom lots = new SplittableRandom(1);

  AgreementTally(ComparedColumns layout, AgreementRule comparison) {
    this.layout = layout;
    this.comparison = comparison;
    int cells = layout.features().size() + 2 * comparison.expectedCount();
    int sampleRows = Math.clamp(MAX_SAMPLE_CELLS / cells, WORST_ROWS, MAX_SAMPLE_ROWS);
    this.differingSample = new TopRows(sampleRows);
    this.agreeingSample = new TopRows(sampleRows);
  }

  /// Takes the batches in order. Each row has `width` results.
  void add(RowBatch batch, float[] results, int width) {
    for (int row = 0; row < batch.rowCount(); row++) {
      rowsRead++;
      add(batch, row, comparison.lineUp(results, row, width));
    }
  }

  private void add(RowBatch batch, int row, double[] actual) {
    double[] expected = layout.expectedOf(batch, row);
    if (Double.isNaN(expected[0]) && layout.isBlank(batch, row)) {
      blankRows++;
      return;
    }
    boolean lacksExpected = false;
    boolean lacksResult = true;
    boolean agrees = true;
    double distance = 0;
    for (int column = 0; column < expected.length; column++) {
      lacksResult &= Double.isNaN(actual[column]);
      lacksExpected |= Double.isNaN(expected[column]) && !Double.isNaN(actual[column]);
      agrees &= comparison.agrees(actual[column], expected[column]);
      distance = Math.max(distance, AgreementRule.distance(actual[column], expected[column]));
      double difference = Math.abs(actual[column] - expected[column]);
      if (!Double.isNaN(difference)) {
        largestDifference = Math.max(largestDifference, difference);
        largestExpected = Math.max(largestExpected, Math.abs(expected[column]));
      }
    }
    long number = rowsRead;
    Supplier<SampledRow> copy = () -> layout.copyOf(batch, row, number, actual);
    if (agrees) {
      rowsWithoutResult += lacksResult ? 1 : 0;
      agreeingSample.offer(lots.nextDouble(), copy);
    } else if (lacksExpected) {
      differingRows++;
      rowsWithoutExpected++;
      worst.offer(-1, copy);
    } else {
      differingRows++;
      worst.offer(distance, copy);
      differingSample.offer(lots.nextDouble(), copy);
    }
  }
}
