package dev.cordwood.trainer.data;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.SplitStrategy;
import java.util.Arrays;

/// A [SplitStrategy] before it has met any data.
///
/// @param keys each row's group or time, for the kinds that have one
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record SplitRule(Kind kind, double[] keys) implements SplitStrategy {
  /// One for each of [SplitStrategy]'s methods.
  public enum Kind {
    AUTOMATIC("automatic"),
    RANDOM("random"),
    STRATIFIED("stratified"),
    GROUP("group"),
    TIME("time"),
    ROW_ORDER("row-order");

    private final String storedId;

    Kind(String storedId) {
      this.storedId = storedId;
    }
  }

  public static SplitRule of(Kind kind) {
    return new SplitRule(kind, new double[0]);
  }

  public static SplitRule byGroup(int[] groups) {
    return new SplitRule(Kind.GROUP, Arrays.stream(groups).asDoubleStream().toArray());
  }

  public static SplitRule byTime(double[] times) {
    for (int row = 0; row < times.length; row++) {
      if (Double.isNaN(times[row])) {
        throw new DataException(
            "row " + (row + 1) + " has no time, so the rows cannot be divided by time");
      }
    }
    // Adding 0 makes one time of -0.0 and 0.0.
    return new SplitRule(Kind.TIME, Arrays.stream(times).map(time -> time + 0.0).toArray());
  }

  /// This rule, or what the automatic one stands for.
  public SplitRule resolved(boolean classifies) {
    return kind == Kind.AUTOMATIC ? of(classifies ? Kind.STRATIFIED : Kind.RANDOM) : this;
  }

  /// The rule for some of the rows.
  public SplitRule select(int[] rows) {
    return keys.length == 0
        ? this
        : new SplitRule(kind, Arrays.stream(rows).mapToDouble(row -> keys[row]).toArray());
  }

  public boolean followsTime() {
    return kind == Kind.TIME || kind == Kind.ROW_ORDER;
  }

  /// The name that checkpoints and reports hold.
  @Override
  public String toString() {
    return kind.storedId;
  }
}
