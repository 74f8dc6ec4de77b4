package dev.cordwood.data.verify;

import dev.cordwood.data.Verification.Cause.Kind;
import dev.cordwood.engine.Forest;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/// Hypotheses that the two sides disagree on which values are missing.
final class MissingMarkers {
  private static final List<Double> USUAL =
      List.of(
          0.0,
          -1.0,
          -999.0,
          -9999.0,
          -99.0,
          999.0,
          9999.0,
          Double.POSITIVE_INFINITY,
          Double.NEGATIVE_INFINITY);

  /// Any other value is a suspect if it is among the commonest, and is seen this often.
  private static final int MIN_SIGHTINGS = 3;

  private static final int COMMONEST = 5;

  /// A mostly empty table of many columns would give too many hypotheses for single ones.
  private static final int MAX_SINGLE_COLUMNS = 300;

  private MissingMarkers() {}

  static Stream<Hypothesis> propose(Evidence evidence) {
    int[] numeric = evidence.numericFeatures();
    List<Double> markers = Stream.concat(USUAL.stream(), commonest(evidence)).distinct().toList();
    List<Hypothesis> all = new ArrayList<>(inColumns(evidence, numeric, markers));
    double own = evidence.subject().model().forest().map(Forest::missingValue).orElse(Double.NaN);
    if (Double.isFinite(own)) {
      all.add(
          replacing(
              evidence,
              numeric,
              own,
              // The nearest number that the model does not take for its marker.
              own == 0 ? Float.MIN_NORMAL : Math.nextUp((float) own),
              "The training side took %s for a number, and not for missing; use --missing=nan."
                  .formatted(spelt(own))));
    }
    if (numeric.length > 1) {
      Arrays.stream(numeric)
          .limit(MAX_SINGLE_COLUMNS)
          .forEach(feature -> all.addAll(inColumns(evidence, new int[] {feature}, markers)));
    }
    return all.stream();
  }

  private static List<Hypothesis> inColumns(
      Evidence evidence, int[] features, List<Double> markers) {
    boolean isAll = features.length == evidence.numericFeatures().length;
    String where = isAll ? "" : " in " + evidence.subject().featureName(features[0]);
    List<Hypothesis> all = new ArrayList<>();
    for (double marker : markers) {
      if (occurs(evidence, features, marker)) {
        String advice = isAll ? "add --missing=" + spelt(marker) : "leave those cells empty";
        all.add(
            replacing(
                evidence,
                features,
                marker,
                Double.NaN,
                "The training side took %s%s for a missing value; %s."
                    .formatted(spelt(marker), where, advice)));
      }
    }
    if (occurs(evidence, features, Double.NaN)) {
      for (double filler : USUAL) {
        all.add(
            replacing(
                evidence,
                features,
                Double.NaN,
                filler,
                "The training side scored missing values%s as if they were %s; fill them in too."
                    .formatted(where, spelt(filler))));
      }
    }
    return all;
  }

  private static Hypothesis replacing(
      Evidence evidence, int[] features, double from, double to, String description) {
    return new Hypothesis(
        Kind.MISSING_MARKER,
        description,
        evidence
            .scenario()
            .withInputs(
                (row, values) -> {
                  for (int feature : features) {
                    values[feature] = isSame(row.features[feature], from) ? to : values[feature];
                  }
                }));
  }

  private static boolean occurs(Evidence evidence, int[] features, double value) {
    return evidence.unexplained().stream()
        .anyMatch(row -> Arrays.stream(features).anyMatch(at -> isSame(row.features[at], value)));
  }

  private static Stream<Double> commonest(Evidence evidence) {
    Map<Double, Integer> counts = new TreeMap<>();
    int[] numeric = evidence.numericFeatures();
    for (SampledRow row : evidence.unexplained()) {
      Arrays.stream(numeric).forEach(at -> counts.merge(row.features[at] + 0.0, 1, Integer::sum));
    }
    return counts.entrySet().stream()
        .filter(each -> each.getValue() >= MIN_SIGHTINGS && !each.getKey().isNaN())
        .sorted(Map.Entry.<Double, Integer>comparingByValue().reversed())
        .limit(COMMONEST)
        .map(Map.Entry::getKey);
  }

  private static boolean isSame(double value, double other) {
    return value == other || (Double.isNaN(value) && Double.isNaN(other));
  }

  /// As `--missing` takes it.
  private static String spelt(double value) {
    if (Double.isInfinite(value)) {
      return value > 0 ? "inf" : "-inf";
    }
    return Math.abs(value) < 1e15
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }
}
