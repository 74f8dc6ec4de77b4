package dev.cordwood.kernels.cpu;

import static dev.cordwood.kernels.cpu.VectorSupport.BLOCK_ROWS;

import dev.cordwood.kernels.Executor;
import dev.cordwood.kernels.LeafSink;
import dev.cordwood.kernels.MarginSink;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.BlockProgram.Route;
import dev.cordwood.kernels.layout.PlainWalk;
import java.util.Arrays;

/// Runs a [BlockProgram].
final class BlockExecutor implements Executor {
  /// A byte for each row, and room for whole-vector reads and for all the rows of a bit plane.
  private static final int EXIT_BYTES =
      Math.max(BLOCK_ROWS + VectorSupport.PADDING, BitPlanes.WORDS * Long.SIZE);

  private static final class Buffers {
    /// For each tree of one pass over the sums.
    private final byte[][] exits = new byte[ScalarLeafKernel.TREES][EXIT_BYTES];

    private final int[] valueStarts = new int[ScalarLeafKernel.TREES];
    private final int[] leafByRow = new int[BLOCK_ROWS];
  }

  private static final Scratch.Slot<Buffers> BUFFERS = new Scratch.Slot<>(0, _ -> new Buffers());

  private final BlockProgram program;
  private final Leaves leaves;

  BlockExecutor(BlockProgram program) {
    this.program = program;
    this.leaves = program.leaves;
  }

  @Override
  public void margins(Rows rows, int firstRow, int count, MarginSink sink, Scratch scratch) {
    byte[] columns = fill(rows, firstRow, count, scratch);
    Buffers buffers = scratch.get(BUFFERS);
    BlockSums sums = BlockSums.begin(leaves.forest, BLOCK_ROWS, count, scratch);
    sums.applyOffsets(leaves.forest, firstRow, sink);
    for (int tree = 0; tree < program.routes.length; ) {
      sums.enterRun(leaves.run(tree));
      if (program.startsFour.get(tree)) {
        addFour(tree, columns, count, sums, scratch);
        tree += ScalarLeafKernel.TREES;
        continue;
      }
      if (leaves.isLinear(tree)) {
        findLeaves(tree, columns, count, scratch);
        addLinear(tree, buffers.leafByRow, rows, firstRow, count, sums);
      } else if (program.routes[tree] instanceof Route.ToExits route) {
        findExits(route, columns, buffers.exits[0], scratch);
        addExits(tree, buffers.exits[0], count, sums);
      } else {
        findLeaves(tree, columns, count, scratch);
        addLeaves(tree, buffers.leafByRow, count, sums);
      }
      tree++;
    }
    sums.finish(firstRow, sink, scratch);
  }

  @Override
  public void leaves(Rows rows, int firstRow, int count, LeafSink sink, Scratch scratch) {
    byte[] columns = fill(rows, firstRow, count, scratch);
    Buffers buffers = scratch.get(BUFFERS);
    for (int tree = 0; tree < program.routes.length; tree++) {
      findLeaves(tree, columns, count, scratch);
      for (int row = 0; row < count; row++) {
        sink.leaf(firstRow + row, tree, leaves.node(tree, buffers.leafByRow[row]));
      }
    }
  }

  private byte[] fill(Rows rows, int firstRow, int count, Scratch scratch) {
    byte[] columns = program.ranker.rank(rows, firstRow, count, scratch);
    if (program.usesTiles) {
      scratch.reserve(TileKernel.SLOT, program.planeCount).setBlock(program.planeRuns, columns);
    }
    BitPlanes planes = program.bitPlanes;
    if (planes != null) {
      scratch.reserve(BitKernel.SLOT, planes.count()).setBlock(planes, columns, count);
    }
    return columns;
  }

  /// A pattern switch would take a new JVM some milliseconds to link, and is slower after that too.
  private void findExits(Route.ToExits route, byte[] columns, byte[] into, Scratch scratch) {
    if (route instanceof Route.Tiled tiled) {
      scratch.get(TileKernel.SLOT).run(tiled.tiles(), into);
    } else if (route instanceof Route.Swept swept) {
      sweep(swept.sweep(), columns, into, scratch);
    } else {
      SymmetricKernel.run(((Route.Symmetric) route).levels(), columns, into);
    }
  }

  private void sweep(Sweep sweep, byte[] columns, byte[] into, Scratch scratch) {
    if (program.bitPlanes != null) {
      scratch.get(BitKernel.SLOT).run(program.bitPlanes, sweep, into);
    } else {
      SweepKernel.run(sweep, columns, into);
    }
  }

  private void findLeaves(int tree, byte[] columns, int count, Scratch scratch) {
    byte[][] exits = scratch.get(BUFFERS).exits;
    int[] leafByRow = scratch.get(BUFFERS).leafByRow;
    byte[] found = exits[0];
    switch (program.routes[tree]) {
      case Route.ToExits route -> {
        findExits(route, columns, found, scratch);
        for (int row = 0; row < count; row++) {
          leafByRow[row] = found[row] & 0xFF;
        }
      }
      case Route.SweptThenWalked both -> {
        sweep(both.top(), columns, found, scratch);
        int[] places = both.places();
        for (int row = 0; row < count; row++) {
          leafByRow[row] = places[found[row] & 0xFF];
        }
        program.walkKernel.walk(columns, leafByRow, count, scratch);
      }
      case Route.TallSymmetric tall -> {
        byte[] low = exits[1];
        SymmetricKernel.run(tall.high(), columns, found);
        SymmetricKernel.run(tall.low(), columns, low);
        for (int row = 0; row < count; row++) {
          leafByRow[row] = (found[row] & 0xFF) << Byte.SIZE | (low[row] & 0xFF);
        }
      }
      case Route.Walked walked -> {
        Arrays.fill(leafByRow, 0, count, walked.root());
        program.walkKernel.walk(columns, leafByRow, count, scratch);
      }
    }
  }

  private void addFour(int first, byte[] columns, int count, BlockSums sums, Scratch scratch) {
    byte[][] exits = scratch.get(BUFFERS).exits;
    int[] valueStarts = scratch.get(BUFFERS).valueStarts;
    int output = leaves.firstOutput(first);
    for (int i = 0; i < ScalarLeafKernel.TREES; i++) {
      findExits((Route.ToExits) program.routes[first + i], columns, exits[i], scratch);
      valueStarts[i] = leaves.valueStart(first + i, output);
    }
    ScalarLeafKernel.addFour(
        exits, count, leaves.values, valueStarts, sums.running, sums.start(output));
  }

  private void addExits(int tree, byte[] exits, int count, BlockSums sums) {
    for (int output = leaves.firstOutput(tree); output < leaves.endOutput(tree); output++) {
      int from = leaves.valueStart(tree, output);
      int to = sums.start(output);
      if (program.permutesLeaves(tree)) {
        LeafKernel.add(exits, count, leaves.values, from, leaves.leafCount(tree), sums.running, to);
      } else {
        ScalarLeafKernel.add(exits, count, leaves.values, from, sums.running, to);
      }
    }
  }

  private void addLeaves(int tree, int[] leafByRow, int count, BlockSums sums) {
    for (int output = leaves.firstOutput(tree); output < leaves.endOutput(tree); output++) {
      int from = leaves.valueStart(tree, output);
      ScalarLeafKernel.add(leafByRow, count, leaves.values, from, sums.running, sums.start(output));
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
