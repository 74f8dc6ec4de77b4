package dev.cordwood.kernels.device;

import dev.cordwood.kernels.device.driver.DeviceMemory;
import dev.cordwood.kernels.device.program.ForestProgram;
import dev.cordwood.kernels.device.program.TreeSequence;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.Precision;
import dev.cordwood.kernels.layout.Section;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/// A [ForestProgram] in device memory, and the little of it that the host keeps.
final class ForestBuffers {
  /// In the order in which `walk_general` takes them.
  private static final List<Section> PACKED_SECTIONS =
      List.of(
          Section.NODES,
          Section.THRESHOLDS,
          Section.SET_ENDS,
          Section.SET_MEMBERS,
          Section.LINEAR_ENDS,
          Section.LINEAR_FEATURES,
          Section.LINEAR_WEIGHTS);

  final TreeSequence trees;
  final int outputCount;
  final int channelCount;
  final boolean hasVectorLeaves;
  final boolean comparesDoubles;
  final boolean addsFloats;
  final double[] baseMargins;

  /// The input column of each feature.
  final int[] columns;

  final DeviceMemory columnTable;
  final DeviceMemory channelTable;
  final DeviceMemory cuts;
  final DeviceMemory narrowCuts;
  final DeviceMemory treeTable;
  final DeviceMemory outputRanges;
  final DeviceMemory code;
  final DeviceMemory leafValues;
  final DeviceMemory leafNodes;
  final DeviceMemory leafVectors;
  final DeviceMemory baseMarginTable;

  /// What `walk_general` takes of the forest; empty if it has no tree.
  final List<Object> packed = new ArrayList<>();

  ForestBuffers(DeviceArena arena, PackedForest forest, int treeCount) {
    ForestProgram program = new ForestProgram(forest, treeCount);
    trees = program.trees;
    outputCount = forest.outputCount();
    channelCount = program.channels.count();
    hasVectorLeaves = program.hasVectorLeaves;
    comparesDoubles = forest.arithmetic().inputs() == Precision.FLOAT64;
    addsFloats = forest.arithmetic().sums() == Precision.FLOAT32;
    baseMargins = IntStream.range(0, outputCount).mapToDouble(forest::baseMargin).toArray();
    columns =
        IntStream.range(0, forest.count(Section.FEATURE_COLUMNS))
            .map(forest::inputColumn)
            .toArray();

    columnTable = arena.copyOf(MemorySegment.ofArray(columns));
    channelTable = arena.copyOf(MemorySegment.ofArray(program.channels.table()));
    narrowCuts = arena.copyOf(MemorySegment.ofArray(program.channels.narrowCuts()));
    cuts =
        arena.copyOf(
            comparesDoubles ? MemorySegment.ofArray(program.channels.cuts()) : MemorySegment.NULL);
    treeTable = arena.copyOf(MemorySegment.ofArray(program.treeTable));
    outputRanges = arena.copyOf(MemorySegment.ofArray(program.outputRanges));
    code = arena.copyOf(program.code.words());
    leafValues = arena.copyOf(program.code.leafValues());
    leafNodes = arena.copyOf(program.code.leafNodes());
    leafVectors = arena.copyOf(forest.section(Section.LEAF_VECTORS));
    baseMarginTable = arena.copyOf(MemorySegment.ofArray(baseMargins));
    if (program.readsPackedNodes) {
      PACKED_SECTIONS.forEach(section -> packed.add(arena.copyOf(forest.section(section))));
      packed.add(forest.count(Section.THRESHOLDS) > 0 ? 1 : 0);
      packed.add(KernelSource.code(forest.arithmetic().categories()));
    }
  }
}
