package dev.cordwood.kernels.device.training;

import dev.cordwood.kernels.device.DeviceArena;
import dev.cordwood.kernels.device.driver.DeviceMemory;
import dev.cordwood.kernels.train.BinTest;
import dev.cordwood.kernels.train.BinTree;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/// The host side of `partition.c`.
final class PartitionStage {
  private static final int NODE_BYTES = SplitRecords.BIN_SET_BYTES + 3 * Integer.BYTES;

  // The nodes that are sent at a time. More rows can grow larger trees.
  private static final int MIN_NODE_ROOM = 1 << 10;
  private static final int MAX_NODE_ROOM = 1 << 14;
  private static final int ROWS_PER_NODE = 16;

  private final DeviceArena arena;
  private final ResidentRows rows;
  private final JobTable jobs;
  private final int nodeRoom;
  private final DeviceMemory nodes;

  PartitionStage(DeviceArena arena, ResidentRows rows, JobTable jobs) {
    this.arena = arena;
    this.rows = rows;
    this.jobs = jobs;
    this.nodeRoom = Math.clamp(rows.count / ROWS_PER_NODE, MIN_NODE_ROOM, MAX_NODE_ROOM);
    this.nodes = arena.allocate((long) nodeRoom * NODE_BYTES);
  }

  /// Moves each job's rows to the same range of the next depth's list.
  void partition(JobTable.Pass pass) {
    arena.launch(
        TrainingKernel.PARTITION_ROWS,
        pass.partitionedTiles(),
        jobs.groupSize,
        jobs.memory(),
        pass.firstJob(),
        pass.jobCount(),
        rows.bins,
        rows.layout.rowBytes(),
        rows.columns,
        rows.sampled,
        rows.lists,
        rows.count);
  }

  /// Walks the tree for every row, as rows outside the sample are in no node.
  void addLeaves(BinTree tree) {
    for (int first = 0; first < tree.nodeCount(); first += nodeRoom) {
      int end = Math.min(tree.nodeCount(), first + nodeRoom);
      arena.write(encode(tree, first, end), nodes, 0);
      arena.launchForEach(
          rows.count,
          TrainingKernel.ADD_TREE,
          rows.bins,
          rows.layout.rowBytes(),
          rows.count,
          rows.columns,
          nodes,
          first,
          end,
          rows.lists,
          tree.output(),
          rows.outputs,
          rows.margins);
    }
  }

  private static MemorySegment encode(BinTree tree, int first, int end) {
    ByteBuffer bytes =
        ByteBuffer.allocate((end - first) * NODE_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    for (int node = first; node < end; node++) {
      BinTest test = tree.tests()[node];
      if (test != null) {
        SplitRecords.putBins(bytes, test.leftBins());
        bytes.putInt(test.feature()).putInt(tree.lefts()[node]);
      }
      bytes.position((node - first + 1) * NODE_BYTES - Float.BYTES).putFloat(tree.values()[node]);
    }
    return MemorySegment.ofArray(bytes.array());
  }
}
