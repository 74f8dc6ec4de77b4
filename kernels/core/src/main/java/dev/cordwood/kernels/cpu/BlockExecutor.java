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
  /// A byte for each row, and room for whole-vector reads and for all the rows of a bit plane.
  private static final int EXIT_BYTES =
      Math.max(BLOCK_ROWS + VectorSupport.PADDING, BitPlanes.WORDS * Long.SIZE);

  private final BlockProgram program;
  private final Leaves leaves;
  private final BlockColumns columns;
  private final BlockSums sums;

  /// For each tree of one pass over the sums.
  private final byte[][] exits = new byte[ScalarLeafKernel.TREES][EXIT_BYTES];

  private final int[] valueStarts = new int[ScalarLeafKernel.TREES];
  private final int[] leafByRow = new int[BLOCK_ROWS];
  private final WalkKernel walk;
  private final @Nullable TileKernel tiles;
  private final @Nullable BitKernel bits;

  BlockExecutor(BlockProgram program) {
    this.program = program;
    this.leaves = program.leaves;
    this.columns = new BlockColumns(program.channels, program.vectors);
    this.walk = new WalkKernel.ManyRows(program.walkCode, columns.bytes);
    this.tiles =
        program.kernels().contains(Kernel.TILES)
            ? new TileKernel(program.planeRuns, program.planeCount)
            : null;
    this.bits = program.usesBits() ? new BitKernel(program.channels) : null;
    this.sums = new BlockSums(leaves.forest, BLOCK_ROWS);
  }

  @Override
  public void margins(Rows rows, int firstRow, int count, MarginSink sink) {
    fill(rows, firstRow, count);
    sums.begin(count);
    for (int tree = 0; tree < program.routes.length; ) {
      sums.enterRun(leaves.run(tree));
      if (program.startsFour.get(tree)) {
        addFour(tree, count);
        tree += ScalarLeafKernel.TREES;
        continue;
      }
      if (leaves.isLinear(tree)) {
        findLeaves(tree, count);
        addLinear(tree, rows, firstRow, count);
      } else if (program.routes[tree] instanceof Route.ToExits route) {
        findExits(route, exits[0]);
        addExits(tree, count);
      } else {
        findLeaves(tree, count);
        addLeaves(tree, count);
      }
      tree++;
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
    if (bits != null) {
      bits.setBlock(columns.bytes, count);
    }
  }

  /// A pattern switch would take a new JVM some milliseconds to link, and is slower after that too.
  private void findExits(Route.ToExits route, byte[] into) {
    if (route instanceof Route.Tiled tiled) {
      requireNonNull(tiles).run(tiled.tiles(), into);
    } else if (route instanceof Route.Swept swept) {
      sweep(swept.sweep(), into);
    } else {
      SymmetricKernel.run(((Route.Symmetric) route).levels(), columns.bytes, into);
    }
  }

  private void sweep(Sweep sweep, byte[] into) {
    if (bits != null) {
      bits.run(sweep, into);
    } else {
      SweepKernel.run(sweep, columns.bytes, into);
    }
  }

  private void findLeaves(int tree, int count) {
    byte[] found = exits[0];
    switch (program.routes[tree]) {
      case Route.ToExits route -> {
        findExits(route, found);
        for (int row = 0; row < count; row++) {
          leafByRow[row] = found[row] & 0xFF;
        }
      }
      case Route.SweptThenWalked both -> {
        sweep(both.top(), found);
        int[] places = both.places();
        for (int row = 0; row < count; row++) {
          leafByRow[row] = places[found[row] & 0xFF];
        }
        walk.walk(leafByRow, count);
      }
      case Route.TallSymmetric tall -> {
        byte[] low = exits[1];
        SymmetricKernel.run(tall.high(), columns.bytes, found);
        SymmetricKernel.run(tall.low(), columns.bytes, low);
        for (int row = 0; row < count; row++) {
          leafByRow[row] = (found[row] & 0xFF) << Byte.SIZE | (low[row] & 0xFF);
        }
      }
      case Route.Walked walked -> {
        Arrays.fill(leafByRow, 0, count, walked.root());
        walk.walk(leafByRow, count);
      }
    }
  }

  private void addFour(int first, int count) {
    int output = leaves.firstOutput(first);
    for (int i = 0; i < ScalarLeafKernel.TREES; i++) {
      findExits((Route.ToExits) program.routes[first + i], exits[i]);
      valueStarts[i] = leaves.valueStart(first + i, output);
    }
    ScalarLeafKernel.addFour(
        exits, count, leaves.values, valueStarts, sums.running, sums.start(output));
  }

  private void addExits(int tree, int count) {
    for (int output = leaves.firstOutput(tree); output < leaves.endOutput(tree); output++) {
      int from = leaves.valueStart(tree, output);
      int to = sums.start(output);
      if (program.permutesLeaves(tree)) {
        LeafKernel.add(
            exits[0], count, leaves.values, from, leaves.leafCount(tree), sums.running, to);
      } else {
        ScalarLeafKernel.add(exits[0], count, leaves.values, from, sums.running, to);
      }
    }
  }

  private void addLeaves(int tree, int count) {
    for (int output = leaves.firstOutput(tree); output < leaves.endOutput(tree); output++) {
      int from = leaves.valueStart(tree, output);
      ScalarLeafKernel.add(leafByRow, count, leaves.values, from, sums.running, sums.start(output));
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
