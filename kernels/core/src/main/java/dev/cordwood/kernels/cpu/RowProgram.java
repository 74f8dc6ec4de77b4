package dev.cordwood.kernels.cpu;

import dev.cordwood.kernels.LeafSink;
import dev.cordwood.kernels.MarginSink;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.layout.TreeShape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// Scores one row at a time, with many trees in flight: in vector lanes where that is cheaper than
/// walking them.
///
/// Each tree has a slot for its leaf number. The walked trees come first and then those in lanes,
/// so that each kernel writes a run of neighbouring slots.
final class RowProgram implements Program {
  private static final Scratch.Slot<byte[]> EXITS = new Scratch.Slot<>(1, byte[]::new);
  private static final Scratch.Slot<int[]> LEAF_BY_SLOT =
      new Scratch.Slot<>(Integer.BYTES, int[]::new);

  private final RowRanker ranker;
  private final Leaves leaves;
  private final Kernel[] kernels;
  private final int[] slotByTree;
  private final WalkKernel walkKernel;
  private final int[] walkedRoots;
  private final Part[] parts;
  private final RowSums sums;

  /// A kernel with a tree in each lane, and the slots of its trees.
  private record Part(Lanes lanes, int firstSlot, int treeCount) {}

  /// Without `vectors`, the split must be [RowCosts.Split#NONE].
  RowProgram(RankedForest forest, RowCosts.Split split, boolean symmetric, boolean vectors) {
    List<TreeShape> shapes = forest.shapes;
    Columns columns = forest.columns;
    this.ranker = new RowRanker(columns.channels(), forest.packed.arithmetic(), vectors);
    this.kernels = new Kernel[shapes.size()];
    Arrays.fill(kernels, Kernel.WALK);
    split.byLevels().forEach(tree -> kernels[tree] = symmetric ? Kernel.SYMMETRIC : Kernel.LEVELS);
    split.bySweep().forEach(tree -> kernels[tree] = Kernel.LANES);
    this.leaves = forest.leaves(tree -> kernels[tree] == Kernel.LEVELS);

    List<Integer> walked =
        IntStream.range(0, kernels.length)
            .filter(tree -> kernels[tree] == Kernel.WALK)
            .boxed()
            .toList();
    WalkProgram walk = WalkProgram.byLevel(walked.stream().map(shapes::get).toList(), columns);
    this.walkKernel = new WalkKernel.ManyTrees(walk.code);
    this.walkedRoots = IntStream.range(0, walked.size()).map(slot -> walk.place(slot, 0)).toArray();

    List<Part> inLanes = new ArrayList<>();
    if (!split.byLevels().isEmpty()) {
      Lanes lanes =
          new LevelKernel(split.byLevels().stream().map(shapes::get).toList(), columns, symmetric);
      inLanes.add(new Part(lanes, walked.size(), split.byLevels().size()));
    }
    if (!split.bySweep().isEmpty()) {
      List<Sweep> sweeps =
          split.bySweep().stream().map(tree -> Sweep.whole(shapes.get(tree), columns)).toList();
      inLanes.add(
          new Part(
              new LaneKernel(sweeps, columns.count()),
              kernels.length - sweeps.size(),
              sweeps.size()));
    }
    this.parts = inLanes.toArray(Part[]::new);

    this.slotByTree = new int[kernels.length];
    int slot = 0;
    for (int tree :
        Stream.of(walked, split.byLevels(), split.bySweep()).flatMap(List::stream).toList()) {
      slotByTree[tree] = slot++;
    }
    this.sums = new RowSums(leaves, slotByTree);
  }

  @Override
  public List<Kernel> kernels() {
    return List.of(kernels);
  }

  @Override
  public void margins(Rows rows, int firstRow, int count, MarginSink sink, Scratch scratch) {
    double[] margins = scratch.margins(leaves.forest.outputCount());
    for (int row = firstRow; row < firstRow + count; row++) {
      sums.sum(findLeaves(rows, row, scratch), rows, row, sink, margins);
      sink.margins(row, margins);
    }
  }

  @Override
  public void leaves(Rows rows, int firstRow, int count, LeafSink sink, Scratch scratch) {
    for (int row = firstRow; row < firstRow + count; row++) {
      int[] leafBySlot = findLeaves(rows, row, scratch);
      for (int tree = 0; tree < slotByTree.length; tree++) {
        sink.leaf(row, tree, leaves.node(tree, leafBySlot[slotByTree[tree]]));
      }
    }
  }

  private int[] findLeaves(Rows rows, int row, Scratch scratch) {
    byte[] columns = ranker.rank(rows, row, scratch);
    byte[] exits = scratch.reserve(EXITS, kernels.length + VectorSupport.PADDING);
    int[] leafBySlot = scratch.reserve(LEAF_BY_SLOT, kernels.length + VectorSupport.PADDING);
    for (Part part : parts) {
      part.lanes.run(columns, exits);
      VectorColumns.widen(exits, part.treeCount, leafBySlot, part.firstSlot);
    }
    if (walkedRoots.length > 0) {
      System.arraycopy(walkedRoots, 0, leafBySlot, 0, walkedRoots.length);
      ranker.addWrapped(columns);
      walkKernel.walk(columns, leafBySlot, walkedRoots.length, scratch);
    }
    return leafBySlot;
  }
}
