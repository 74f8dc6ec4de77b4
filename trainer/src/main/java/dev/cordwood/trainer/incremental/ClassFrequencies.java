package dev.cordwood.trainer.incremental;

import dev.cordwood.engine.model.Link;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.data.RawRows;
import dev.cordwood.trainer.support.RowChecks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/// The weight of each class in some rows: in all, under each label of a categorical feature, and
/// where a feature is missing. These are the sums from which a tree chooses a leaf's class and a
/// categorical split. Every array has a place for each class, and is the caller's own. Immutable.
public final class ClassFrequencies {
  /// It grows, as a dataset without class names may bring any.
  private static final class Weights {
    private double[] byClass = {};

    void add(int label, float weight) {
      if (label >= byClass.length) {
        byClass = Arrays.copyOf(byClass, label + 1);
      }
      byClass[label] += weight;
    }
  }

  private final Vocabulary vocabulary;
  private final Weights all = new Weights();
  private final List<Weights> missing;
  private final List<SortedMap<Long, Weights>> histograms = new ArrayList<>();
  private long rowCount;

  ClassFrequencies(Vocabulary vocabulary) {
    this.vocabulary = vocabulary;
    this.missing = Stream.generate(Weights::new).limit(schema().featureCount()).toList();
    missing.forEach(unused -> histograms.add(new TreeMap<>()));
  }

  /// Those of a dataset, without a project. Rows of weight 0 are left out.
  ///
  /// @throws dev.cordwood.trainer.DataException if an incremental tree would refuse the rows
  public static ClassFrequencies of(Dataset rows) {
    ClassFrequencies frequencies = new ClassFrequencies(new Vocabulary(rows.schema()));
    frequencies.vocabulary.admit((RawRows) rows, frequencies::add);
    return frequencies;
  }

  /// Names the features, labels and classes.
  public Schema schema() {
    return vocabulary.schema();
  }

  /// The number of rows, whatever their weights.
  public long rowCount() {
    return rowCount;
  }

  /// The sum of the rows' weights.
  public double totalWeight() {
    return Arrays.stream(all.byClass).sum();
  }

  /// The weight of each class.
  public double[] weightByClass() {
    return copyOf(all);
  }

  /// The heaviest class, the first in a tie, or nothing without rows.
  public OptionalInt majorityClass() {
    return rowCount == 0 ? OptionalInt.empty() : OptionalInt.of(Link.argmax(all.byClass));
  }

  /// For each code of a categorical feature that the rows have, the weight of each class.
  ///
  /// @throws IllegalArgumentException if the feature is numeric
  public SortedMap<Long, double[]> histogram(int feature) {
    if (!schema().isCategorical(feature)) {
      throw new IllegalArgumentException(
          RowChecks.nameOf(schema(), feature) + " is numeric, and so has no histogram");
    }
    SortedMap<Long, double[]> histogram = new TreeMap<>();
    histograms.get(feature).forEach((code, weights) -> histogram.put(code, copyOf(weights)));
    return histogram;
  }

  /// The weight of each class in the rows that lack a feature.
  public double[] missingWeights(int feature) {
    return copyOf(missing.get(feature));
  }

  void add(double[] row, int label, float weight) {
    rowCount++;
    all.add(label, weight);
    for (int feature = 0; feature < row.length; feature++) {
      if (Double.isNaN(row[feature])) {
        missing.get(feature).add(label, weight);
      } else if (schema().isCategorical(feature)) {
        histograms
            .get(feature)
            .computeIfAbsent((long) row[feature], unused -> new Weights())
            .add(label, weight);
      }
    }
  }

  private double[] copyOf(Weights weights) {
    return Arrays.copyOf(weights.byClass, vocabulary.classCount());
  }
}
