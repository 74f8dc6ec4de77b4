package dev.cordwood.kernels.cpu;

import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.TreeShape;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/// What every program of one plan is derived from. It is dropped once they have been made.
final class RankedForest {
  final PackedForest packed;
  final List<TreeShape> shapes;
  final Columns columns;
  private final Map<BitSet, Leaves> leavesByNumbering = new HashMap<>();

  private RankedForest(PackedForest packed, int treeCount, Columns columns) {
    this.packed = packed;
    this.shapes = shapes(packed, treeCount);
    this.columns = columns;
  }

  /// The first `treeCount` trees; empty when their columns would take too much memory.
  static Optional<RankedForest> of(PackedForest packed, int treeCount) {
    return Columns.derive(packed, treeCount)
        .map(columns -> new RankedForest(packed, treeCount, columns));
  }

  static List<TreeShape> shapes(PackedForest packed, int treeCount) {
    return IntStream.range(0, treeCount).mapToObj(tree -> new TreeShape(packed, tree)).toList();
  }

  boolean isSymmetric() {
    return shapes.stream().allMatch(shape -> SymmetricKernel.accepts(shape, columns));
  }

  /// Programs that number the leaves alike share one table of them.
  Leaves leaves(IntPredicate isByPath) {
    BitSet byPath = new BitSet();
    IntStream.range(0, shapes.size()).filter(isByPath).forEach(byPath::set);
    return leavesByNumbering.computeIfAbsent(byPath, _ -> new Leaves(packed, shapes, isByPath));
  }
}
