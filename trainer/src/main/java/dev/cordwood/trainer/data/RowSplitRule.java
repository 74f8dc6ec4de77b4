package dev.cordwood.trainer.data;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.RowSplit;
import java.util.Arrays;

/// A [RowSplit] before it has met any data.
///
/// @param keys each row's group or time, for the kinds that have one
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record RowSplitRule(Kind kind, double[] keys) implements RowSplit {
  /// One for each of [RowSplit]'s methods.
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

  public static RowSplitRule of(Kind kind) {
    return new RowSplitRule(kind, new double[0]);
  }

  public static RowSplitRule byGroup(int[] groups) {
    return new RowSplitRule(Kind.GROUP, Arrays.stream(groups).asDoubleStream().toArray());
  }

  public static RowSplitRule byTime(double[] times) {
    for (int row = 0; row < times.length; row++) {
      if (Double.isNaN(times[row])) {
        throw new DataException(
            "row " + (row + 1) + " has no time, so the rows cannot be divided by time");
      }
    }
    // Adding 0 makes one time of -0.0 and 0.0.
    return new RowSplitRule(Kind.TIME, Arrays.stream(times).map(time -> time + 0.0).toArray());
  }

  /// This rule, or what the automatic one stands for.
  public RowSplitRule resolved(boolean classifies) {
    return kind == Kind.AUTOMATIC ? of(classifies ? Kind.STRATIFIED : Kind.RANDOM) : this;
  }

  /// The rule for some of the rows.
  public RowSplitRule select(int[] rows) {
    return keys.length == 0
        ? this
        : new RowSplitRule(kind, Arrays.stream(rows).mapToDouble(row -> keys[row]).toArray());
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
