package dev.cordwood.engine.model;

import dev.cordwood.engine.expression.Expression;
import java.util.BitSet;
import java.util.List;

/// A pipeline's rule for values that it does not score, such as a label that its encoder never saw.
///
/// @param fails 1 for a row that breaks the rule
/// @param refuses whether such a row is an error; otherwise all its results are NaN
/// @param column the feature that the message names, or [#NO_COLUMN]
/// @param problem what follows that name, such as "is missing, which VectorAssembler refuses"
public record RowCheck(Expression fails, boolean refuses, int column, String problem) {
  public static final int NO_COLUMN = -1;

  /// A check that names the column that its test reads, if there is just one.
  public static RowCheck of(Expression fails, boolean refuses, String problem) {
    BitSet columns = Stages.columnsOf(List.of(fails));
    return columns.cardinality() == 1
        ? new RowCheck(fails, refuses, columns.nextSetBit(0), problem)
        : new RowCheck(fails, refuses, NO_COLUMN, "a derived value " + problem);
  }

  public String describe(Features features) {
    return column == NO_COLUMN ? problem : Refusal.quote(features.name(column)) + " " + problem;
  }
}
