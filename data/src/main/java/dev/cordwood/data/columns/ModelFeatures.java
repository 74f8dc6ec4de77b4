package dev.cordwood.data.columns;

import dev.cordwood.data.TableSource;
import dev.cordwood.table.Field;
import java.util.List;

/// What matching a table's columns needs to know of a model's features.
public interface ModelFeatures {
  int count();

  /// The name of each feature, or none.
  List<String> names();

  /// The value of an entry that LibSVM leaves out.
  double absentValue();

  /// Whether a feature's cells are labels.
  boolean hasLabels(int feature);

  /// Whether no number can stand for a feature's labels, as LibSVM would need.
  default boolean needsLabels(int feature) {
    return false;
  }

  /// Reads a column of a feature that has no labels.
  default Field numberField(int feature, int column) {
    return Field.number(column);
  }

  /// Reads a column of the labels of a feature that has some.
  Field labelField(int feature, int column, boolean isText);

  /// Tells a table's reader what the model knows: the names of the header, and the shape of LibSVM.
  default TableSource expectedIn(TableSource source) {
    return source.with(options -> options.expectNames(names()).sparse(count(), absentValue()));
  }
}
