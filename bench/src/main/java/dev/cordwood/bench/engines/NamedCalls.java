package dev.cordwood.bench.engines;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Row;
import dev.cordwood.engine.Scorer;

/// Cordwood from text labels to scores. Filling the rows is part of every call.
final class NamedCalls {
  private final Forest forest;
  private final Scorer scorer;
  private final Results results;
  private final String[] names;

  NamedCalls(Forest forest, Scorer scorer, Results results) {
    this.forest = forest;
    this.scorer = scorer;
    this.results = results;
    this.names = forest.featureNames().toArray(String[]::new);
  }

  Calls<TextRows> over(float[] rows, int size, int textFeatures) {
    int width = names.length;
    Row row = forest.newRow();
    double[] codes = new double[size * width];
    return new Calls<>(
        rows,
        width,
        size,
        values -> new TextRows(values, width, textFeatures),
        size == 1 ? input -> scoreOne(input, row) : input -> scoreBatch(input, codes));
  }

  private float[] scoreOne(TextRows input, Row row) {
    int feature = 0;
    for (float number : input.numbers[0]) {
      row.set(names[feature++], number);
    }
    for (String label : input.labels[0]) {
      row.set(names[feature++], label);
    }
    scorer.predict(row, results.all);
    return results.wanted();
  }

  private float[] scoreBatch(TextRows input, double[] codes) {
    for (int row = 0; row < input.numbers.length; row++) {
      int feature = 0;
      for (float number : input.numbers[row]) {
        codes[row * names.length + feature++] = number;
      }
      for (String label : input.labels[row]) {
        codes[row * names.length + feature] = forest.categoryCode(feature++, label);
      }
    }
    scorer.predict(codes, input.numbers.length, results.all);
    return results.wanted();
  }
}
