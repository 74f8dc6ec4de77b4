package dev.cordwood.parity;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import java.util.Arrays;

/// Compares Cordwood with a library, for a whole batch and row by row.
final class Parity {
  private Parity() {}

  /// A value may be off by `tolerance` times its size, or times `floor` when it is smaller.
  static void check(
      Scorer.Builder settings, double[] rows, double[] expected, double tolerance, double floor) {
    check(settings, EdgeRows.WIDTH, rows, expected, tolerance, floor);
  }

  static void check(
      Scorer.Builder settings,
      int width,
      double[] rows,
      double[] expected,
      double tolerance,
      double floor) {
    int rowCount = rows.length / width;
    try (Scorer scorer = settings.build()) {
      int outputs = scorer.outputWidth();
      double[] actual = new double[rowCount * outputs];
      scorer.predict(rows, rowCount, actual);
      assertThat(actual).hasSameSizeAs(expected);
      for (int i = 0; i < actual.length; i++) {
        double allowed = tolerance * Math.max(floor, Math.abs(expected[i]));
        if (actual[i] != expected[i] && !(Math.abs(actual[i] - expected[i]) <= allowed)) {
          int row = i / outputs;
          throw new AssertionError(
              "output %d is %s instead of %s for %s"
                  .formatted(
                      i % outputs,
                      actual[i],
                      expected[i],
                      Arrays.toString(Arrays.copyOfRange(rows, row * width, (row + 1) * width))));
        }
      }
      double[] one = new double[outputs];
      for (int row = 0; row < rowCount; row += 7) {
        scorer.predict(Arrays.copyOfRange(rows, row * width, (row + 1) * width), 1, one);
        assertThat(one).isEqualTo(Arrays.copyOfRange(actual, row * outputs, (row + 1) * outputs));
      }
    }
  }

  static void checkExact(Scorer.Builder settings, double[] rows, double[] expected) {
    check(settings, rows, expected, 0, 0);
  }

  static void checkShapAddsUp(Forest forest, double[] rows) {
    int width = forest.featureCount();
    try (Scorer scorer = Scorer.builder(forest).output(Output.SHAP).build()) {
      double[] values = new double[rows.length / width * scorer.outputWidth()];
      scorer.predict(rows, rows.length / width, values);
      double[] sums = new double[values.length / (width + 1)];
      Arrays.setAll(sums, i -> Arrays.stream(values, i * (width + 1), (i + 1) * (width + 1)).sum());
      check(Scorer.builder(forest).output(Output.MARGIN), width, rows, sums, 1e-6, 5);
    }
  }
}
