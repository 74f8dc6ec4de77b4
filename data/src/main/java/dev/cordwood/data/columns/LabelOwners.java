package dev.cordwood.data.columns;

import dev.cordwood.data.InputException;
import dev.cordwood.data.TableListener;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.labels.LabelLists;
import dev.cordwood.engine.labels.ListOwners;
import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.table.Table;
import dev.cordwood.table.read.OpenTable;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/// Finds which columns own a LightGBM file's label lists, which the file does not say.
public final class LabelOwners {
  private LabelOwners() {}

  /// The forest with its label lists given to the columns that the table's first cells show to own
  /// them. It shares the memory of the one that is passed. Other doubts that those cells raise
  /// about labels are told too.
  public static Forest settle(
      Forest forest,
      Table table,
      FeatureMatcher matcher,
      List<Integer> kept,
      TableListener listener) {
    Features features = ForestAccess.modelOf(forest).metadata().features();
    if (matcher.categoryCodes()
        || table.isSparse()
        || (features.labelLists().isEmpty() && features.hashed().isEmpty())) {
      return forest;
    }
    List<Integer> columns = matcher.columns(new ForestFeatures(forest), table, kept);
    LabelTwins.warnOf(forest, features.hashed(), table, columns, listener);
    if (features.labelLists().isEmpty()) {
      return forest;
    }
    List<Integer> candidates =
        features.labelLists().candidates().stream().map(LabelLists.Candidate::column).toList();
    List<Set<String>> cells =
        OpenTable.of(table).peekLabels(candidates.stream().map(columns::get).toList());
    ListOwners.Verdict verdict =
        features
            .listOwners()
            .settle(feature -> cells.get(Collections.binarySearch(candidates, feature)))
            .orElseThrow(
                () ->
                    new InputException(
                        "neither the model nor %s shows which columns own the pandas_categorical lists; name them with --labelled, or give codes and add --category-codes"
                            .formatted(table.name())));
    List<String> owners = verdict.reading().stream().map(forest::featureName).toList();
    if (!verdict.isCertain() && OpenTable.of(table).source.estimatedRowCount().orElse(1) > 0) {
      listener.warn(
          "the model does not say which columns own its label lists, and %s fits several readings; took '%s'. Name those of pandas' category type with --labelled"
              .formatted(table.name(), String.join(",", owners)));
    }
    return forest.withLabelledColumns(owners);
  }
}
