package dev.cordwood.engine.importer.pmml;

import dev.cordwood.engine.importer.pmml.fields.Element;
import dev.cordwood.engine.importer.pmml.fields.Scope;
import dev.cordwood.engine.importer.pmml.fields.Value;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// What a model gives to the segmentation or the document that holds it.
///
/// @param predictions by the name of their target, which is empty for a model that has none
/// @param outputs its `OutputField`s, and those of the chain that it is
/// @param tree its tree if that is all there is to it, so that it can join an ensemble
record ModelResult(
    Supplier<Map<String, Prediction>> predictions,
    Map<String, Supplier<Value>> outputs,
    @Nullable WeightedTree tree) {

  /// Makes the predictions at most once, and not at all for a tree that joins an ensemble.
  static ModelResult ofTree(WeightedTree tree, Scope scope, ModelKind kind) {
    Map<String, Prediction> made = new HashMap<>(2);
    return new ModelResult(
        () -> {
          made.computeIfAbsent(kind.target(), unused -> tree.predict(scope, kind));
          return made;
        },
        Map.of(),
        tree);
  }

  static ModelResult of(Map<String, Prediction> predictions, Map<String, Supplier<Value>> outputs) {
    return new ModelResult(() -> predictions, outputs, null);
  }

  /// The prediction for a target, or the only one if the target is not named.
  Prediction prediction(@Nullable String target, Element user) {
    Map<String, Prediction> all = predictions.get();
    Prediction found = all.size() == 1 ? all.values().iterator().next() : all.get(target);
    if (found == null) {
      throw user.unsupported("it needs the result of one target, and there are " + all.size());
    }
    return found;
  }
}
