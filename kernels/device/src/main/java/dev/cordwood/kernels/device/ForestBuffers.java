package dev.cordwood.kernels.device;

import dev.cordwood.kernels.layout.Arithmetic;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.Precision;
import dev.cordwood.kernels.layout.Section;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/// A forest as the scoring kernels take it: its own sections, unchanged, and two small tables.
final class ForestBuffers {
  /// In the order of `FOREST_PARAMETERS` in `score.c`.
  private static final List<Section> SECTIONS =
      List.of(
          Section.NODES,
          Section.THRESHOLDS,
          Section.SET_ENDS,
          Section.SET_MEMBERS,
          Section.LEAF_VECTORS,
          Section.LINEAR_ENDS,
          Section.LINEAR_FEATURES,
          Section.LINEAR_WEIGHTS);

  final int treeCount;
  final int outputCount;

  /// The input column of each feature.
  final int[] columns;

  final boolean comparesDoubles;
  final boolean addsFloats;
  final double[] baseMargins;

  /// The values of `FOREST_PARAMETERS`.
  final List<Object> arguments = new ArrayList<>();

  ForestBuffers(DeviceArena arena, PackedForest forest, int treeCount) {
    this.treeCount = treeCount;
    this.outputCount = forest.outputCount();
    this.columns =
        IntStream.range(0, forest.count(Section.FEATURE_COLUMNS))
            .map(forest::inputColumn)
            .toArray();
    this.comparesDoubles = forest.arithmetic().inputs() == Precision.FLOAT64;
    this.addsFloats = forest.arithmetic().sums() == Precision.FLOAT32;
    this.baseMargins = IntStream.range(0, outputCount).mapToDouble(forest::baseMargin).toArray();
    SECTIONS.forEach(section -> arguments.add(arena.copyOf(forest.section(section))));
    arguments.add(arena.copyOf(trees(forest, treeCount)));
    arguments.add(arena.copyOf(MemorySegment.ofArray(baseMargins)));
    arguments.add(treeCount);
    arguments.add(outputCount);
    arguments.add(forest.count(Section.THRESHOLDS) > 0 ? 1 : 0);
    arguments.add(KernelSource.code(forest.arithmetic().categories()));
  }

  private static MemorySegment trees(PackedForest forest, int treeCount) {
    Arithmetic arithmetic = forest.arithmetic();
    return MemorySegment.ofArray(
        IntStream.range(0, treeCount)
            .flatMap(
                tree ->
                    IntStream.of(
                        forest.root(tree),
                        forest.output(tree),
                        arithmetic.runOf(forest.round(tree))))
            .toArray());
  }
}
