package dev.cordwood.data.verify;

import dev.cordwood.data.Verification.Cause.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// Hypotheses that the training side gave the model its features in another order.
final class OtherColumnOrders {
  /// With more numeric features than this, only neighbours are swapped.
  private static final int MAX_FOR_ALL_PAIRS = 100;

  private static final int MAX_FOR_NEIGHBOURS = 2000;

  private OtherColumnOrders() {}

  static Stream<Hypothesis> propose(Evidence evidence) {
    List<Hypothesis> all = new ArrayList<>();
    int[] numeric = evidence.numericFeatures();
    int reach =
        numeric.length <= MAX_FOR_ALL_PAIRS
            ? numeric.length
            : numeric.length <= MAX_FOR_NEIGHBOURS ? 1 : 0;
    List<Integer> columns = evidence.subject().columns();
    int[] inTableOrder =
        IntStream.range(0, columns.size())
            .boxed()
            .sorted(Comparator.comparing(columns::get))
            .mapToInt(Integer::intValue)
            .toArray();
    if (IntStream.range(0, columns.size()).anyMatch(at -> inTableOrder[at] != at)) {
      all.add(
          new Hypothesis(
              Kind.COLUMN_ORDER,
              "The training side took the columns in the table's order, and not by their names; add --by-position if that was meant.",
              evidence
                  .scenario()
                  .withInputs(
                      (unused, values) -> {
                        double[] byName = values.clone();
                        Arrays.setAll(values, at -> byName[inTableOrder[at]]);
                      })));
    }
    for (int first = 0; first < numeric.length; first++) {
      for (int second = first + 1; second < numeric.length && second - first <= reach; second++) {
        all.add(swapping(evidence, numeric[first], numeric[second]));
      }
    }
    return all.stream();
  }

  private static Hypothesis swapping(Evidence evidence, int first, int second) {
    return new Hypothesis(
        Kind.COLUMN_ORDER,
        "The columns of %s and %s are swapped on one side."
            .formatted(
                evidence.subject().featureName(first), evidence.subject().featureName(second)),
        evidence
            .scenario()
            .withInputs(
                (unused, values) -> {
                  double held = values[first];
                  values[first] = values[second];
                  values[second] = held;
                }));
  }
}
