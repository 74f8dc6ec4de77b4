package dev.cordwood.bench.training;

import static java.util.Objects.requireNonNull;

import dev.cordwood.peers.SyntheticRows;
import dev.cordwood.peers.SyntheticWords;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// The shapes of data that training is timed on.
public enum TrainingTask {
  LARGE("500,000 rows by 28", 500_000, 28, 100, 63),
  MEDIUM("200,000 rows by 30", 200_000, 30, 100, 63),
  SMALL("20,000 rows by 30", 20_000, 30, 300, 31),
  TEN_CLASSES("Ten classes, 100,000 rows by 30", 100_000, 30, 30, 31),
  CATEGORIES("200,000 rows by 20, ten of them with 10 to 5,000 labels", 200_000, 20, 100, 63),
  WIDE("40,000 rows by 500", 40_000, 500, 40, 63),
  SPARSE("20,000 sparse rows by 50,000", 20_000, 50_000, 100, 31);

  private static final int[] LABEL_COUNTS = {10, 20, 50, 100, 200, 250, 500, 1000, 2000, 5000};

  /// One of the two is null.
  record Rows(@Nullable SyntheticRows dense, @Nullable SyntheticWords sparse) {}

  final String title;
  final int rowCount;
  final int width;
  final int rounds;
  final int leaves;

  TrainingTask(String title, int rowCount, int width, int rounds, int leaves) {
    this.title = title;
    this.rowCount = rowCount;
    this.width = width;
    this.rounds = rounds;
    this.leaves = leaves;
  }

  int classCount() {
    return this == TEN_CLASSES ? 10 : 2;
  }

  IntStream categoricalFeatures() {
    return IntStream.range(this == CATEGORIES ? width - LABEL_COUNTS.length : width, width);
  }

  Rows rows(int count, long seed) {
    if (this == SPARSE) {
      return new Rows(null, new SyntheticWords(count, width, seed));
    }
    SyntheticRows rows = new SyntheticRows(count, width, seed);
    if (this == TEN_CLASSES) {
      rows.makeClasses(classCount());
    } else if (this == CATEGORIES) {
      rows.makeCategories(LABEL_COUNTS);
    }
    return new Rows(rows, null);
  }

  Dataset dataset(Rows rows) {
    SyntheticWords words = rows.sparse();
    if (words != null) {
      return Dataset.sparse(words.rowStarts, words.columns, words.values, width, words.labels);
    }
    Schema schema = Schema.of(width);
    for (int feature : categoricalFeatures().toArray()) {
      schema = schema.withCategories(feature, List.of());
    }
    SyntheticRows dense = requireNonNull(rows.dense());
    return Dataset.of(dense.values, width, dense.labels).withSchema(schema);
  }
}
