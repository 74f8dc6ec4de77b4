package dev.cordwood.kernels.device;

import static java.lang.foreign.ValueLayout.JAVA_INT;

import dev.cordwood.kernels.LeafSink;
import dev.cordwood.kernels.device.program.TreeSequence;
import java.lang.foreign.MemorySegment;

/// The leaf of each row in each tree.
record LeafResults(TreeSequence trees, LeafSink sink) implements ChunkResults {
  @Override
  public boolean addsLeaves() {
    return false;
  }

  @Override
  public long rowBytes() {
    return (long) trees.count() * Integer.BYTES;
  }

  @Override
  public void request(Chunk chunk) {
    ChunkBuffers buffers = chunk.buffers();
    new TreeWalks(chunk).findLeaves(buffers.answer);
    chunk.arena().download(buffers.answer, 0, buffers.hostAnswer, rowBytes() * chunk.rows());
  }

  @Override
  public void deliver(Chunk chunk) {
    MemorySegment nodes = chunk.buffers().hostAnswer.segment();
    for (int row = 0; row < chunk.rows(); row++) {
      for (int tree = 0; tree < trees.count(); tree++) {
        int node = nodes.getAtIndex(JAVA_INT, (long) tree * chunk.rows() + row);
        sink.leaf(chunk.firstRow() + row, trees.source(tree), node);
      }
    }
  }
}
