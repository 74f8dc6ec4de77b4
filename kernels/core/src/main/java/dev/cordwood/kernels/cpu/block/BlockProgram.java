package dev.cordwood.kernels.cpu.block;

import static dev.cordwood.kernels.cpu.VectorSupport.BLOCK_ROWS;
import static dev.cordwood.kernels.cpu.block.ScalarLeafAdder.TREES;
import static java.util.Objects.requireNonNull;

import dev.cordwood.kernels.LeafSink;
import dev.cordwood.kernels.MarginSink;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.block.BlockKernel.Draft;
import dev.cordwood.kernels.cpu.program.Kernel;
import dev.cordwood.kernels.cpu.program.LeafTable;
import dev.cordwood.kernels.cpu.program.Program;
import dev.cordwood.kernels.cpu.program.RankedForest;
import dev.cordwood.kernels.cpu.program.Walker;
import dev.cordwood.kernels.cpu.rank.BlockRanker;
import dev.cordwood.kernels.layout.PlainWalk;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/// Scores a block of rows tree by tree, each tree with the kernel that it was given.
public final class BlockProgram implements Program {
  // The cycles to start a block, one of its columns, and one tree on it.
  private static final double MIN_SETUP_COST = 20;
  static final double COLUMN_COST = 30;
  private static final double TREE_COST = 60;

  private static final Scratch.Slot<int[]> LEAF_BY_ROW =
      new Scratch.Slot<>(Integer.BYTES, int[]::new);
  private static final Scratch.Slot<int[]> VALUE_STARTS =
      new Scratch.Slot<>(Integer.BYTES, int[]::new);

  private final List<BlockKernel> kernels;
  private final boolean vectors;
  private final int columnCount;
  private final BlockRanker ranker;
  private final BlockSetup[] setups;
  private final LeafTable leaves;
  private final TreeCode[] codes;

  /// The trees whose leaves are added along with those of the next three.
  private final BitSet startsFour = new BitSet();

  BlockProgram(
      RankedForest forest,
      List<BlockKernel> kernels,
      Map<BlockKernel, Draft> drafts,
      boolean vectors) {
    this.kernels = kernels;
    this.vectors = vectors;
    this.columnCount = forest.columns.count();
    this.ranker = new BlockRanker(forest.columns.channels(), vectors);
    this.setups = setups(drafts).toArray(BlockSetup[]::new);
    this.leaves = forest.leaves(tree -> kernels.get(tree).numbersByPath());
    Map<BlockKernel, Iterator<? extends TreeCode>> compiled = new HashMap<>();
    drafts.forEach((kernel, draft) -> compiled.put(kernel, draft.code().get().iterator()));
    // Compiling leaves the code strewn among its garbage, where it runs up to a third slower until
    // a
    // collection moves it, which in a service may be never. Copies made in one go lie together.
    this.codes = new TreeCode[kernels.size()];
    Arrays.setAll(codes, tree -> requireNonNull(compiled.get(kernels.get(tree))).next().copy());
    for (int tree = 0; tree + TREES <= codes.length; ) {
      startsFour.set(tree, canAddFour(tree));
      tree += startsFour.get(tree) ? TREES : 1;
    }
  }

  static List<BlockSetup> setups(Map<BlockKernel, Draft> drafts) {
    return drafts.values().stream().map(Draft::setup).filter(Objects::nonNull).distinct().toList();
  }

  /// The cycles that a block takes however few rows it holds.
  public double fixedCost() {
    return Arrays.stream(codes).mapToDouble(TreeCode::fixedCost).sum()
        + Math.max(MIN_SETUP_COST, Arrays.stream(setups).mapToDouble(setup -> setup.cost(0)).sum())
        + codes.length * TREE_COST
        + columnCount * COLUMN_COST;
  }

  /// The cycles that each row of a block may spend on walking, as it would alone.
  public double walkCost(RankedForest forest) {
    return IntStream.range(0, codes.length)
        .filter(tree -> kernels.get(tree).walks())
        .mapToDouble(tree -> forest.walkDepth(forest.shapes.get(tree)) * Walker.STEP_COST)
        .sum();
  }

  @Override
  public List<String> kernels() {
    return kernels.stream().map(Kernel::name).toList();
  }

  @Override
  public boolean usesVectors() {
    return vectors;
  }

  @Override
  public void margins(Rows rows, int firstRow, int count, MarginSink sink, Scratch scratch) {
    byte[] columns = begin(rows, firstRow, count, scratch);
    int[] leafByRow = scratch.reserve(LEAF_BY_ROW, BLOCK_ROWS);
    BlockSums sums = BlockSums.begin(leaves.forest, BLOCK_ROWS, count, scratch);
    sums.applyOffsets(leaves.forest, firstRow, sink);
    for (int tree = 0; tree < codes.length; ) {
      sums.enterRun(leaves.run(tree));
      if (startsFour.get(tree)) {
        addFour(tree, columns, count, sums, scratch);
        tree += TREES;
        continue;
      }
      if (leaves.isLinear(tree)) {
        codes[tree].findLeaves(columns, count, leafByRow, scratch);
        addLinear(tree, leafByRow, rows, firstRow, count, sums);
      } else if (codes[tree] instanceof TreeCode.Narrow code) {
        addExits(tree, code.exits(columns, 0, scratch), count, sums);
      } else {
        codes[tree].findLeaves(columns, count, leafByRow, scratch);
        addLeaves(tree, leafByRow, count, sums);
      }
      tree++;
    }
    sums.finish(firstRow, sink, scratch);
  }

  @Override
  public void leaves(Rows rows, int firstRow, int count, LeafSink sink, Scratch scratch) {
    byte[] columns = begin(rows, firstRow, count, scratch);
    int[] leafByRow = scratch.reserve(LEAF_BY_ROW, BLOCK_ROWS);
    for (int tree = 0; tree < codes.length; tree++) {
      codes[tree].findLeaves(columns, count, leafByRow, scratch);
      for (int row = 0; row < count; row++) {
        sink.leaf(firstRow + row, tree, leaves.node(tree, leafByRow[row]));
      }
    }
  }

  /// Returns the block's columns.
  private byte[] begin(Rows rows, int firstRow, int count, Scratch scratch) {
    byte[] columns = ranker.rank(rows, firstRow, count, scratch);
    for (BlockSetup setup : setups) {
      setup.run(columns, count, scratch);
    }
    scratch.reserve(TreeCode.EXITS, TREES);
    return columns;
  }

  private boolean permutesLeaves(int tree) {
    return vectors && leaves.leafCount(tree) <= VectorLeafAdder.MAX_LEAVES;
  }

  private boolean canAddFour(int first) {
    int output = leaves.firstOutput(first);
    return IntStream.range(first, first + TREES)
        .allMatch(
            tree ->
                codes[tree] instanceof TreeCode.Narrow
                    && !permutesLeaves(tree)
                    && !leaves.isLinear(tree)
                    && leaves.run(tree) == leaves.run(first)
                    && leaves.firstOutput(tree) == output
                    && leaves.endOutput(tree) == output + 1);
  }

  private void addFour(int first, byte[] columns, int count, BlockSums sums, Scratch scratch) {
    byte[][] exits = scratch.get(TreeCode.EXITS);
    int[] valueStarts = scratch.reserve(VALUE_STARTS, TREES);
    int output = leaves.firstOutput(first);
    for (int i = 0; i < TREES; i++) {
      ((TreeCode.Narrow) codes[first + i]).findExits(columns, exits[i], scratch);
      valueStarts[i] = leaves.valueStart(first + i, output);
    }
    ScalarLeafAdder.addFour(
        exits, count, leaves.values, valueStarts, sums.running, sums.start(output));
  }

  private void addExits(int tree, byte[] exits, int count, BlockSums sums) {
    for (int output = leaves.firstOutput(tree); output < leaves.endOutput(tree); output++) {
      int from = leaves.valueStart(tree, output);
      int to = sums.start(output);
      if (permutesLeaves(tree)) {
        VectorLeafAdder.add(
            exits, count, leaves.values, from, leaves.leafCount(tree), sums.running, to);
      } else {
        ScalarLeafAdder.add(exits, count, leaves.values, from, sums.running, to);
      }
    }
  }

  private void addLeaves(int tree, int[] leafByRow, int count, BlockSums sums) {
    for (int output = leaves.firstOutput(tree); output < leaves.endOutput(tree); output++) {
      int from = leaves.valueStart(tree, output);
      ScalarLeafAdder.add(leafByRow, count, leaves.values, from, sums.running, sums.start(output));
    }
  }

  private void addLinear(
      int tree, int[] leafByRow, Rows rows, int firstRow, int count, BlockSums sums) {
    int to = sums.start(leaves.firstOutput(tree));
    for (int row = 0; row < count; row++) {
      int node = leaves.node(tree, leafByRow[row]);
      sums.running[to + row] += PlainWalk.leafValue(leaves.forest, node, rows, firstRow + row);
    }
  }
}
