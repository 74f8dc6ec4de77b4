package dev.cordwood.kernels.cpu;

import dev.cordwood.kernels.Executor;
import dev.cordwood.kernels.LeafSink;
import dev.cordwood.kernels.MarginSink;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.layout.TreeShape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Scores one row at a time, with many trees in flight: in vector lanes where that is cheaper than
/// walking them.
///
/// Each tree has a slot for its leaf number. The walked trees come first and then those in lanes,
/// so that each kernel writes a run of neighbouring slots.
final class RowProgram implements Program {
  private final RowRanker ranker;
  private final Leaves leaves;
  private final Kernel[] kernels;
  private final int[] slotByTree;
  private final WalkProgram.Code walkCode;
  private final int[] walkedRoots;
  private final @Nullable LaneKernel lanes;
  private final RowSums sums;

  RowProgram(
      List<TreeShape> shapes,
      Columns columns,
      Leaves leaves,
      List<int[]> treesInLanes,
      boolean symmetric) {
    this.ranker = new RowRanker(columns.channels(), leaves.forest.arithmetic());
    this.leaves = leaves;
    this.kernels = new Kernel[shapes.size()];
    Arrays.fill(kernels, Kernel.WALK);
    treesInLanes.stream()
        .flatMapToInt(Arrays::stream)
        .forEach(tree -> kernels[tree] = symmetric ? Kernel.SYMMETRIC : Kernel.LANES);

    int[] walked =
        IntStream.range(0, kernels.length).filter(tree -> kernels[tree] == Kernel.WALK).toArray();
    this.slotByTree = new int[kernels.length];
    WalkProgram walk =
        WalkProgram.byLevel(Arrays.stream(walked).mapToObj(shapes::get).toList(), columns);
    this.walkCode = walk.code;
    this.walkedRoots = new int[walked.length];
    int slot = 0;
    for (int tree : walked) {
      walkedRoots[slot] = walk.place(slot, 0);
      slotByTree[tree] = slot++;
    }

    List<Sweep> sweeps = new ArrayList<>();
    for (int[] group : treesInLanes) {
      for (int tree : group) {
        TreeShape shape = shapes.get(tree);
        sweeps.add(
            symmetric
                ? Sweep.levels(shape, columns, 0, shape.height())
                : Sweep.whole(shape, columns));
        slotByTree[tree] = slot++;
      }
    }
    this.lanes = sweeps.isEmpty() ? null : new LaneKernel(sweeps, columns.count(), symmetric);
    this.sums = new RowSums(leaves, slotByTree);
  }

  @Override
  public List<Kernel> kernels() {
    return List.of(kernels);
  }

  @Override
  public Executor newExecutor() {
    return new RowExecutor();
  }

  private final class RowExecutor implements Executor {
    private final RowRanker.Scratch scratch = ranker.new Scratch();
    private final byte[] exits =
        new byte[kernels.length - walkedRoots.length + VectorSupport.PADDING];
    private final WalkKernel.ManyTrees walk =
        new WalkKernel.ManyTrees(walkCode, walkedRoots.length, ranker.columnCount);
    private final int[] leafBySlot = new int[kernels.length + VectorSupport.PADDING];
    private final double[] margins = new double[leaves.forest.outputCount()];

    @Override
    public void margins(Rows rows, int firstRow, int count, MarginSink sink) {
      for (int row = firstRow; row < firstRow + count; row++) {
        findLeaves(rows, row);
        sums.sum(leafBySlot, rows, row, margins);
        sink.margins(row, margins);
      }
    }

    @Override
    public void leaves(Rows rows, int firstRow, int count, LeafSink sink) {
      for (int row = firstRow; row < firstRow + count; row++) {
        findLeaves(rows, row);
        for (int tree = 0; tree < slotByTree.length; tree++) {
          sink.leaf(row, tree, leaves.node(tree, leafBySlot[slotByTree[tree]]));
        }
      }
    }

    private void findLeaves(Rows rows, int row) {
      ranker.fill(rows, row, scratch);
      if (lanes != null) {
        lanes.run(scratch.columns, exits, leafBySlot, walkedRoots.length);
      }
      System.arraycopy(walkedRoots, 0, leafBySlot, 0, walkedRoots.length);
      walk.setRow(scratch.columns);
      walk.walk(leafBySlot, walkedRoots.length);
    }
  }
}
