package dev.cordwood.engine.model;

import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.layout.Section;
import java.util.BitSet;

/// Finds the features that a forest takes for categories, whether or not it has their labels.
public final class CategorySplits {
  private CategorySplits() {}

  /// The columns whose own values some split looks up in a set.
  public static BitSet columnsOf(Model model) {
    PackedForest forest = model.packed();
    BitSet columns = new BitSet();
    for (int node = 0; node < forest.count(Section.NODES); node++) {
      int tag = PackedNode.tag(forest.nodes(), node);
      if (!PackedNode.has(tag, PackedNode.LEAF | PackedNode.CONTINUATION)
          && PackedNode.has(tag, PackedNode.CATEGORICAL)) {
        columns.set(forest.inputColumn(PackedNode.feature(tag)));
      }
    }
    return columns.get(0, model.metadata().features().count());
  }
}
