package dev.cordwood.engine.importer.onnx;

import java.util.List;
import java.util.Set;

/// The versions of the operators that a model imports. One that it does not name is the newest.
record OperatorSets(long standard, long machineLearning) {
  static OperatorSets of(List<ProtoMessage> imports) {
    return new OperatorSets(
        versionOf(Set.of("", "ai.onnx"), imports), versionOf(Set.of("ai.onnx.ml"), imports));
  }

  /// Before, it was over all axes from the given one on.
  boolean hasSoftmaxOfOneAxis() {
    return standard >= 13;
  }

  /// Before, ONNX Runtime gives NaN the default even if it is a key.
  boolean encodesNanLabels() {
    return machineLearning >= 4;
  }

  private static long versionOf(Set<String> domains, List<ProtoMessage> imports) {
    return imports.stream()
        .filter(set -> domains.contains(set.text(1)))
        .mapToLong(set -> set.integer(2, 0))
        .max()
        .orElse(Long.MAX_VALUE);
  }
}
