package dev.cordwood.spark.rows;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.ModelException;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StringType;

/// Reads the features of one row: from a vector or array column, or from a column for each. A null
/// is missing.
public sealed interface FeatureReader permits ColumnsReader, ElementsReader, PackedReader {
  /// Writes every feature to `into`, starting at `at`.
  void read(InternalRow row, double[] into, int at);

  /// Reads the fields at `ordinals`, which have the given types, as a forest takes them.
  ///
  /// @throws IllegalArgumentException if the types do not suit the forest
  static FeatureReader of(Forest forest, List<DataType> types, int[] ordinals) {
    if (ElementsReader.reads(forest, types)) {
      return new ElementsReader(forest, types, ordinals);
    }
    if (PackedReader.reads(types)) {
      return new PackedReader(types.getFirst(), ordinals[0], forest.featureCount());
    }
    if (types.size() != forest.featureCount()) {
      throw new IllegalArgumentException(
          "the model takes one vector or %d columns, and was given %d"
              .formatted(forest.featureCount(), types.size()));
    }
    Forest settled = withLabelsForText(forest, types);
    return new ColumnsReader(
        IntStream.range(0, types.size())
            .mapToObj(feature -> CellReader.ofColumn(settled, feature, types.get(feature)))
            .toList(),
        ordinals);
  }

  /// A LightGBM file does not say which columns own its label lists. Where its usual reading leaves
  /// a column of strings without labels, those columns are the owners, if they can be.
  private static Forest withLabelsForText(Forest forest, List<DataType> types) {
    List<Integer> texts =
        IntStream.range(0, types.size())
            .filter(i -> types.get(i) instanceof StringType && forest.valueFormat(i).isEmpty())
            .boxed()
            .toList();
    try {
      if (texts.stream().allMatch(forest::takesLabels)) {
        return forest;
      }
    } catch (ModelException e) {
      // There is no usual reading.
    }
    try {
      return forest.withLabelledColumns(texts.stream().map(forest::featureName).toList());
    } catch (IllegalArgumentException e) {
      // The column that cannot be read is refused by its name.
      return forest;
    }
  }

  /// Reads `featureCount` numbers from the first fields of a row.
  ///
  /// @throws IllegalArgumentException if a column holds no numbers
  static FeatureReader ofNumbers(List<String> names, List<DataType> types, int featureCount) {
    return PackedReader.reads(types)
        ? new PackedReader(types.getFirst(), 0, featureCount)
        : new ColumnsReader(
            IntStream.range(0, types.size())
                .mapToObj(i -> CellReader.number("column '" + names.get(i) + "'", types.get(i)))
                .toList(),
            IntStream.range(0, types.size()).toArray());
  }
}
