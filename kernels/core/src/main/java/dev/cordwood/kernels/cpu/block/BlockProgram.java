package dev.cordwood.kernels.cpu.block;

import static dev.cordwood.kernels.cpu.VectorSupport.BLOCK_ROWS;
import static dev.cordwood.kernels.cpu.block.FourTrees.TREES;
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
import dev.cordwood.kernels.cpu.rank.Channels;
import dev.cordwood.kernels.layout.PlainWalk;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Scores a block of rows tree by tree, each tree with the kernel that it was given.
public final class BlockProgram implements Program {
  // The cycles to start one of a block's columns and one of its trees, and to rank one value.
  static final double COLUMN_COST = 30;
  private static final double TREE_COST = 60;
  public static final double RANK_COST = 10;

  // The cycles to add one leaf.
  private static final double PERMUTED_LEAF_COST = 1.5;
  private static final double LOADED_LEAF_COST = 2.5;

  private static final Scratch.Slot<int[]> LEAF_BY_ROW =
      new Scratch.Slot<>(Integer.BYTES, int[]::new);

  private final List<BlockKernel> kernels;
  private final boolean vectors;
  private final Channels channels;
  private final BlockRanker ranker;
  private final BlockSetup[] setups;
  private final LeafTable leaves;
  private final TreeCode[] codes;

  /// At each tree whose leaves are added along with those of the next three.
  private final @Nullable FourTrees[] fours;

  /// The most rows that its setups take at once.
  private final int capacity;

  BlockProgram(
      RankedForest forest,
      List<BlockKernel> kernels,
      Map<BlockKernel, Draft> drafts,
      boolean vectors) {
    this.kernels = kernels;
    this.vectors = vectors;
    Channels all = forest.columns.channels();
    this.channels =
        kernels.stream().anyMatch(BlockKernel::readsCategoryColumns)
            ? all
            : all.withoutCategories();
    this.ranker = new BlockRanker(channels, vectors);
    this.setups = setups(drafts).toArray(BlockSetup[]::new);
    this.leaves = forest.leaves(tree -> kernels.get(tree).numbersByPath());
    Map<BlockKernel, Iterator<? extends TreeCode>> compiled = new HashMap<>();
    drafts.forEach((kernel, draft) -> compiled.put(kernel, draft.code().get().iterator()));
    // Compiling leaves the code strewn among its garbage, where it runs up to a third slower until
    // a collection moves it, which in a service may be never. Copies made in one go lie together.
    this.codes = new TreeCode[kernels.size()];
    Arrays.setAll(codes, tree -> requireNonNull(compiled.get(kernels.get(tree))).next().copy());
    this.fours = new FourTrees[codes.length];
    for (int tree = 0; tree + TREES <= codes.length; tree += fours[tree] == null ? 1 : TREES) {
      fours[tree] = canAddFour(tree) ? new FourTrees(leaves, tree) : null;
    }
    this.capacity = Arrays.stream(setups).mapToInt(BlockSetup::capacity).min().orElse(BLOCK_ROWS);
  }

  static List<BlockSetup> setups(Map<BlockKernel, Draft> drafts) {
    return drafts.values().stream().map(Draft::setup).filter(Objects::nonNull).distinct().toList();
  }

  /// The cycles that it takes for a number of rows. What does not grow with each row counts
  /// `margin` times.
  public IntToDoubleFunction cost(RankedForest forest, double margin) {
    double perPass =
        (codes.length + 1) * TREE_COST
            + channels.columnCount() * COLUMN_COST
            + Arrays.stream(codes).mapToDouble(TreeCode::fixedCost).sum();
    double perRow =
        channels.size() * RANK_COST
            + IntStream.range(0, codes.length).mapToDouble(tree -> rowCost(forest, tree)).sum();
    return rowCount -> {
      double passes = 0;
      double setUp = 0;
      for (BlockSetup setup : setups) {
        passes = Math.max(passes, setup.passes(rowCount));
        setUp += setup.cost(rowCount);
      }
      return margin * ((setups.length == 0 ? 1 : passes) * perPass + setUp) + rowCount * perRow;
    };
  }

  /// The cycles that each row of a block spends on a tree: adding its leaf, and any walk.
  private double rowCost(RankedForest forest, int tree) {
    double adding =
        vectors && leaves.leafCount(tree) <= VectorLeafAdder.QUICK_LEAVES
            ? PERMUTED_LEAF_COST
            : LOADED_LEAF_COST;
    return kernels.get(tree).walks()
        ? adding + forest.walkDepth(forest.shapes.get(tree)) * Walker.STEP_COST
        : adding;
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
    for (int done = 0; done < count; done += capacity) {
      sum(rows, firstRow + done, Math.min(capacity, count - done), sink, scratch);
    }
  }

  @Override
  public void leaves(Rows rows, int firstRow, int count, LeafSink sink, Scratch scratch) {
    for (int done = 0; done < count; done += capacity) {
      findLeaves(rows, firstRow + done, Math.min(capacity, count - done), sink, scratch);
    }
  }

  private void sum(Rows rows, int firstRow, int count, MarginSink sink, Scratch scratch) {
    byte[] columns = begin(rows, firstRow, count, scratch);
    int[] leafByRow = scratch.reserve(LEAF_BY_ROW, BLOCK_ROWS);
    BlockSums sums = BlockSums.begin(leaves.forest, BLOCK_ROWS, count, scratch);
    sums.applyOffsets(leaves.forest, firstRow, sink);
    for (int tree = 0; tree < codes.length; ) {
      sums.enterRun(leaves.run(tree));
      FourTrees four = fours[tree];
      if (four != null) {
        four.add(
            exitsOfFour(tree, columns, scratch),
            count,
            sums.running,
            sums.start(leaves.firstOutput(tree)));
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

  private void findLeaves(Rows rows, int firstRow, int count, LeafSink sink, Scratch scratch) {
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
      setup.run(rows, firstRow, count, columns, scratch);
    }
    scratch.reserve(TreeCode.EXITS, TREES);
    return columns;
  }

  private boolean permutesLeaves(int tree) {
    return vectors && leaves.leafCount(tree) <= VectorLeafAdder.MAX_LEAVES;
  }

  private boolean canAddFour(int first) {
    int output = leaves.firstOutput(first);
    int leafCount = IntStream.range(first, first + TREES).map(leaves::leafCount).sum();
    if (vectors && leafCount <= TREES * VectorLeafAdder.QUICK_LEAVES) {
      return false;
    }
    return IntStream.range(first, first + TREES)
        .allMatch(
            tree ->
                codes[tree] instanceof TreeCode.Narrow
                    && !leaves.isLinear(tree)
                    && leaves.run(tree) == leaves.run(first)
                    && leaves.firstOutput(tree) == output
                    && leaves.endOutput(tree) == output + 1);
  }

  private byte[][] exitsOfFour(int first, byte[] columns, Scratch scratch) {
    byte[][] exits = scratch.get(TreeCode.EXITS);
    for (int i = 0; i < TREES; i++) {
      ((TreeCode.Narrow) codes[first + i]).findExits(columns, exits[i], scratch);
    }
    return exits;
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
