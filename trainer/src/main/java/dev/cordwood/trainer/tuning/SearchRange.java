package dev.cordwood.trainer.tuning;

import dev.cordwood.engine.labels.Spellings;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.stream.Collectors;

/// The values that a [Tuner] may try for one setting. It is immutable.
public final class SearchRange {
  /// Finer steps change no model for the better, and these are easy to read.
  private static final int DIGITS = 3;

  private enum Scale {
    LINEAR,
    LOG,
    LISTED
  }

  private final Scale scale;

  /// Ascending: both ends, or all the values that were listed.
  private final double[] values;

  private SearchRange(Scale scale, double... values) {
    if (values.length == 0 || !Arrays.stream(values).allMatch(Double::isFinite)) {
      throw new IllegalArgumentException("a range needs finite numbers");
    }
    this.scale = scale;
    this.values = values;
    if (scale != Scale.LISTED && low() >= high()) {
      throw new IllegalArgumentException("the range " + this + " must start below its end");
    }
    if (scale == Scale.LOG && low() <= 0) {
      throw new IllegalArgumentException("the logarithmic range " + this + " must start above 0");
    }
  }

  /// From `low` to `high`, both included.
  public static SearchRange linear(double low, double high) {
    return new SearchRange(Scale.LINEAR, low, high);
  }

  /// The same on a logarithmic scale, which gives 0.01 to 0.1 as much room as 0.1 to 1.
  public static SearchRange log(double low, double high) {
    return new SearchRange(Scale.LOG, low, high);
  }

  /// Only these values.
  public static SearchRange of(double... values) {
    return new SearchRange(Scale.LISTED, Arrays.stream(values).sorted().distinct().toArray());
  }

  /// Reads `0.5..1`, `0.01..10:log` or `15,31,63`, which is also what [#toString] writes.
  public static SearchRange parse(String text) {
    String[] ends = text.strip().replaceFirst(":log$", "").split("\\.\\.", 2);
    try {
      if (ends.length == 1) {
        return of(Arrays.stream(text.split(",", -1)).mapToDouble(Double::parseDouble).toArray());
      }
      return new SearchRange(
          text.strip().endsWith(":log") ? Scale.LOG : Scale.LINEAR,
          Double.parseDouble(ends[0]),
          Double.parseDouble(ends[1]));
    } catch (NumberFormatException notANumber) {
      throw new IllegalArgumentException(
          "'" + text + "' is no range; write LOW..HIGH, LOW..HIGH:log or a list such as 15,31,63",
          notANumber);
    }
  }

  @Override
  public String toString() {
    return Arrays.stream(values)
            .mapToObj(Spellings::of)
            .collect(Collectors.joining(scale == Scale.LISTED ? "," : ".."))
        + (scale == Scale.LOG ? ":log" : "");
  }

  /// The values that the user wrote, which a setting must take for the range to suit it.
  double[] givenValues() {
    return values.clone();
  }

  /// The value at a position from 0 to 1.
  double valueAt(double position) {
    return switch (scale) {
      case LINEAR -> rounded(low() + position * (high() - low()));
      case LOG -> rounded(low() * StrictMath.pow(high() / low(), position));
      case LISTED -> values[Math.min((int) (position * values.length), values.length - 1)];
    };
  }

  /// The position of the value that is [#nearest].
  double positionOf(double value) {
    double inside = nearest(value);
    return switch (scale) {
      case LINEAR -> (inside - low()) / (high() - low());
      case LOG -> StrictMath.log(inside / low()) / StrictMath.log(high() / low());
      case LISTED -> (Arrays.binarySearch(values, inside) + 0.5) / values.length;
    };
  }

  double nearest(double value) {
    if (scale != Scale.LISTED) {
      return Math.clamp(value, low(), high());
    }
    double nearest = low();
    for (double other : values) {
      nearest = Math.abs(other - value) < Math.abs(nearest - value) ? other : nearest;
    }
    return nearest;
  }

  /// A narrow range needs more digits to tell its values apart.
  private double rounded(double value) {
    int more = (int) Math.max(0, StrictMath.log10(Math.abs(value) / (high() - low())));
    return nearest(new BigDecimal(value).round(new MathContext(DIGITS + more)).doubleValue());
  }

  private double low() {
    return values[0];
  }

  private double high() {
    return values[values.length - 1];
  }
}
