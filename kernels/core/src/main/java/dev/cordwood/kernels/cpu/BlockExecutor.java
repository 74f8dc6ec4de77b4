package dev.cordwood.kernels.cpu;

import static dev.cordwood.kernels.cpu.VectorSupport.BLOCK_ROWS;
import static java.util.Objects.requireNonNull;

import dev.cordwood.kernels.Executor;
import dev.cordwood.kernels.LeafSink;
import dev.cordwood.kernels.MarginSink;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.cpu.BlockProgram.Route;
import dev.cordwood.kernels.layout.PlainWalk;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// Runs a [BlockProgram].
final class BlockExecutor implements Executor {
  private final BlockProgram program;
  private final Leaves leaves;
  private final BlockColumns columns;
  private final BlockSums sums;

  /// A byte for each row, and room for whole-vector reads.
  private final byte[] exits = new byte[BLOCK_ROWS + VectorSupport.PADDING];

  private final int[] leafByRow = new int[BLOCK_ROWS];
  private final WalkKernel walk;
  private final @Nullable TileKernel tiles;

  BlockExecutor(BlockProgram program) {
    this.program = program;
    this.leaves = program.leaves;
    this.columns = new BlockColumns(program.channels);
    this.walk = new WalkKernel.ManyRows(program.walkCode, columns.bytes);
    this.tiles =
        program.kernels().contains(Kernel.TILES)
            ? new TileKernel(program.planeRuns, program.planeCount)
            : null;
    this.sums = new BlockSums(leaves.forest, BLOCK_ROWS);
  }

  @Override
  public void margins(Rows rows, int firstRow, int count, MarginSink sink) {
    fill(rows, firstRow, count);
    sums.begin(count);
    for (int tree = 0; tree < program.routes.length; tree++) {
      sums.enterRun(leaves.run(tree));
      if (leaves.isLinear(tree)) {
        findLeaves(tree, count);
        addLinear(tree, rows, firstRow, count);
      } else if (findExits(program.routes[tree], count)) {
        addExits(tree, count);
      } else {
        findLeaves(tree, count);
        addLeaves(tree, count);
      }
    }
    sums.finish(firstRow, sink);
  }

  @Override
  public void leaves(Rows rows, int firstRow, int count, LeafSink sink) {
    fill(rows, firstRow, count);
    for (int tree = 0; tree < program.routes.length; tree++) {
      findLeaves(tree, count);
      for (int row = 0; row < count; row++) {
        sink.leaf(firstRow + row, tree, leaves.node(tree, leafByRow[row]));
      }
    }
  }

  private void fill(Rows rows, int firstRow, int count) {
    columns.fill(rows, firstRow, count);
    if (tiles != null) {
      tiles.setBlock(columns.bytes);
    }
  }

  /// Returns false, and does nothing, if the route's leaf numbers do not fit a byte.
  private boolean findExits(Route route, int count) {
    switch (route) {
      case Route.Tiled tiled -> requireNonNull(tiles).run(tiled.tiles(), exits);
      case Route.Swept swept -> SweepKernel.run(swept.sweep(), columns.bytes, exits);
      case Route.Symmetric symmetric when symmetric.high().steps() == 0 ->
          SymmetricKernel.run(symmetric.low(), columns.bytes, count, exits);
      default -> {
        return false;
      }
    }
    return true;
  }

  private void findLeaves(int tree, int count) {
    switch (program.routes[tree]) {
      case Route.Tiled _, Route.Swept _ -> {
        findExits(program.routes[tree], count);
        for (int row = 0; row < count; row++) {
          leafByRow[row] = exits[row] & 0xFF;
        }
      }
      case Route.SweptThenWalked both -> {
        SweepKernel.run(both.top(), columns.bytes, exits);
        int[] places = both.places();
        for (int row = 0; row < count; row++) {
          leafByRow[row] = places[exits[row] & 0xFF];
        }
        walk.walk(leafByRow, count);
      }
      case Route.Symmetric symmetric -> {
        SymmetricKernel.run(symmetric.high(), columns.bytes, count, exits);
        for (int row = 0; row < count; row++) {
          leafByRow[row] = (exits[row] & 0xFF) << Byte.SIZE;
        }
        SymmetricKernel.run(symmetric.low(), columns.bytes, count, exits);
        for (int row = 0; row < count; row++) {
          leafByRow[row] |= exits[row] & 0xFF;
        }
      }
      case Route.Walked walked -> {
        Arrays.fill(leafByRow, 0, count, walked.root());
        walk.walk(leafByRow, count);
      }
    }
  }

  private void addExits(int tree, int count) {
    int leafCount = leaves.leafCount(tree);
    int[] values = leaves.values;
    float[] running = sums.running;
    for (int output = leaves.firstOutput(tree); output < leaves.endOutput(tree); output++) {
      int from = leaves.valueStart(tree, output);
      int to = sums.start(output);
      if (leafCount <= LeafKernel.MAX_LEAVES) {
        LeafKernel.add(exits, count, values, from, leafCount, running, to);
      } else {
        for (int row = 0; row < count; row++) {
          running[to + row] += Float.intBitsToFloat(values[from + (exits[row] & 0xFF)]);
        }
      }
    }
  }

  private void addLeaves(int tree, int count) {
    for (int output = leaves.firstOutput(tree); output < leaves.endOutput(tree); output++) {
      int from = leaves.valueStart(tree, output);
      int to = sums.start(output);
      for (int row = 0; row < count; row++) {
        sums.running[to + row] += Float.intBitsToFloat(leaves.values[from + leafByRow[row]]);
      }
    }
  }

  private void addLinear(int tree, Rows rows, int firstRow, int count) {
    int to = sums.start(leaves.firstOutput(tree));
    for (int row = 0; row < count; row++) {
      int node = leaves.node(tree, leafByRow[row]);
      sums.running[to + row] += PlainWalk.leafValue(leaves.forest, node, rows, firstRow + row);
    }
  }
}
