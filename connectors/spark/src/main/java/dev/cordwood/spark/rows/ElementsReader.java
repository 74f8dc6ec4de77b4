package dev.cordwood.spark.rows;

import dev.cordwood.engine.Forest;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;

/// Columns of which some hold one feature, and others several, as [ElementNames] has it.
final class ElementsReader implements FeatureReader {
  @FunctionalInterface
  private interface ColumnReader {
    void read(InternalRow row, double[] into, int at);
  }

  private final List<ColumnReader> columns = new ArrayList<>();

  ElementsReader(Forest forest, List<DataType> types, int[] ordinals) {
    Map<String, List<Integer>> featuresByColumn = new LinkedHashMap<>();
    for (int feature = 0; feature < forest.featureCount(); feature++) {
      featuresByColumn
          .computeIfAbsent(
              ElementNames.columnOf(forest.featureName(feature)), unused -> new ArrayList<>())
          .add(feature);
    }
    for (List<Integer> features : featuresByColumn.values()) {
      DataType type = types.get(columns.size());
      int ordinal = ordinals[columns.size()];
      int first = features.getFirst();
      if (ElementNames.positionOf(forest.featureName(first)) == ElementNames.WHOLE_COLUMN) {
        CellReader cell = CellReader.ofColumn(forest, first, type);
        columns.add((row, into, at) -> into[at + first] = CellReader.read(cell, row, ordinal));
      } else {
        columns.add(new Elements(forest, features, type, ordinal));
      }
    }
  }

  /// Whether the forest names elements, and these are the types of the columns that hold them.
  static boolean reads(Forest forest, List<DataType> types) {
    List<String> columns = ElementNames.columnsOf(forest.featureNames());
    return columns.size() == types.size()
        && !columns.equals(forest.featureNames())
        && types.stream().anyMatch(type -> PackedReader.reads(List.of(type)));
  }

  @Override
  public void read(InternalRow row, double[] into, int at) {
    for (ColumnReader column : columns) {
      column.read(row, into, at);
    }
  }

  /// The vector may be longer than the forest knows, as that of a pipeline which selects from it.
  private static final class Elements implements ColumnReader {
    private final String name;
    private final DataType type;
    private final int ordinal;
    private final int[] features;
    private final int[] positions;
    private final int leastWidth;
    private PackedReader packed;
    private double[] values;

    Elements(Forest forest, List<Integer> own, DataType type, int ordinal) {
      this.name = "column '" + ElementNames.columnOf(forest.featureName(own.getFirst())) + "'";
      if (!PackedReader.reads(List.of(type))) {
        throw new IllegalArgumentException(
            name + " must be a vector or an array, and is " + type.simpleString());
      }
      this.type = type;
      this.ordinal = ordinal;
      this.features = own.stream().mapToInt(Integer::intValue).toArray();
      this.positions =
          IntStream.of(features).map(i -> ElementNames.positionOf(forest.featureName(i))).toArray();
      this.leastWidth = IntStream.of(positions).max().orElseThrow() + 1;
      this.packed = new PackedReader(type, ordinal, leastWidth);
      this.values = new double[leastWidth];
    }

    @Override
    public void read(InternalRow row, double[] into, int at) {
      int width = row.isNullAt(ordinal) ? values.length : PackedReader.width(row, ordinal, type);
      if (width < leastWidth) {
        throw new IllegalArgumentException(
            "%s has %d elements in a row, and the model takes %d"
                .formatted(name, width, leastWidth));
      }
      if (width != values.length) {
        packed = new PackedReader(type, ordinal, width);
        values = new double[width];
      }
      packed.read(row, values, 0);
      for (int i = 0; i < features.length; i++) {
        into[at + features[i]] = values[positions[i]];
      }
    }
  }
}
