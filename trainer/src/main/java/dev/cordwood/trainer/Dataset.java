package dev.cordwood.trainer;

import dev.cordwood.trainer.data.RawRows;
import dev.cordwood.trainer.data.RowValues;
import dev.cordwood.trainer.data.SparseValues;

/// Raw rows with their targets. It is an immutable view: the arrays are not copied, and must not
/// change while it is in use.
///
/// Dense rows are row-major, and NaN is missing. A class is a number from 0. Methods throw
/// [DataException] for data that cannot be used.
public sealed interface Dataset extends TrainingData permits RawRows {
  /// `targets` has one value for each row, or the same larger number for each, row-major.
  static Dataset of(float[] rows, int featureCount, float[] targets) {
    return RawRows.of(new RowValues.Floats(rows, featureCount), targets);
  }

  /// As [#of(float\[\], int, float\[\])], for values that float32 cannot tell apart.
  static Dataset of(double[] rows, int featureCount, float[] targets) {
    return RawRows.of(new RowValues.Doubles(rows, featureCount), targets);
  }

  /// Compressed sparse rows: row `r` has the entries from `rowStarts[r]` up to `rowStarts[r + 1]`,
  /// in any order. A feature without an entry is 0, and NaN is missing. Time and memory follow the
  /// entries, and the forest is the one that dense rows give under [Schema#withAbsentAsZero].
  static Dataset sparse(
      int[] rowStarts, int[] columns, float[] values, int featureCount, float[] targets) {
    return RawRows.of(
        SparseValues.of(rowStarts, columns, new RowValues.Floats(values, 1), featureCount),
        targets);
  }

  /// As [#sparse(int\[\], int\[\], float\[\], int, float\[\])], for values that float32 cannot tell
  /// apart.
  static Dataset sparse(
      int[] rowStarts, int[] columns, double[] values, int featureCount, float[] targets) {
    return RawRows.of(
        SparseValues.of(rowStarts, columns, new RowValues.Doubles(values, 1), featureCount),
        targets);
  }

  /// Names the features and classes, and says which features are categorical.
  Dataset withSchema(Schema schema);

  /// How much each row counts. A row of weight 0 is left out.
  Dataset withWeights(float[] weights);

  /// Each row's era, by any numbers. The trainer then prefers splits whose direction is the same in
  /// all eras.
  Dataset withEras(int[] eras);

  /// Each row's query, by any numbers, for ranking. The rows of a query must be neighbours.
  Dataset withGroups(int[] groups);

  /// Each row's offset, which is added to its margin, such as the logarithm of its exposure under
  /// the Poisson loss. XGBoost calls it the base margin. There is one for each output, row-major.
  /// The forest learns what the offsets leave over, so it must be scored with offsets too.
  default Dataset withOffsets(float[] offsets) {
    return ((RawRows) this).offsetBy(offsets);
  }
}
