package dev.cordwood.kernels.cpu.row;

import dev.cordwood.kernels.LeafSink;
import dev.cordwood.kernels.MarginSink;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.VectorSupport;
import dev.cordwood.kernels.cpu.program.LeafTable;
import dev.cordwood.kernels.cpu.program.Program;
import dev.cordwood.kernels.cpu.program.RankedForest;
import dev.cordwood.kernels.cpu.program.WalkCode;
import dev.cordwood.kernels.cpu.program.Walker;
import dev.cordwood.kernels.cpu.rank.RowRanker;
import dev.cordwood.kernels.cpu.rank.VectorColumns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/// Scores one row at a time, with many trees in flight: in vector lanes where that is cheaper than
/// walking them.
///
/// Each tree has a slot for its leaf number. The walked trees come first and then those in lanes,
/// so that each kernel writes a run of neighbouring slots.
public final class RowProgram implements Program {
  private static final Scratch.Slot<byte[]> EXITS = new Scratch.Slot<>(1, byte[]::new);
  private static final Scratch.Slot<int[]> LEAF_BY_SLOT =
      new Scratch.Slot<>(Integer.BYTES, int[]::new);

  private final boolean vectors;
  private final RowRanker ranker;
  private final LeafTable leaves;
  private final String[] kernels;
  private final int[] slotByTree;
  private final Walker.ManyTrees walker;
  private final int[] walkedRoots;
  private final Part[] parts;
  private final RowSums sums;

  /// One kernel's code, and the slots of its trees.
  private record Part(LaneCode code, int firstSlot, int treeCount) {}

  /// The trees of no share are walked. Without `vectors`, it runs no vector code at all, and there
  /// must be no shares.
  public RowProgram(RankedForest forest, List<RowPlanner.Share> shares, boolean vectors) {
    this.vectors = vectors;
    this.ranker = new RowRanker(RowPlanner.channelsRead(forest, shares), vectors);
    this.kernels = new String[forest.shapes.size()];
    Arrays.fill(kernels, Walker.NAME);
    BitSet byPath = new BitSet();
    for (RowPlanner.Share share : shares) {
      for (int tree : share.trees()) {
        kernels[tree] = share.kernel().name();
        byPath.set(tree, share.kernel().numbersByPath());
      }
    }
    this.leaves = forest.leaves(byPath::get);

    List<Integer> treeBySlot = new ArrayList<>();
    IntStream.range(0, kernels.length)
        .filter(tree -> kernels[tree].equals(Walker.NAME))
        .forEach(treeBySlot::add);
    WalkCode walk =
        WalkCode.byLevel(treeBySlot.stream().map(forest.shapes::get).toList(), forest.columns);
    this.walker = new Walker.ManyTrees(walk);
    this.walkedRoots =
        IntStream.range(0, treeBySlot.size()).map(slot -> walk.place(slot, 0)).toArray();

    this.parts = new Part[shares.size()];
    for (int i = 0; i < parts.length; i++) {
      List<Integer> trees = shares.get(i).trees();
      LaneCode code =
          shares.get(i).kernel().compile(forest, trees.stream().map(forest.shapes::get).toList());
      parts[i] = new Part(code, treeBySlot.size(), trees.size());
      treeBySlot.addAll(trees);
    }
    this.slotByTree = new int[kernels.length];
    for (int slot = 0; slot < slotByTree.length; slot++) {
      slotByTree[treeBySlot.get(slot)] = slot;
    }
    this.sums = new RowSums(leaves, slotByTree);
  }

  @Override
  public List<String> kernels() {
    return List.of(kernels);
  }

  @Override
  public boolean usesVectors() {
    return vectors;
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
      part.code.run(rows, row, columns, exits, scratch);
      VectorColumns.widen(exits, part.treeCount, leafBySlot, part.firstSlot);
    }
    if (walkedRoots.length > 0) {
      System.arraycopy(walkedRoots, 0, leafBySlot, 0, walkedRoots.length);
      ranker.addWrapped(columns);
      walker.walk(columns, leafBySlot, walkedRoots.length, scratch);
    }
    return leafBySlot;
  }
}
