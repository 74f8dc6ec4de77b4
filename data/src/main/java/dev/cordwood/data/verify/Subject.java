package dev.cordwood.data.verify;

import dev.cordwood.data.model.AnyPredictor;
import dev.cordwood.engine.model.Refusal;
import java.util.List;
import java.util.stream.IntStream;

/// The model under test.
///
/// @param columns the table's column for each feature
record Subject(AnyPredictor model, List<Integer> columns, Rescorer rescorer) {
  /// In quotes.
  String featureName(int feature) {
    List<String> names = model.featureNames();
    return Refusal.quote(names.isEmpty() ? "f" + feature : names.get(feature));
  }

  boolean isFromOnnx() {
    return model.forest().filter(forest -> forest.source().startsWith("ONNX")).isPresent();
  }

  /// The features whose cells were read as numbers, as they were in this row.
  int[] numericFeatures(SampledRow any) {
    return IntStream.range(0, columns.size())
        .filter(feature -> !any.labels.containsKey(feature))
        .toArray();
  }
}
