package dev.cordwood.data.chart;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/// A range of values with round ticks: multiples of 1, 2 or 5 times a power of ten.
///
/// @param name empty for none
record Axis(String name, double low, double high, List<Tick> ticks) {
  record Tick(double value, String label) {}

  private static final int STEPS = 6;
  private static final int MAX_PLAIN_CHARS = 9;

  /// Values that differ by less than this share of their size are drawn as a constant.
  private static final double MIN_SPREAD = 1e-12;

  /// From the tick below the least finite value to the one above the greatest.
  static Axis around(String name, DoubleStream values) {
    DoubleSummaryStatistics range = values.filter(Double::isFinite).summaryStatistics();
    double min = range.getCount() == 0 ? 0 : range.getMin();
    double max = range.getCount() == 0 ? 1 : range.getMax();
    double size = Math.max(Math.abs(min), Math.abs(max));
    if (max - min <= Math.max(size * MIN_SPREAD, Double.MIN_NORMAL)) {
      double room = size > 1e-300 ? size / 10 : 1;
      min = Math.max(min - room, -Double.MAX_VALUE);
      max = Math.min(max + room, Double.MAX_VALUE);
    }
    BigDecimal step = roundStep(max / STEPS - min / STEPS);
    List<Tick> ticks =
        ticks(
            step,
            multiple(min, step, RoundingMode.FLOOR),
            multiple(max, step, RoundingMode.CEILING));
    return new Axis(
        name, Math.min(min, ticks.getFirst().value), Math.max(max, ticks.getLast().value), ticks);
  }

  /// From 0 to 1.
  static Axis ofShares(String name) {
    return around(name, DoubleStream.of(0, 1));
  }

  /// Over whole numbers, such as rounds. It ends at the last one.
  static Axis ofCounts(String name, long first, long last) {
    long low = first == last ? first - 1 : first >= 0 && first <= (last - first) / 10 ? 0 : first;
    long high = first == last ? last + 1 : last;
    BigDecimal step = roundStep(Math.max(1, (double) (high - low) / STEPS));
    return new Axis(
        name,
        (double) low,
        (double) high,
        ticks(
            step,
            multiple((double) low, step, RoundingMode.CEILING),
            multiple((double) high, step, RoundingMode.FLOOR)));
  }

  /// A row for each label, from the top: the first is at 0, the second at 1.
  static Axis ofRows(List<String> labels) {
    return new Axis(
        "",
        labels.size() - 0.5,
        -0.5,
        IntStream.range(0, labels.size())
            .mapToObj(row -> new Tick(row, Svg.shorten(labels.get(row))))
            .toList());
  }

  /// The least round step that is no smaller than a rough one.
  private static BigDecimal roundStep(double rough) {
    int exponent = (int) Math.floor(Math.log10(rough));
    return IntStream.of(1, 2, 5, 10)
        .mapToObj(
            digit -> BigDecimal.valueOf(digit).scaleByPowerOfTen(exponent).stripTrailingZeros())
        .filter(step -> step.doubleValue() >= rough * (1 - 1e-9))
        .findFirst()
        .orElseThrow();
  }

  /// Where a value lies, from 0 at the low end to 1 at the high one.
  double share(double value) {
    // Halved, so that the widest range does not overflow.
    return (value / 2 - low / 2) / (high / 2 - low / 2);
  }

  int widestLabel() {
    return ticks.stream().mapToInt(tick -> Svg.widthOf(tick.label)).max().orElse(0);
  }

  private static long multiple(double value, BigDecimal step, RoundingMode direction) {
    return BigDecimal.valueOf(value).divide(step, 0, direction).longValueExact();
  }

  private static List<Tick> ticks(BigDecimal step, long first, long last) {
    List<BigDecimal> values = new ArrayList<>();
    for (long multiple = first; multiple <= last; multiple++) {
      values.add(step.multiply(BigDecimal.valueOf(multiple)));
    }
    values.removeIf(value -> Double.isInfinite(value.doubleValue()));
    int plainChars = longest(values, Axis::plain);
    BigDecimal largest = values.getFirst().abs().max(values.getLast().abs());
    int exponent = largest.precision() - largest.scale() - 1;
    Function<BigDecimal, String> withExponent =
        value ->
            value.signum() == 0 ? "0" : plain(value.scaleByPowerOfTen(-exponent)) + "e" + exponent;
    Function<BigDecimal, String> spelling =
        plainChars > MAX_PLAIN_CHARS && longest(values, withExponent) < plainChars
            ? withExponent
            : Axis::plain;
    return values.stream().map(each -> new Tick(each.doubleValue(), spelling.apply(each))).toList();
  }

  private static int longest(List<BigDecimal> values, Function<BigDecimal, String> spelling) {
    return values.stream().map(spelling).mapToInt(String::length).max().orElse(0);
  }

  private static String plain(BigDecimal value) {
    if (value.signum() == 0) {
      return "0";
    }
    // Four digits may be a year, which has no comma.
    String grouping = Math.abs(value.doubleValue()) >= 10_000 ? "," : "";
    return String.format(
        Locale.ROOT, "%" + grouping + "." + Math.max(0, value.scale()) + "f", value);
  }
}
