package dev.cordwood.spark.scoring;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Scorer;
import dev.cordwood.spark.rows.FeatureReader;
import dev.cordwood.spark.rows.PackedReader;
import org.apache.spark.sql.catalyst.InternalRow;

/// The features of some rows, gathered to be scored in one call.
sealed interface FeatureBlock permits DenseBlock, SparseBlock {
  /// The most values in one block's array, unless a single row has more.
  int MAX_VALUES = 1 << 20;

  static FeatureBlock of(Forest forest, FeatureReader reader, int maxRows) {
    return reader instanceof PackedReader packed && rowsOf(forest.featureCount(), maxRows) < maxRows
        ? new SparseBlock(forest, packed)
        : new DenseBlock(reader, forest.featureCount(), rowsOf(forest.featureCount(), maxRows));
  }

  /// How many rows of this width a block has room for.
  static int rowsOf(int width, int maxRows) {
    return Math.clamp(MAX_VALUES / Math.max(1, width), 1, maxRows);
  }

  /// Returns whether another row fits.
  boolean add(InternalRow row);

  void score(Scorer scorer, double[] out);

  void clear();
}
