package dev.cordwood.data;

import java.util.List;
import java.util.Optional;

/// What [TableScorer#verify] found.
///
/// @param tolerance how far a result could be from its expected value; see [#DEFAULT_TOLERANCE]
/// @param rowCount the rows that were compared
/// @param differingRows those with a result beyond the tolerance, or without an expected value
/// @param rowsWithoutExpected the differing rows that lack an expected value
/// @param largestDifference the largest absolute difference between two numbers, in any row
/// @param worstRows up to ten of the differing rows, worst first
/// @param testedRows how many differing rows the causes were tested on: the worst, and a sample
/// @param causes those that passed their test, each with other rows that it explains
public record Verification(
    double tolerance,
    long rowCount,
    long differingRows,
    long rowsWithoutExpected,
    double largestDifference,
    List<Difference> worstRows,
    int testedRows,
    List<Cause> causes) {

  /// A result agrees if it is within this of its expected value, or within this share of a value
  /// beyond 1. That leaves room for float32 sums, and for values that were written with six digits.
  public static final double DEFAULT_TOLERANCE = 1e-5;

  /// The worst value of one row.
  ///
  /// @param row the row's number in the table, from 1, not counting any header
  /// @param kept its cells in the columns of [TableScorer.Builder#keep]
  /// @param column the name of the expected column
  /// @param expected the value there; NaN is missing, and a class is its number, or -1 if the model
  ///   has no such class
  /// @param actual what the model gives
  /// @param cause the cause that explains the row, if one does
  public record Difference(
      long row,
      List<String> kept,
      String column,
      double expected,
      double actual,
      Optional<Cause> cause) {}

  /// Something that the training side may have done otherwise. Doing the same gives the expected
  /// values of rows that differed, and keeps those of rows that agreed.
  ///
  /// @param description what it is and what to do, for people; the wording may change
  /// @param explainedRows how many of the [#testedRows] agree once it is allowed for
  public record Cause(Kind kind, String description, int explainedRows) {
    /// Later releases may add kinds.
    public enum Kind {
      /// Another number of boosting rounds.
      ROUNDS,
      /// Another output, such as margins for probabilities.
      OUTPUT,
      /// The other class's score, or the classes in another order.
      CLASS_ORDER,
      /// A constant added to the results or margins, or a constant factor.
      OFFSET,
      /// Expected values that were rounded.
      ROUNDED_EXPECTED,
      /// A number that stood for a missing value, or missing values that were filled in.
      MISSING_MARKER,
      /// Labels that were spelt or read otherwise.
      LABELS,
      /// Features in another order.
      COLUMN_ORDER,
      /// Inputs that passed through float32 on one side only.
      FLOAT32,
      /// Inputs that lost digits when the table was written.
      ROUNDED_INPUTS
    }
  }

  /// Keeps its own copies of the lists.
  public Verification {
    worstRows = List.copyOf(worstRows);
    causes = List.copyOf(causes);
  }

  /// Whether every row agrees.
  public boolean passed() {
    return differingRows == 0;
  }
}
