package dev.cordwood.data.verify;

import dev.cordwood.data.Verification.Cause.Kind;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/// Hypotheses that a value near a threshold was rounded to its other side.
///
/// The digits that the table has lost cannot be restored. So for each row this finds the values
/// that change its results when they move by no more than rounding could have moved them, and then
/// tries a few of those moves together.
final class RoundedInputs {
  private static final double[] SHARES_OF_LOSS = {-1, -0.5, 0.5, 1};
  private static final int FLOAT_DIGITS = 7;
  private static final int CONVERSION_ULPS = 4;
  private static final int MAX_MOVES = 12;
  private static final int MAX_MOVES_TOGETHER = 3;

  /// Among many tries, one in a few rows fits by chance.
  private static final int MAX_ROWS_PER_REPAIRED = 4;

  @FunctionalInterface
  private interface Loss {
    double of(int feature, double value);
  }

  private record Move(int feature, double value) {}

  private final Evidence evidence;
  private final int[] numeric;
  private final Loss loss;

  private RoundedInputs(Evidence evidence, Loss loss) {
    this.evidence = evidence;
    this.numeric = evidence.numericFeatures();
    this.loss = loss;
  }

  /// That the training side alone narrowed the values, which can simply be repeated.
  static Stream<Hypothesis> throughFloat32(Evidence evidence) {
    int[] numeric = evidence.numericFeatures();
    return Stream.of(
        new Hypothesis(
            Kind.FLOAT32,
            "The training side scored the values as float32, and some then lie on the other side of a threshold; store them as float32 in Parquet, or write all digits of those.",
            evidence
                .scenario()
                .withInputs(
                    (unused, values) ->
                        Arrays.stream(numeric).forEach(at -> values[at] = (float) values[at]))));
  }

  static Stream<Hypothesis> propose(Evidence evidence) {
    Digits[] digits = new Digits[evidence.subject().columns().size()];
    Arrays.setAll(
        digits,
        feature ->
            Digits.of(
                evidence.allRows().stream().mapToDouble(row -> row.features[feature]).toArray()));
    // A short number that lies on a threshold was rounded as text, if at all.
    Loss toFloat =
        (unused, value) ->
            BigDecimal.valueOf(value).stripTrailingZeros().precision() < FLOAT_DIGITS
                ? 0
                : Math.ulp((float) value);
    // A column of whole numbers is taken to be exact.
    Loss toText =
        (feature, value) ->
            digits[feature].decimals() == 0
                ? 0
                : Math.max(
                    digits[feature].lossToDecimals(), digits[feature].lossToSignificant(value));
    return Stream.of(
            inConversion(evidence),
            new RoundedInputs(evidence, toFloat)
                .repairing(
                    Kind.FLOAT32,
                    "Values within float32 rounding of a threshold, most often in %s, lay on its other side for the training side; write the table in the precision that was scored."),
            new RoundedInputs(evidence, toText)
                .repairing(
                    Kind.ROUNDED_INPUTS,
                    "Values were rounded across a threshold when the table was written, most often in %s; write them with all their digits, or use Parquet."))
        .flatMap(Optional::stream);
  }

  /// Boosting libraries put thresholds on the data's own values. A converted scaler computes in
  /// float32, with an error that follows the size of the column's mean rather than of the value.
  private static Optional<Hypothesis> inConversion(Evidence evidence) {
    if (!evidence.subject().isFromOnnx()) {
      return Optional.empty();
    }
    double[] losses = new double[evidence.subject().columns().size()];
    for (SampledRow row : evidence.allRows()) {
      for (int feature = 0; feature < losses.length; feature++) {
        float value = (float) row.features[feature];
        if (Float.isFinite(value)) {
          losses[feature] = Math.max(losses[feature], CONVERSION_ULPS * Math.ulp(value));
        }
      }
    }
    return new RoundedInputs(evidence, (feature, unused) -> losses[feature])
        .repairing(
            Kind.FLOAT32,
            "Values on a threshold, most often in %s, took its other side in training, as ONNX rounds scalers and thresholds to float32; train on float32 columns, without a scaler or as docs/scoring/pipelines.md shows.");
  }

  private Optional<Hypothesis> repairing(Kind kind, String format) {
    Map<SampledRow, List<Move>> repairs = new HashMap<>();
    Map<Integer, Integer> rowsByFeature = new TreeMap<>();
    for (SampledRow row : evidence.unexplained()) {
      repair(row)
          .ifPresent(
              moves -> {
                repairs.put(row, moves);
                moves.forEach(move -> rowsByFeature.merge(move.feature(), 1, Integer::sum));
              });
    }
    if (repairs.size() * MAX_ROWS_PER_REPAIRED < evidence.unexplained().size()) {
      return Optional.empty();
    }
    Scenario repaired =
        evidence
            .scenario()
            .withInputs((row, values) -> apply(repairs.getOrDefault(row, List.of()), values));
    return rowsByFeature.entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .map(most -> format.formatted(evidence.subject().featureName(most.getKey())))
        .map(description -> new Hypothesis(kind, description, repaired));
  }

  private Optional<List<Move>> repair(SampledRow row) {
    double[] values = evidence.scenario().featuresOf(row);
    double[] unmoved = score(row, List.of());
    Map<String, Move> byEffect = new TreeMap<>();
    for (double share : SHARES_OF_LOSS) {
      List<Move> all =
          Arrays.stream(numeric)
              .filter(at -> Double.isFinite(values[at]) && loss.of(at, values[at]) > 0)
              .mapToObj(at -> new Move(at, values[at] + share * loss.of(at, values[at])))
              .toList();
      collectTelling(row, all, unmoved, byEffect);
    }
    List<Move> telling = List.copyOf(byEffect.values());
    for (int count = 1; count <= MAX_MOVES_TOGETHER; count++) {
      Optional<List<Move>> found = combine(row, List.of(), telling, count);
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  /// Finds by bisection the moves that change the results. Few values are near a threshold.
  private void collectTelling(
      SampledRow row, List<Move> moves, double[] unmoved, Map<String, Move> byEffect) {
    if (moves.isEmpty() || byEffect.size() == MAX_MOVES) {
      return;
    }
    double[] moved = score(row, moves);
    if (Arrays.equals(moved, unmoved)) {
      return;
    }
    if (moves.size() == 1) {
      byEffect.putIfAbsent(moves.getFirst().feature() + Arrays.toString(moved), moves.getFirst());
    } else {
      collectTelling(row, moves.subList(0, moves.size() / 2), unmoved, byEffect);
      collectTelling(row, moves.subList(moves.size() / 2, moves.size()), unmoved, byEffect);
    }
  }

  /// `chosen` with `more` of the others, if some such choice gives the expected values.
  private Optional<List<Move>> combine(
      SampledRow row, List<Move> chosen, List<Move> others, int more) {
    if (more == 0) {
      double[] results = score(row, chosen);
      return results.length > 0
              && evidence.subject().rescorer().agrees(evidence.scenario(), row, results)
          ? Optional.of(chosen)
          : Optional.empty();
    }
    for (int at = 0; at < others.size(); at++) {
      List<Move> next = new ArrayList<>(chosen);
      next.add(others.get(at));
      Optional<List<Move>> found =
          combine(row, next, others.subList(at + 1, others.size()), more - 1);
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  /// Empty if the model refuses the moved row.
  private double[] score(SampledRow row, List<Move> moves) {
    Scenario moved = evidence.scenario().withInputs((unused, values) -> apply(moves, values));
    List<double[]> results = evidence.subject().rescorer().score(moved, List.of(row));
    return results.isEmpty() ? new double[0] : results.getFirst();
  }

  private static void apply(List<Move> moves, double[] values) {
    moves.forEach(move -> values[move.feature()] = move.value());
  }
}
