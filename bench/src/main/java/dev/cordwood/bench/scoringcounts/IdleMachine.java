package dev.cordwood.bench.scoringcounts;

import dev.cordwood.device.Device;
import dev.cordwood.kernels.device.DriverAccelerator;
import dev.cordwood.kernels.device.driver.CommandQueue;
import dev.cordwood.kernels.device.driver.DeviceKernel;
import dev.cordwood.kernels.device.driver.DeviceMemory;
import dev.cordwood.kernels.device.driver.Driver;
import dev.cordwood.kernels.device.driver.Hardware;
import dev.cordwood.kernels.device.driver.PinnedMemory;
import dev.cordwood.kernels.offload.Accelerator;
import dev.cordwood.kernels.offload.Machine;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/// Has a card the size of an H100, whose driver does nothing, so that only the host's work is left.
final class IdleMachine extends Machine {
  private static final long MEMORY_BYTES = 80L << 30;
  private static final int COMPUTE_UNITS = 132;

  @Override
  protected Accelerator find(Device device) {
    Hardware hardware =
        new Hardware(
            device, "idle", Hardware.Kind.DISCRETE_GPU, COMPUTE_UNITS, MEMORY_BYTES, MEMORY_BYTES);
    return new DriverAccelerator(hardware, IdleDriver::new);
  }

  private static final class IdleDriver implements Driver {
    @Override
    public int maxGroupSize(DeviceKernel kernel) {
      return DeviceKernel.MAX_GROUP_SIZE;
    }

    @Override
    public long freeBytes() {
      return MEMORY_BYTES;
    }

    @Override
    public DeviceMemory allocate(long bytes) {
      return () -> {};
    }

    @Override
    @SuppressWarnings("MustBeClosedChecker") // The memory takes over the arena.
    public PinnedMemory allocatePinned(int bytes) {
      Arena arena = Arena.ofShared();
      return new HostBytes(arena, arena.allocate(bytes, 64));
    }

    @Override
    public CommandQueue newQueue() {
      return new IdleQueue();
    }
  }

  private record HostBytes(Arena arena, MemorySegment segment) implements PinnedMemory {
    @Override
    public void close() {
      arena.close();
    }
  }

  private static final class IdleQueue implements CommandQueue {
    @Override
    public void upload(
        PinnedMemory from, long fromOffset, DeviceMemory to, long toOffset, long bytes) {}

    @Override
    public void download(DeviceMemory from, long fromOffset, PinnedMemory to, long bytes) {}

    @Override
    public void zero(DeviceMemory memory, long bytes) {}

    @Override
    public void launch(DeviceKernel kernel, int groups, int groupSize, Object... arguments) {}

    @Override
    public void await() {}

    @Override
    public void close() {}
  }
}
