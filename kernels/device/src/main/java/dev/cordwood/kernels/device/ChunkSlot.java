package dev.cordwood.kernels.device;

import dev.cordwood.kernels.device.driver.DeviceKernel;
import dev.cordwood.kernels.device.driver.DeviceMemory;
import dev.cordwood.kernels.device.driver.PinnedMemory;
import dev.cordwood.kernels.device.driver.Resource;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;

/// The queue and the buffers that carry one chunk of rows to the device and its results back.
final class ChunkSlot implements Resource {
  /// Smaller groups would fit more features in the tile, but leave the device short of threads.
  private static final int MIN_GROUP_SIZE = 64;

  /// What one row needs. The last three are bytes.
  record Shape(DeviceKernel kernel, int cellBytes, long input, long output, long scratch) {
    static Shape of(ForestBuffers forest, boolean wide, Results results) {
      int cellBytes = wide ? Double.BYTES : Float.BYTES;
      return new Shape(
          results.kernel(),
          cellBytes,
          (long) forest.columns.length * cellBytes,
          results.rowBytes(),
          results.scratchRowBytes());
    }

    long rowBytes() {
      return input + output + scratch;
    }
  }

  private final DeviceArena arena;
  private final PinnedMemory hostInput;
  private final PinnedMemory hostOutput;
  private final DeviceMemory input;
  private final DeviceMemory output;
  private final long deviceOutputBytes;
  private int firstRow;
  private int count;

  ChunkSlot(DeviceArena arena, Shape shape, int rows) {
    this.arena = arena;
    this.deviceOutputBytes = (shape.output + shape.scratch) * rows;
    this.hostInput = arena.allocatePinned(shape.input * rows);
    this.hostOutput = arena.allocatePinned(shape.output * rows);
    this.input = arena.allocate(shape.input * rows);
    this.output = arena.allocate(deviceOutputBytes);
  }

  boolean holds(Shape shape, int rows) {
    return shape.input * rows <= hostInput.segment().byteSize()
        && shape.output * rows <= hostOutput.segment().byteSize()
        && (shape.output + shape.scratch) * rows <= deviceOutputBytes;
  }

  /// Where to stage the next chunk.
  MemorySegment input() {
    return hostInput.segment();
  }

  /// Queues the staged chunk's copies and kernel, and returns at once.
  void start(ForestBuffers forest, Shape shape, Results results, int first, int rows) {
    firstRow = first;
    count = rows;
    int groupSize = arena.groupSize(shape.kernel);
    while (groupSize > MIN_GROUP_SIZE && groupSize * shape.input > KernelSource.LOCAL_BYTES) {
      groupSize /= 2;
    }
    int tiledFeatures =
        Math.min(forest.columns.length, KernelSource.LOCAL_BYTES / (groupSize * shape.cellBytes));
    List<Object> arguments = new ArrayList<>(forest.arguments);
    arguments.addAll(
        List.of(input, rows, shape.cellBytes == Double.BYTES ? 1 : 0, tiledFeatures, output));
    arguments.addAll(results.lastArguments());

    if (results.prefill(hostOutput.segment(), first, rows)) {
      arena.upload(hostOutput, output, 0, shape.output * rows);
    }
    arena.upload(hostInput, input, 0, shape.input * rows);
    arena.launch(shape.kernel, Math.ceilDiv(rows, groupSize), groupSize, arguments.toArray());
    arena.download(output, 0, hostOutput, shape.output * rows);
  }

  /// Waits for the chunk that was started.
  void finish(Results results) {
    arena.await();
    results.deliver(hostOutput.segment(), firstRow, count);
  }

  @Override
  public void close() {
    arena.close();
  }
}
