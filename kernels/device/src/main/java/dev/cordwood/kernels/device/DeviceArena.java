package dev.cordwood.kernels.device;

import dev.cordwood.device.DeviceException;
import dev.cordwood.device.DeviceException.Reason;
import dev.cordwood.kernels.device.driver.CommandQueue;
import dev.cordwood.kernels.device.driver.DeviceKernel;
import dev.cordwood.kernels.device.driver.DeviceMemory;
import dev.cordwood.kernels.device.driver.Driver;
import dev.cordwood.kernels.device.driver.Hardware;
import dev.cordwood.kernels.device.driver.PinnedMemory;
import dev.cordwood.kernels.device.driver.Resource;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// One queue and the memory that its commands use, all freed together. It serves one thread at a
/// time, and all host code reaches the driver through it.
public final class DeviceArena implements Resource {
  private static final int STAGING_BYTES = 1 << 20;

  /// A thread of a sliced kernel takes about this many items, to pay for its group's last step.
  private static final int ITEMS_PER_THREAD = 8;

  /// Enough to hide the latency of memory.
  private static final int GROUPS_PER_COMPUTE_UNIT = 8;

  private final DriverAccelerator accelerator;
  private final TrafficMeter meter;
  private final Driver driver;
  private final CommandQueue queue;
  private final List<Resource> owned = new ArrayList<>();
  private @Nullable PinnedMemory staging;

  public DeviceArena(DriverAccelerator accelerator) {
    this.accelerator = accelerator;
    this.meter = accelerator.meter;
    this.driver = accelerator.driver();
    this.queue = driver.newQueue();
    owned.add(queue);
  }

  /// Builds the owner of a new arena, and frees the arena if that fails.
  public static <T> T handOver(DriverAccelerator accelerator, Function<DeviceArena, T> owner) {
    DeviceArena arena = new DeviceArena(accelerator);
    try {
      return owner.apply(arena);
    } catch (RuntimeException | Error failure) {
      arena.closeAfter(failure);
      throw failure;
    }
  }

  public Hardware hardware() {
    return accelerator.hardware();
  }

  public long freeBytes() {
    return driver.freeBytes();
  }

  /// The group size to launch a kernel with: a power of two.
  public int groupSize(DeviceKernel kernel) {
    return Integer.highestOneBit(
        Math.min(DeviceKernel.MAX_GROUP_SIZE, driver.maxGroupSize(kernel)));
  }

  public DeviceMemory allocate(long bytes) {
    requireRoom(bytes, hardware().maxBufferBytes());
    // Drivers refuse an empty buffer.
    return own(driver.allocate(Math.max(Long.BYTES, bytes)));
  }

  public PinnedMemory allocatePinned(long bytes) {
    requireRoom(bytes, Math.min(Integer.MAX_VALUE, hardware().maxBufferBytes()));
    return own(driver.allocatePinned((int) Math.max(Long.BYTES, bytes)));
  }

  public DeviceMemory copyOf(MemorySegment content) {
    DeviceMemory memory = allocate(content.byteSize());
    write(content, memory, 0);
    return memory;
  }

  /// Copies and waits. The bytes pass through pinned memory, so the driver never holds an address
  /// that another thread could free.
  public void write(MemorySegment from, DeviceMemory to, long toOffset) {
    for (long done = 0; done < from.byteSize(); done += STAGING_BYTES) {
      long bytes = Math.min(STAGING_BYTES, from.byteSize() - done);
      MemorySegment.copy(from, done, staging().segment(), 0, bytes);
      upload(staging(), to, toOffset + done, bytes);
      await();
    }
  }

  /// Fills `to` once all earlier commands have run.
  public void read(DeviceMemory from, long fromOffset, MemorySegment to) {
    for (long done = 0; done < to.byteSize(); done += STAGING_BYTES) {
      long bytes = Math.min(STAGING_BYTES, to.byteSize() - done);
      download(from, fromOffset + done, staging(), bytes);
      await();
      MemorySegment.copy(staging().segment(), 0, to, done, bytes);
    }
  }

  public void upload(PinnedMemory from, DeviceMemory to, long toOffset, long bytes) {
    upload(from, 0, to, toOffset, bytes);
  }

  public void upload(
      PinnedMemory from, long fromOffset, DeviceMemory to, long toOffset, long bytes) {
    if (bytes > 0) {
      queue().upload(from, fromOffset, to, toOffset, bytes);
      meter.toDevice.add(bytes);
    }
  }

  void download(DeviceMemory from, long fromOffset, PinnedMemory to, long bytes) {
    if (bytes > 0) {
      queue().download(from, fromOffset, to, bytes);
      meter.toHost.add(bytes);
    }
  }

  public void zero(DeviceMemory memory, long bytes) {
    if (bytes > 0) {
      queue().zero(memory, bytes);
    }
  }

  public void launch(DeviceKernel kernel, int groups, int groupSize, Object... arguments) {
    if (groups > 0) {
      queue().launch(kernel, groups, groupSize, arguments);
      meter.launched(kernel);
    }
  }

  /// Launches at least one thread for each item.
  public void launchForEach(int items, DeviceKernel kernel, Object... arguments) {
    int groupSize = groupSize(kernel);
    launch(kernel, Math.ceilDiv(items, groupSize), groupSize, arguments);
  }

  /// Launches the same number of groups for each of `parts`, whose threads stride over the items.
  public void launchSliced(int parts, int items, DeviceKernel kernel, Object... arguments) {
    int groupSize = groupSize(kernel);
    int enough =
        Math.ceilDiv(GROUPS_PER_COMPUTE_UNIT * hardware().computeUnits(), Math.max(1, parts));
    int slices = Math.min(enough, Math.ceilDiv(items, groupSize * ITEMS_PER_THREAD));
    launch(kernel, parts * slices, groupSize, arguments);
  }

  public void await() {
    queue().await();
    meter.waits.increment();
    accelerator.afterWait.run();
  }

  /// Waits first, since queued commands may still use the memory. Closing twice does nothing.
  @Override
  public void close() {
    if (!owned.isEmpty()) {
      List<Resource> steps = new ArrayList<>(owned.reversed());
      owned.clear();
      steps.addFirst(queue::await);
      Resource.closeAll(steps);
    }
  }

  private CommandQueue queue() {
    requireOpen();
    return queue;
  }

  /// A driver would crash the process on memory that it has freed.
  private void requireOpen() {
    if (owned.isEmpty()) {
      throw new IllegalStateException("the device memory has been freed");
    }
  }

  private PinnedMemory staging() {
    requireOpen();
    if (staging == null) {
      staging = allocatePinned(STAGING_BYTES);
    }
    return staging;
  }

  private <T extends Resource> T own(T resource) {
    owned.add(resource);
    return resource;
  }

  private void requireRoom(long bytes, long limit) {
    requireOpen();
    if (bytes > limit) {
      throw new DeviceException(
          hardware().device(),
          Reason.OUT_OF_MEMORY,
          "a buffer of %d bytes is needed, and %s allows %d"
              .formatted(bytes, hardware().name(), limit));
    }
  }
}
