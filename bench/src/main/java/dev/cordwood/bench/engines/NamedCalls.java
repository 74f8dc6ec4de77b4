package dev.cordwood.bench.engines;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.NamedRows;
import dev.cordwood.engine.Row;
import dev.cordwood.engine.Scorer;

/// Cordwood from text labels to scores. Filling the rows is part of every call, and is done by
/// position, which is how CatBoost takes them.
final class NamedCalls {
  private final Scorer scorer;
  private final ResultArrays results;
  private final int width;
  private final Row lone;
  private final NamedRows batch;

  NamedCalls(Forest forest, Scorer scorer, ResultArrays results) {
    this.scorer = scorer;
    this.results = results;
    this.width = forest.featureCount();
    this.lone = forest.newRow();
    this.batch = forest.newRows();
  }

  Calls<TextRows> over(float[] rows, int size, int textFeatures) {
    return new Calls<>(
        rows,
        width,
        size,
        values -> new TextRows(values, width, textFeatures),
        size == 1 ? this::scoreOne : this::scoreBatch);
  }

  private float[] scoreOne(TextRows input) {
    fill(lone, input.numbers[0], input.labels[0]);
    scorer.predict(lone, results.all);
    return results.wanted();
  }

  private float[] scoreBatch(TextRows input) {
    batch.clear();
    for (int row = 0; row < input.numbers.length; row++) {
      fill(batch.add(), input.numbers[row], input.labels[row]);
    }
    scorer.predict(batch, results.all);
    return results.wanted();
  }

  private static void fill(Row row, float[] numbers, String[] labels) {
    int feature = 0;
    for (float number : numbers) {
      row.set(feature++, number);
    }
    for (String label : labels) {
      row.set(feature++, label);
    }
  }
}
