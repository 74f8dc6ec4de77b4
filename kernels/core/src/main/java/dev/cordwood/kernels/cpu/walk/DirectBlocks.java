package dev.cordwood.kernels.cpu.walk;

import static dev.cordwood.kernels.cpu.VectorSupport.BLOCK_ROWS;

import dev.cordwood.kernels.LeafSink;
import dev.cordwood.kernels.MarginSink;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.block.BlockSums;
import dev.cordwood.kernels.cpu.block.TreeTops;
import dev.cordwood.kernels.cpu.program.Program;
import dev.cordwood.kernels.cpu.program.RankedForest;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PlainWalk;
import dev.cordwood.kernels.layout.TreeShape;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Runs the [DirectKernel] on a block of rows, tree by tree.
final class DirectBlocks implements Program {
  /// A tree is prefetched unless it has more cache lines than this for each row of the block.
  private static final int MAX_LINES_PER_ROW = 24;

  private static final byte[] NO_COLUMNS = {};

  private final PackedForest forest;
  private final KeyReader reader;
  private final @Nullable TreeTops tops;
  private final Route[] routes;

  /// The way through one tree. `starts` has the word for each exit of its top, or just the root's.
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Route(NodeArray array, NodeArray.Tree tree, long[] starts, Passes.Count passes) {}

  /// Without `tops`, the descents start at the roots.
  DirectBlocks(DirectCode code, List<TreeShape> shapes, @Nullable TreeTops tops) {
    this.forest = code.forest();
    this.reader = code.reader();
    this.tops = tops;
    this.routes = new Route[code.treeCount()];
    for (NodeArray array : code.arrays()) {
      for (NodeArray.Tree tree : array.trees) {
        TreeShape shape = shapes.get(tree.index());
        int[] starts = tops == null ? new int[] {0} : tops.exitPositions(tree.index());
        Passes passes = new Passes();
        passes.add(shape, RankedForest.shares(forest, shape), starts);
        routes[tree.index()] =
            new Route(array, tree, array.wordsAt(tree, shape, starts), passes.cheapest());
      }
    }
  }

  @Override
  public List<String> kernels() {
    return Collections.nCopies(routes.length, new DirectKernel(tops != null).name());
  }

  @Override
  public boolean usesVectors() {
    return tops != null;
  }

  @Override
  public void margins(Rows rows, int firstRow, int count, MarginSink sink, Scratch scratch) {
    int[] keys = reader.readBlock(rows, firstRow, count, KeyReader.bitsFor(count), scratch);
    byte[] columns = tops == null ? NO_COLUMNS : tops.rank(rows, firstRow, count, scratch);
    BlockSums sums = BlockSums.begin(forest, BLOCK_ROWS, count, scratch);
    sums.applyOffsets(forest, firstRow, sink);
    for (Route route : routes) {
      long[] leaves = findLeaves(route, keys, columns, count, scratch);
      sums.enterRun(route.tree.run());
      switch (route.tree.leaves()) {
        case CONSTANT -> addConstants(route, leaves, count, sums);
        case VECTOR -> addVectors(route.array, leaves, count, sums);
        case LINEAR -> addLinear(route, leaves, rows, firstRow, count, sums);
      }
    }
    sums.finish(firstRow, sink, scratch);
  }

  @Override
  public void leaves(Rows rows, int firstRow, int count, LeafSink sink, Scratch scratch) {
    int[] keys = reader.readBlock(rows, firstRow, count, KeyReader.bitsFor(count), scratch);
    byte[] columns = tops == null ? NO_COLUMNS : tops.rank(rows, firstRow, count, scratch);
    for (Route route : routes) {
      long[] leaves = findLeaves(route, keys, columns, count, scratch);
      for (int row = 0; row < count; row++) {
        sink.leaf(firstRow + row, route.tree.index(), route.array.node(leaves[row]));
      }
    }
  }

  /// Returns the word of each row's leaf.
  private long[] findLeaves(Route route, int[] keys, byte[] columns, int count, Scratch scratch) {
    DirectDescents descents = DirectDescents.of(scratch);
    NodeArray.Tree tree = route.tree;
    if (tops == null) {
      Arrays.fill(descents.words, 0, count, route.starts[0]);
    } else {
      start(tops.sweep(tree.index(), columns, scratch), route.starts, descents.words, count);
    }
    int rowBits = KeyReader.bitsFor(count);
    if (tree.end() - tree.start() <= count * MAX_LINES_PER_ROW * NodeArray.WORDS_PER_LINE) {
      descents.prefetched = route.array.prefetch(tree);
      route.array.stepper.walkCached(descents, count, route.passes, keys, rowBits);
    } else {
      route.array.stepper.walk(descents, count, route.passes, keys, rowBits);
    }
    return descents.words;
  }

  private static void start(byte[] exits, long[] wordByExit, long[] words, int count) {
    for (int row = 0; row < count; row++) {
      words[row] = wordByExit[exits[row] & 0xFF];
    }
  }

  private static void addConstants(Route route, long[] leaves, int count, BlockSums sums) {
    int to = sums.start(route.tree.output());
    for (int row = 0; row < count; row++) {
      sums.running[to + row] += route.array.value(leaves[row]);
    }
  }

  private void addVectors(NodeArray array, long[] leaves, int count, BlockSums sums) {
    for (int output = 0; output < forest.outputCount(); output++) {
      int to = sums.start(output);
      for (int row = 0; row < count; row++) {
        sums.running[to + row] += array.vectors[array.operand(leaves[row]) + output];
      }
    }
  }

  private void addLinear(
      Route route, long[] leaves, Rows rows, int firstRow, int count, BlockSums sums) {
    int to = sums.start(route.tree.output());
    for (int row = 0; row < count; row++) {
      sums.running[to + row] +=
          PlainWalk.leafValue(forest, route.array.node(leaves[row]), rows, firstRow + row);
    }
  }
}
