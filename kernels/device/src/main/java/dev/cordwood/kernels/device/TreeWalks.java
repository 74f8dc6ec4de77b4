package dev.cordwood.kernels.device;

import dev.cordwood.kernels.device.driver.DeviceMemory;
import dev.cordwood.kernels.device.program.FixedDepthTrees;
import dev.cordwood.kernels.device.program.GeneralTrees;
import dev.cordwood.kernels.device.program.NumericTrees;
import dev.cordwood.kernels.device.program.SymmetricTrees;
import dev.cordwood.kernels.device.program.TreeKernel;
import dev.cordwood.kernels.device.program.TreeSequence;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/// Takes one chunk through all trees, in launches that keep to the [LaunchBudget].
///
/// In a large chunk, a thread takes a row through a launch's trees and adds their leaves. A small
/// chunk has several threads for each row, each with trees of its own. They write their leaves to a
/// window, which a second kernel adds in tree order. So do trees with vector leaves.
final class TreeWalks {
  /// Tells a walk to add its leaves.
  static final int NO_WINDOW = -1;

  /// A small chunk is spread until each compute unit has about this many threads.
  private static final int SPREAD_THREADS_PER_UNIT = 1024;

  /// Smaller groups would fit wider rows in the tile, but leave the device short of threads.
  private static final int MIN_TILED_GROUP = 64;

  // Instructions: to copy a value into the tile, and to add a leaf from a window.
  private static final int TILE_COST = 8;
  private static final int ADD_COST = 32;

  private final Chunk chunk;
  private final ForestBuffers forest;
  private final TreeSequence trees;
  private final LaunchBudget budget;
  private final int rows;
  private long queuedWork;

  TreeWalks(Chunk chunk) {
    this.chunk = chunk;
    this.forest = chunk.plan().forest();
    this.trees = forest.trees;
    this.budget = new LaunchBudget(chunk.plan().hardware());
    this.rows = chunk.rows();
  }

  /// Adds all leaves to the chunk's sums.
  void addLeaves() {
    ChunkBuffers buffers = chunk.buffers();
    if (!chunk.plan().spreads(rows) && !forest.hasVectorLeaves) {
      for (int first = 0; first < trees.count(); first = trees.outputEnd(first)) {
        walk(first, trees.outputEnd(first), NO_WINDOW, buffers.window);
      }
      return;
    }
    int margins = rows * forest.outputCount;
    long room = buffers.sizes.window() / Integer.BYTES / rows;
    long windowTrees = Math.max(1, Math.min(room, budget.costLimit(margins) / ADD_COST));
    for (int first = 0, end; first < trees.count(); first = end) {
      end = (int) Math.min(trees.count(), first + windowTrees);
      walk(first, end, first, buffers.window);
      spend(budget.work(margins, (long) ADD_COST * (end - first)));
      chunk
          .arena()
          .launchForEach(
              margins,
              ScoringKernel.ADD_LEAVES,
              forest.treeTable,
              forest.outputRanges,
              first,
              end,
              forest.outputCount,
              rows,
              buffers.window,
              forest.leafVectors,
              buffers.running,
              buffers.totals);
    }
  }

  /// Writes the packed node of each row's leaf, with a column for each tree of the sequence.
  void findLeaves(DeviceMemory into) {
    walk(0, trees.count(), 0, into);
  }

  private void walk(int firstTree, int endTree, int window, DeviceMemory found) {
    ChunkBuffers buffers = chunk.buffers();
    long costLimit = budget.costLimit(rows);
    for (int first = firstTree, end; first < endTree; first = end) {
      end = Math.min(endTree, trees.launchEnd(first, costLimit));
      int treesPerThread = Math.ceilDiv(end - first, threadsPerRow());
      int slices = Math.ceilDiv(end - first, treesPerThread);
      List<Object> arguments = new ArrayList<>();
      Collections.addAll(arguments, forest.treeTable, first, end, treesPerThread, rows);
      Collections.addAll(arguments, window, found, buffers.running, buffers.totals);
      spend(budget.work(rows, trees.cost(first, end)));
      launch(trees.kernel(first), rows * slices, trees.cost(first, end) / slices, arguments);
    }
  }

  private int threadsPerRow() {
    return chunk.plan().spreads(rows)
        ? SPREAD_THREADS_PER_UNIT * budget.hardware().computeUnits() / rows
        : 1;
  }

  private void launch(TreeKernel kernel, int threads, long threadCost, List<Object> arguments) {
    ScoringKernel entry = entryOf(kernel);
    boolean wantsNodes = !chunk.plan().results().addsLeaves();
    int groupSize = chunk.arena().groupSize(entry);
    if (entry == ScoringKernel.WALK_GENERAL) {
      // This walk keeps as many features in the tile as fit.
      int features =
          threadCost > (long) TILE_COST * forest.columns.length ? forest.columns.length : 0;
      int cellBytes = chunk.plan().cellBytes();
      groupSize = tiledGroupSize(groupSize, (long) features * cellBytes);
      int tiled = Math.min(features, KernelSource.LOCAL_BYTES / (groupSize * cellBytes));
      arguments.addAll(forest.packed);
      Collections.addAll(
          arguments, chunk.cells(), chunk.plan().wide() ? 1 : 0, tiled, wantsNodes ? 1 : 0);
    } else {
      long rowBytes = (long) forest.channelCount * Short.BYTES;
      boolean tiled =
          threadCost > (long) TILE_COST * forest.channelCount
              && rowBytes * MIN_TILED_GROUP <= KernelSource.LOCAL_BYTES;
      groupSize = tiled ? tiledGroupSize(groupSize, rowBytes) : groupSize;
      Collections.addAll(
          arguments,
          forest.code,
          wantsNodes ? forest.leafNodes : forest.leafValues,
          chunk.buffers().ranks,
          forest.channelCount,
          tiled ? Math.max(MIN_TILED_GROUP, groupSize) : 0);
    }
    chunk.arena().launch(entry, Math.ceilDiv(threads, groupSize), groupSize, arguments.toArray());
  }

  private static int tiledGroupSize(int largest, long rowBytes) {
    int groupSize = largest;
    while (groupSize > MIN_TILED_GROUP && groupSize * rowBytes > KernelSource.LOCAL_BYTES) {
      groupSize /= 2;
    }
    return groupSize;
  }

  private static ScoringKernel entryOf(TreeKernel kernel) {
    return switch (kernel) {
      case SymmetricTrees unused -> ScoringKernel.WALK_SYMMETRIC;
      case FixedDepthTrees unused -> ScoringKernel.WALK_FIXED_DEPTH;
      case NumericTrees unused -> ScoringKernel.WALK_NUMERIC;
      case GeneralTrees unused -> ScoringKernel.WALK_GENERAL;
    };
  }

  /// Comes before each launch.
  private void spend(long work) {
    if (queuedWork + work > LaunchBudget.QUEUE_WORK) {
      chunk.arena().await();
      queuedWork = 0;
    }
    queuedWork += work;
  }
}
