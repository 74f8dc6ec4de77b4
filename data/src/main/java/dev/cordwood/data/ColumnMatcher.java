package dev.cordwood.data;

import dev.cordwood.data.columns.FeatureMatcher;
import dev.cordwood.table.Field;
import dev.cordwood.table.Table;
import java.util.List;

/// Decides which column of a table feeds each feature of a model, and whether its cells are labels
/// or numbers. Immutable: each method that sets something returns a changed copy.
public sealed interface ColumnMatcher permits FeatureMatcher {
  /// Matches by name where both the model and the table have names, and otherwise by position.
  static ColumnMatcher standard() {
    return new FeatureMatcher(false, false, List.of());
  }

  /// Whether to match by position even though the model names its features.
  ColumnMatcher byPosition(boolean byPosition);

  /// Whether categorical cells hold the model's codes rather than its labels.
  ColumnMatcher categoryCodes(boolean categoryCodes);

  /// The columns that are no features, by name or by number from 1.
  ColumnMatcher ignore(String... columns);

  /// A field for each feature, in the model's order. [Table#read] then gives rows that
  /// [Predictor#predict] takes.
  ///
  /// @throws InputException if the columns do not fit the model
  /// @throws dev.cordwood.table.TableException if a column is missing
  List<Field> match(Predictor model, Table table, TableListener listener);
}
