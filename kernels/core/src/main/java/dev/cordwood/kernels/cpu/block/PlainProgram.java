package dev.cordwood.kernels.cpu.block;

import dev.cordwood.kernels.LeafSink;
import dev.cordwood.kernels.MarginSink;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.program.Program;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PlainWalk;
import dev.cordwood.kernels.layout.Section;
import java.util.Collections;
import java.util.List;

/// Runs the [PlainKernel], tree by tree.
record PlainProgram(PackedForest forest, int treeCount, int capacity) implements Program {
  @Override
  public List<String> kernels() {
    return Collections.nCopies(treeCount, PlainKernel.NAME);
  }

  @Override
  public boolean usesVectors() {
    return false;
  }

  @Override
  public void margins(Rows rows, int firstRow, int count, MarginSink sink, Scratch scratch) {
    for (int done = 0; done < count; done += capacity) {
      int part = Math.min(capacity, count - done);
      BlockSums sums = BlockSums.begin(forest, capacity, part, scratch);
      sums.applyOffsets(forest, firstRow + done, sink);
      sum(rows, firstRow + done, part, sums, scratch);
      sums.finish(firstRow + done, sink, scratch);
    }
  }

  @Override
  public void leaves(Rows rows, int firstRow, int count, LeafSink sink, Scratch scratch) {
    for (int tree = 0; tree < treeCount; tree++) {
      for (int row = firstRow; row < firstRow + count; row++) {
        sink.leaf(row, tree, PlainWalk.leaf(forest, tree, rows, row));
      }
    }
  }

  private void sum(Rows rows, int firstRow, int count, BlockSums sums, Scratch scratch) {
    PlainPasses passes =
        PlainPasses.suits(forest, count)
            ? PlainPasses.begin(forest, rows, firstRow, count, scratch)
            : null;
    boolean hasLinearLeaves = forest.count(Section.LINEAR_ENDS) > 0;
    for (int tree = 0; tree < treeCount; tree++) {
      sums.enterRun(forest.arithmetic().runOf(forest.round(tree)));
      int output = forest.output(tree);
      if (passes == null || !passes.descend(forest, tree)) {
        for (int row = 0; row < count; row++) {
          int leaf = PlainWalk.leaf(forest, tree, rows, firstRow + row);
          add(leaf, output, rows, firstRow, row, sums);
        }
      } else if (hasLinearLeaves || output == PackedForest.ALL_OUTPUTS) {
        for (int row = 0; row < count; row++) {
          add(passes.leaf(row), output, rows, firstRow, row, sums);
        }
      } else {
        passes.addLeaves(sums.running, sums.start(output));
      }
    }
  }

  private void add(int leaf, int output, Rows rows, int firstRow, int row, BlockSums sums) {
    if (output == PackedForest.ALL_OUTPUTS) {
      for (int each = 0; each < forest.outputCount(); each++) {
        sums.running[sums.start(each) + row] += forest.vectorValue(leaf, each);
      }
    } else {
      sums.running[sums.start(output) + row] +=
          PlainWalk.leafValue(forest, leaf, rows, firstRow + row);
    }
  }
}
