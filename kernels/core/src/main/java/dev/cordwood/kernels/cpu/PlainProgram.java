package dev.cordwood.kernels.cpu;

import dev.cordwood.kernels.Executor;
import dev.cordwood.kernels.LeafSink;
import dev.cordwood.kernels.MarginSink;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PlainWalk;
import java.util.Collections;
import java.util.List;

/// Scores by [PlainWalk], tree by tree.
record PlainProgram(PackedForest forest, int treeCount, int capacity) implements Program {
  @Override
  public List<Kernel> kernels() {
    return Collections.nCopies(treeCount, Kernel.PLAIN);
  }

  @Override
  public Executor newExecutor() {
    BlockSums sums = new BlockSums(forest, capacity);
    return new Executor() {
      @Override
      public void margins(Rows rows, int firstRow, int count, MarginSink sink) {
        for (int done = 0; done < count; done += capacity) {
          sum(rows, firstRow + done, Math.min(capacity, count - done), sums);
          sums.finish(firstRow + done, sink);
        }
      }

      @Override
      public void leaves(Rows rows, int firstRow, int count, LeafSink sink) {
        for (int tree = 0; tree < treeCount; tree++) {
          for (int row = firstRow; row < firstRow + count; row++) {
            sink.leaf(row, tree, PlainWalk.leaf(forest, tree, rows, row));
          }
        }
      }
    };
  }

  private void sum(Rows rows, int firstRow, int count, BlockSums sums) {
    sums.begin(count);
    for (int tree = 0; tree < treeCount; tree++) {
      sums.enterRun(forest.arithmetic().runOf(forest.round(tree)));
      int output = forest.output(tree);
      for (int row = 0; row < count; row++) {
        int leaf = PlainWalk.leaf(forest, tree, rows, firstRow + row);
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
  }
}
