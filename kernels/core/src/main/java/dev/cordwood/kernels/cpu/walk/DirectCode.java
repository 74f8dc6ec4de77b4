package dev.cordwood.kernels.cpu.walk;

import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.TreeShape;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/// A forest compiled for the [DirectKernel]. Its programs for lone rows and for blocks share it.
record DirectCode(PackedForest forest, int treeCount, KeyReader reader, List<NodeArray> arrays) {
  /// It is empty when the sets of categories would take too much memory, or when a word cannot hold
  /// both a slot and a place in the largest tree.
  static Optional<DirectCode> of(PackedForest forest, List<TreeShape> shapes) {
    return KeyedSplits.of(forest, shapes.size()).flatMap(splits -> of(forest, shapes, splits));
  }

  private static Optional<DirectCode> of(
      PackedForest forest, List<TreeShape> shapes, KeyedSplits splits) {
    KeyReader reader = splits.reader();
    int maxWords = NodeArray.maxWords(reader.slotBits);
    if (shapes.stream().anyMatch(shape -> shape.size() > maxWords)) {
      return Optional.empty();
    }
    long[] sets = splits.sets();
    List<NodeArray> arrays = new ArrayList<>();
    for (int first = 0; first < shapes.size(); ) {
      int end = first;
      int last = Math.min(shapes.size(), first + DirectDescents.CAPACITY);
      for (int room = maxWords; end < last && shapes.get(end).size() <= room; end++) {
        room -= shapes.get(end).size();
      }
      arrays.add(new NodeArray(forest, first, shapes.subList(first, end), splits, reader, sets));
      first = end;
    }
    return Optional.of(new DirectCode(forest, shapes.size(), reader, arrays));
  }
}
