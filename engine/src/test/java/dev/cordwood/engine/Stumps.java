package dev.cordwood.engine;

import dev.cordwood.engine.model.ForestBuilder;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Node;
import java.util.List;

/// Forests of one split for each named feature, whose scores and SHAP values are plain to see.
final class Stumps {
  private Stumps() {}

  /// A feature above 0 adds twice its weight, of which SHAP credits it with one. Any other value
  /// adds nothing, and SHAP takes the weight away.
  static Forest of(List<String> names, float... weights) {
    Metadata unnamed = TestModels.metadata(names.size(), 1);
    ForestBuilder builder =
        new ForestBuilder(unnamed.withFeatures(unnamed.features().withNames(names)));
    for (int feature = 0; feature < weights.length; feature++) {
      List<Node> nodes =
          List.of(
              new Node(new Node.NumericSplit(feature, 0, true, false, 1, 2), 0, 2, 1),
              new Node(new Node.Leaf(0), 1, 1, 0),
              new Node(new Node.Leaf(2 * weights[feature]), 2, 1, 0));
      builder.addTree(0, feature, nodes.size(), 0, nodes::get);
    }
    return new Forest(builder.build(), "stumps " + names);
  }
}
