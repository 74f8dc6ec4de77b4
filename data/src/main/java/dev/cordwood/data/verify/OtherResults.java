package dev.cordwood.data.verify;

import dev.cordwood.data.Verification.Cause.Kind;
import dev.cordwood.data.support.Decimals;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// Hypotheses that the training side had the same results, and then changed them.
final class OtherResults {
  /// A constant can be fitted to any row or two.
  private static final int MIN_ROWS_FOR_A_CONSTANT = 3;

  private static final int MAX_LISTED = 10;

  private OtherResults() {}

  static Stream<Hypothesis> rounded(Evidence evidence) {
    if (isCount(evidence.scenario().output())) {
      return Stream.empty();
    }
    Digits digits =
        Digits.of(
            evidence.allRows().stream()
                .flatMapToDouble(row -> Arrays.stream(row.expected))
                .toArray());
    String advice = "; write them with all their digits, or raise --tolerance to ";
    return Stream.of(
        new Hypothesis(
            Kind.ROUNDED_EXPECTED,
            "The expected values were rounded to %d decimal places%s%s."
                .formatted(digits.decimals(), advice, Decimals.brief(2 * digits.lossToDecimals())),
            evidence
                .scenario()
                .withRounding(value -> Double.isFinite(value) ? digits.lossToDecimals() : 0)),
        new Hypothesis(
            Kind.ROUNDED_EXPECTED,
            "The expected values were rounded to %d significant digits%s%s."
                .formatted(
                    digits.significant(), advice, Decimals.brief(2 * digits.lossToSignificant(1))),
            evidence.scenario().withRounding(digits::lossToSignificant)));
  }

  static Stream<Hypothesis> classOrders(Evidence evidence) {
    Scenario scenario = evidence.scenario();
    if (evidence.unexplained().getFirst().expected.length > 1) {
      return permutations(evidence);
    }
    int classes =
        evidence
            .subject()
            .model()
            .forest()
            .map(Forest::classCount)
            .orElse(evidence.subject().model().classNames().size());
    double sum = scenario.output() == Output.MARGIN ? 0 : 1;
    return classes != 2
        ? Stream.empty()
        : Stream.of(
            new Hypothesis(
                Kind.CLASS_ORDER,
                "The expected values are those of the other class: the model scores the second.",
                scenario.withResults(results -> results[0] = sum - results[0])));
  }

  static Stream<Hypothesis> offsets(Evidence evidence) {
    List<double[]> results = evidence.results();
    if (results.size() < MIN_ROWS_FOR_A_CONSTANT || isCount(evidence.scenario().output())) {
      return Stream.empty();
    }
    String advice = "as another base score or a fixed base margin would make them.";
    double[] shift =
        medians(evidence, results, (expected, actual, at) -> expected[at] - actual[at]);
    double[] factor =
        medians(evidence, results, (expected, actual, at) -> expected[at] / actual[at]);
    double[] logOdds =
        medians(
            evidence, results, (expected, actual, at) -> logit(expected[at]) - logit(actual[at]));
    return Stream.of(
        byColumn(
            evidence,
            "The expected values are shifted by " + listed(shift) + ", " + advice,
            (column, value) -> value + shift[column]),
        byColumn(
            evidence,
            "The expected margins are shifted by " + listed(logOdds) + ", " + advice,
            (column, value) -> 1 / (1 + Math.exp(-logit(value) - logOdds[column]))),
        byColumn(
            evidence,
            "The expected values are the results times %s: other units, or under a log link another base score."
                .formatted(listed(factor)),
            (column, value) -> value * factor[column]),
        softmaxShift(evidence, results, advice));
  }

  @FunctionalInterface
  private interface ColumnChange {
    double apply(int column, double value);
  }

  private static Hypothesis byColumn(Evidence evidence, String description, ColumnChange change) {
    return new Hypothesis(
        Kind.OFFSET,
        description,
        evidence
            .scenario()
            .withResults(row -> Arrays.setAll(row, column -> change.apply(column, row[column]))));
  }

  /// Under a softmax, each class's probability gains a factor against the first class's.
  private static Hypothesis softmaxShift(Evidence evidence, List<double[]> results, String advice) {
    double[] shift =
        medians(
            evidence,
            results,
            (expected, actual, column) ->
                Math.log(expected[column] / actual[column]) - Math.log(expected[0] / actual[0]));
    return new Hypothesis(
        Kind.OFFSET,
        "The classes' expected margins are shifted by " + listed(shift) + ", " + advice,
        evidence
            .scenario()
            .withResults(
                row -> {
                  Arrays.setAll(row, column -> row[column] * Math.exp(shift[column]));
                  double total = row.length == 1 ? Double.NaN : Arrays.stream(row).sum();
                  Arrays.setAll(row, column -> row[column] / total);
                }));
  }

  /// If the columns are in another order, sorting a row's values on both sides shows which.
  private static Stream<Hypothesis> permutations(Evidence evidence) {
    List<double[]> results = evidence.results();
    return IntStream.range(0, Math.min(results.size(), MAX_LISTED))
        .mapToObj(row -> pairing(evidence.unexplained().get(row).expected, results.get(row)))
        .distinct()
        .filter(order -> IntStream.range(0, order.size()).anyMatch(at -> order.get(at) != at))
        .map(
            order ->
                new Hypothesis(
                    Kind.CLASS_ORDER,
                    "The expected columns are in another order: they hold the results %s, counted from 0."
                        .formatted(listed(order.stream().mapToDouble(each -> each).toArray())),
                    evidence
                        .scenario()
                        .withResults(
                            row -> {
                              double[] original = row.clone();
                              Arrays.setAll(row, column -> original[order.get(column)]);
                            })));
  }

  /// For each expected value, the result of the same rank.
  private static List<Integer> pairing(double[] expected, double[] actual) {
    List<Integer> expectedOrder = ascending(expected);
    List<Integer> actualOrder = ascending(actual);
    int[] order = new int[expected.length];
    for (int rank = 0; rank < order.length; rank++) {
      order[expectedOrder.get(rank)] = actualOrder.get(rank);
    }
    return Arrays.stream(order).boxed().toList();
  }

  private static List<Integer> ascending(double[] values) {
    return IntStream.range(0, values.length)
        .boxed()
        .sorted(Comparator.comparingDouble(column -> values[column]))
        .toList();
  }

  @FunctionalInterface
  private interface Gap {
    double between(double[] expected, double[] actual, int column);
  }

  private static double[] medians(Evidence evidence, List<double[]> results, Gap gap) {
    double[] medians = new double[results.getFirst().length];
    Arrays.setAll(
        medians,
        column ->
            median(
                IntStream.range(0, results.size())
                    .mapToDouble(
                        row ->
                            gap.between(
                                evidence.unexplained().get(row).expected, results.get(row), column))
                    .toArray()));
    return medians;
  }

  private static double median(double[] values) {
    double[] sorted = Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
    return sorted.length == 0 ? Double.NaN : sorted[sorted.length / 2];
  }

  private static double logit(double probability) {
    return Math.log(probability / (1 - probability));
  }

  private static boolean isCount(Output output) {
    return output == Output.LABEL || output == Output.LEAF;
  }

  private static String listed(double[] values) {
    return Arrays.stream(values)
        .limit(MAX_LISTED)
        .mapToObj(Decimals::brief)
        .collect(Collectors.joining(", ", "", values.length > MAX_LISTED ? " and so on" : ""));
  }
}
