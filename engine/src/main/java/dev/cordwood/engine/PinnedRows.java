package dev.cordwood.engine;

import dev.cordwood.device.Device;
import dev.cordwood.device.DeviceException;
import dev.cordwood.kernels.HostMemory;
import dev.cordwood.kernels.offload.Accelerators;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.Optional;

/// Room for rows of floats in pinned (page-locked) memory, which a GPU reads where it is. Other
/// rows are first copied to such memory.
///
/// Fill [#floats] row by row, and pass it, or any slice of it, to [Scorer#predict]. Every scorer
/// takes it, and those on its device skip the copy. Pinning is slow and takes memory from the
/// system, so allocate once, refill between calls, and close when done.
public final class PinnedRows implements AutoCloseable {
  /// Stands in where there is no device to pin memory for.
  private record Unpinned(Arena arena, MemorySegment segment) implements HostMemory {
    @SuppressWarnings("MustBeClosedChecker") // The memory takes over the arena.
    static HostMemory allocate(long bytes) {
      Arena arena = Arena.ofShared();
      return new Unpinned(arena, arena.allocate(bytes, Long.BYTES));
    }

    @Override
    public void close() {
      arena.close();
    }
  }

  /// The memory of the GPU of [Device#AUTO], whose failures are not the caller's to handle.
  private record OnAutoGpu(HostMemory pinned) implements HostMemory {
    @Override
    public MemorySegment segment() {
      return pinned.segment();
    }

    @Override
    public void close() {
      try {
        pinned.close();
      } catch (DeviceException failure) {
        Accelerators.auto().retire(failure);
      }
    }
  }

  /// The most that the drivers' bindings can map.
  private static final long MAX_VALUES = Integer.MAX_VALUE / Float.BYTES;

  private final HostMemory memory;

  private PinnedRows(HostMemory memory) {
    this.memory = memory;
  }

  /// Allocates rows of zeros, under 2 GiB in all. For [Device#AUTO] that starts the driver of the
  /// GPU that it would use. Without one, and for [Device#CPU], the memory is ordinary.
  ///
  /// @throws IllegalArgumentException if a count is negative, or the rows are too large
  /// @throws DeviceException if a device that was named is absent, or cannot pin that much
  public static PinnedRows allocate(Device device, int rowCount, int featureCount) {
    long values = (long) rowCount * featureCount;
    if (rowCount < 0 || featureCount < 0 || values > MAX_VALUES) {
      throw new IllegalArgumentException(
          "pinned rows hold from 0 to %d values, and not %d rows of %d"
              .formatted(MAX_VALUES, rowCount, featureCount));
    }
    long bytes = values * Float.BYTES;
    return new PinnedRows(
        switch (device) {
          case CPU -> Unpinned.allocate(bytes);
          case AUTO -> onGpu(bytes).orElseGet(() -> Unpinned.allocate(bytes));
          case OPENCL, CUDA -> Accelerators.require(device).allocatePinned(bytes);
        });
  }

  /// Whether a device pinned the memory.
  public boolean isPinned() {
    return !(memory instanceof Unpinned);
  }

  /// A new view of all the values, at position 0.
  public FloatBuffer floats() {
    return memory.segment().asByteBuffer().order(ByteOrder.nativeOrder()).asFloatBuffer();
  }

  /// Frees the memory once no device reads it. Its views then throw [IllegalStateException].
  /// Closing twice does nothing.
  @Override
  public synchronized void close() {
    if (memory.segment().scope().isAlive()) {
      memory.close();
    }
  }

  /// A GPU that cannot pin the memory can still score from other memory.
  private static Optional<HostMemory> onGpu(long bytes) {
    try {
      return Accelerators.auto().isOut()
          ? Optional.empty()
          : Accelerators.discreteGpu().map(gpu -> new OnAutoGpu(gpu.allocatePinned(bytes)));
    } catch (DeviceException failure) {
      return Optional.empty();
    }
  }
}
