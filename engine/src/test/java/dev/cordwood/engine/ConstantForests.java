package dev.cordwood.engine;

import dev.cordwood.engine.model.ForestBuilder;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Node;
import java.io.ByteArrayOutputStream;

/// Forests whose every answer names the forest that gave it.
final class ConstantForests {
  static final int FEATURES = 2;

  private static final int TREES = 4;

  private ConstantForests() {}

  /// Answers `value` for every row, as the sum of four equal leaves.
  static Forest of(int value) {
    return of(value, TestModels.metadata(FEATURES, 1), 1);
  }

  /// Each tree is full, with `splits` splits.
  static Forest of(int value, Metadata metadata, int splits) {
    ForestBuilder builder = new ForestBuilder(metadata);
    for (int tree = 0; tree < TREES; tree++) {
      builder.addTree(
          0,
          tree,
          2 * splits + 1,
          0,
          id ->
              new Node(
                  id < splits
                      ? Node.below(id % FEATURES, id % 7, true, 2 * id + 1, 2 * id + 2)
                      : new Node.Leaf((float) value / TREES),
                  id));
    }
    return new Forest(builder.build(), "forest " + value);
  }

  /// The forest as a `.cord` file. It closes the forest.
  static byte[] bytes(Forest forest) {
    try (forest) {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      forest.save(out);
      return out.toByteArray();
    }
  }
}
