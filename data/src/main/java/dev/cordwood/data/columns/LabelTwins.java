package dev.cordwood.data.columns;

import dev.cordwood.data.TableListener;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.table.Table;
import dev.cordwood.table.read.OpenTable;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/// Finds cells such as `3` and `3.0` that one of CatBoost's one-hot features takes for one label,
/// though they may have been two in training. Neither the model nor a text file can tell.
final class LabelTwins {
  private LabelTwins() {}

  /// `columns` has the table's column for each feature.
  static void warnOf(
      Forest forest,
      Set<Integer> hashed,
      Table table,
      List<Integer> columns,
      TableListener listener) {
    List<Integer> features =
        hashed.stream()
            .filter(
                each ->
                    !OpenTable.of(table).source.holdsText(columns.get(each))
                        && !table.holdsIntegers(columns.get(each)))
            .toList();
    if (features.isEmpty()) {
      return;
    }
    List<Set<String>> cells =
        OpenTable.of(table).peekLabels(features.stream().map(columns::get).toList());
    IntStream.range(0, features.size())
        .forEach(
            i ->
                warnOf(
                    forest,
                    features.get(i),
                    cells.get(i).stream().sorted().toList(),
                    table,
                    listener));
  }

  private static void warnOf(
      Forest forest, int feature, List<String> labels, Table table, TableListener listener) {
    for (String label : labels) {
      double code = forest.categoryCode(feature, label);
      if (code == forest.categoryCodeOfText(feature, label)) {
        continue;
      }
      for (String twin : labels) {
        if (forest.categoryCodeOfText(feature, twin) == code) {
          listener.warn(
              "%s: took %s and %s for one label of %s; if they were two in training, score a Parquet file that has them as text"
                  .formatted(
                      table.name(),
                      Refusal.quote(label),
                      Refusal.quote(twin),
                      Refusal.quote(forest.featureName(feature))));
          return;
        }
      }
    }
  }
}
