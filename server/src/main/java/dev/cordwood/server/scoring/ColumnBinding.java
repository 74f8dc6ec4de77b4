package dev.cordwood.server.scoring;

import static dev.cordwood.server.limits.RequestFailure.bad;
import static dev.cordwood.table.cells.Words.count;
import static dev.cordwood.table.cells.Words.quote;

import dev.cordwood.server.input.InputRows;
import dev.cordwood.server.input.Records;
import dev.cordwood.server.limits.RequestFailure;
import dev.cordwood.table.cells.Words;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/// Finds the feature of each column. Columns that the model does not know are ignored, but only
/// beside all of its features: otherwise a misspelt name would quietly become a missing value.
final class ColumnBinding {
  private static final int MAX_LISTED = 20;

  private ColumnBinding() {}

  /// Each column's feature, or [Signature#UNKNOWN].
  static int[] of(InputRows rows, Signature model) {
    List<String> names = rows.names();
    if (rows instanceof InputRows.Grid grid && goesByPosition(names, model)) {
      return byPosition(grid, model);
    }
    int[] features = new int[names.size()];
    int[] columns = new int[model.features().size()];
    Arrays.fill(columns, -1);
    for (int column = 0; column < features.length; column++) {
      // pandas gave such a name to a column without one, when it read the table for training.
      int feature =
          model.find(names.get(column).isEmpty() ? "Unnamed: " + column : names.get(column));
      features[column] = feature;
      if (feature == Signature.UNKNOWN) {
        continue;
      }
      if (columns[feature] >= 0) {
        throw bad(
            "the fields %s and %s are the same feature"
                .formatted(quote(names.get(columns[feature])), quote(names.get(column))));
      }
      columns[feature] = column;
    }
    if (!(rows instanceof Records)) {
      requireAll(columns, features, names, model);
    }
    return features;
  }

  static RequestFailure unknownField(int row, String name, Signature model) {
    return bad(
        "row %d, field %s: the model has no such feature; it takes %s"
            .formatted(row, quote(name), listed(model)));
  }

  private static boolean goesByPosition(List<String> names, Signature model) {
    if (names.isEmpty()) {
      return true;
    }
    return (!model.isNamed()
            || Signature.areIndices(names.subList(indexColumns(names), names.size())))
        && names.stream().allMatch(name -> model.find(name) == Signature.UNKNOWN);
  }

  private static int[] byPosition(InputRows.Grid grid, Signature model) {
    if (!model.keptItsFeatures) {
      throw bad(
          "the model's features have changed, so values need names; it takes " + listed(model));
    }
    int skipped = indexColumns(grid.names());
    int featureCount = model.features().size();
    if (grid.width() - skipped != featureCount) {
      throw bad(
          "row 0 has %s, but the model takes %d: %s"
              .formatted(count(grid.width() - skipped, "value"), featureCount, listed(model)));
    }
    int[] features = new int[grid.width()];
    for (int column = 0; column < features.length; column++) {
      features[column] = column - skipped;
    }
    return features;
  }

  /// pandas writes its index first, in a column without a name.
  private static int indexColumns(List<String> names) {
    return !names.isEmpty() && names.getFirst().isEmpty() ? 1 : 0;
  }

  private static void requireAll(
      int[] columns, int[] features, List<String> names, Signature model) {
    int lacking = indexOfNone(columns);
    if (lacking >= 0) {
      int unknown = indexOfNone(features);
      throw bad(
          "the rows lack the field %s%s; the model takes %s"
              .formatted(
                  quote(model.features().get(lacking)),
                  unknown < 0 ? "" : ", and " + quote(names.get(unknown)) + " is no feature",
                  listed(model)));
    }
  }

  private static int indexOfNone(int[] indices) {
    for (int i = 0; i < indices.length; i++) {
      if (indices[i] < 0) {
        return i;
      }
    }
    return -1;
  }

  private static String listed(Signature model) {
    List<String> features = model.features();
    return features.stream()
        .limit(MAX_LISTED)
        .map(Words::quote)
        .collect(Collectors.joining(", ", "", features.size() > MAX_LISTED ? " and more" : ""));
  }
}
