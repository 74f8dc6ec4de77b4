package dev.cordwood.engine;

import java.util.Arrays;

/// Picks each row's largest SHAP values, and keeps them with their features' names.
final class TopReasons {
  static final int PREDICTED_CLASS = -1;

  private final int wanted;
  private final int classIndex;

  // What [#prepare] found. The names stand for their version, which they do not keep alive.
  private String[] names = {};
  private int[] explained = {};
  private int outputCount;
  private boolean negates;
  private int kept;

  /// Each row has `kept` places in the last two, of which the first `counts[row]` are in use.
  private int[] counts = {};

  private int[] features = {};
  private float[] contributions = {};

  TopReasons(int wanted, int classIndex) {
    if (wanted < 1) {
      throw new IllegalArgumentException("ask for at least 1 reason, not " + wanted);
    }
    this.wanted = wanted;
    this.classIndex = classIndex;
  }

  /// Gets ready for a version's SHAP values, and says whether [#select] also needs its labels.
  ///
  /// @throws IllegalArgumentException if the model has no such class
  @SuppressWarnings("ReferenceEquality")
  boolean prepare(ModelVersion model) {
    if (names != model.featureNames()) {
      Forest forest = model.forest();
      requireClass(forest);
      names = model.featureNames();
      explained = forest.model().metadata().explainedOutputs();
      outputCount = forest.outputCount();
      // Two classes that share one margin: what raises the second lowers the first.
      negates = outputCount == 1 && forest.classCount() == 2 && classIndex == 0;
      kept = Math.min(wanted, names.length);
    }
    return outputCount > 1 && classIndex == PREDICTED_CLASS;
  }

  void select(float[] shap, float[] labels, int rowCount) {
    if (counts.length < rowCount || features.length < rowCount * kept) {
      counts = new int[rowCount];
      features = new int[rowCount * kept];
      contributions = new float[features.length];
    }
    for (int row = 0; row < rowCount; row++) {
      int output =
          outputCount == 1 ? 0 : classIndex == PREDICTED_CLASS ? (int) labels[row] : classIndex;
      int place = Arrays.binarySearch(explained, output);
      // Each output's values end with its bias.
      int start = (row * explained.length + place) * (names.length + 1);
      counts[row] = place < 0 ? 0 : selectRow(shap, start, row * kept);
    }
  }

  int count(int row) {
    return counts[row];
  }

  String feature(int row, int rank) {
    return names[features[row * kept + rank]];
  }

  float contribution(int row, int rank) {
    return contributions[row * kept + rank];
  }

  /// An insertion sort into the places from `first` on. Of two equals, the earlier feature leads.
  private int selectRow(float[] shap, int start, int first) {
    int count = 0;
    for (int feature = 0; feature < names.length; feature++) {
      float value = shap[start + feature];
      float size = Math.abs(value);
      if (size > (count < kept ? 0 : Math.abs(contributions[first + kept - 1]))) {
        count = Math.min(count + 1, kept);
        int at = first + count - 1;
        for (; at > first && size > Math.abs(contributions[at - 1]); at--) {
          features[at] = features[at - 1];
          contributions[at] = contributions[at - 1];
        }
        features[at] = feature;
        contributions[at] = negates ? -value : value;
      }
    }
    return count;
  }

  private void requireClass(Forest forest) {
    if (forest.outputCount() > 1 && !forest.model().metadata().stages().scores().isEmpty()) {
      throw new IllegalArgumentException(
          "reasons need one margin, or one for each class, and this pipeline combines %d after its trees; ask for SHAP values instead"
              .formatted(forest.outputCount()));
    }
    int choices = Math.max(forest.classCount(), forest.outputCount());
    if (classIndex >= choices) {
      throw new IllegalArgumentException(
          "reasons for class or target %d were asked for, and the model's last is %d"
              .formatted(classIndex, choices - 1));
    }
    if (classIndex != PREDICTED_CLASS && !forest.model().metadata().stages().scores().isEmpty()) {
      throw new IllegalArgumentException(
          "this pipeline computes its scores after its trees, so reasons can explain their margin but no one class");
    }
    if (classIndex == PREDICTED_CLASS && choices > 1 && forest.classCount() == 0) {
      throw new IllegalArgumentException(
          "the model has %d targets; say which one the reasons should explain".formatted(choices));
    }
  }
}
