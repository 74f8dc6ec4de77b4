package dev.cordwood.suite;

import dev.cordwood.device.Device;
import dev.cordwood.device.DeviceException;
import dev.cordwood.device.DeviceException.Reason;
import dev.cordwood.kernels.device.DriverAccelerator;
import dev.cordwood.kernels.device.driver.CommandQueue;
import dev.cordwood.kernels.device.driver.DeviceKernel;
import dev.cordwood.kernels.device.driver.DeviceMemory;
import dev.cordwood.kernels.device.driver.Driver;
import dev.cordwood.kernels.device.driver.Hardware;
import dev.cordwood.kernels.device.driver.PinnedMemory;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Set;

/// A real driver made to look like a smaller device. It counts what is open, and can fail one call.
final class WatchedDriver implements Driver {
  int open;
  int calls;
  int failingCall = -1;
  int groupLimit = DeviceKernel.MAX_GROUP_SIZE;
  int launches;
  final Set<DeviceKernel> launched = new LinkedHashSet<>();
  int mostQueuesAtWork;

  private final DriverAccelerator real;
  private final long memoryBytes;
  private long usedBytes;
  private int queuesAtWork;

  WatchedDriver(Device device, long memoryBytes) {
    this.real = BackEnds.accelerator(device);
    this.memoryBytes = memoryBytes;
  }

  DriverAccelerator accelerator() {
    Hardware small =
        new Hardware(real.device(), "small", Hardware.Kind.OTHER, 2, memoryBytes, 1 << 20);
    return new DriverAccelerator(small, () -> this);
  }

  @Override
  public int maxGroupSize(DeviceKernel kernel) {
    return Math.min(groupLimit, real.driver().maxGroupSize(kernel));
  }

  @Override
  public long freeBytes() {
    call();
    return memoryBytes - usedBytes;
  }

  @Override
  public DeviceMemory allocate(long bytes) {
    call();
    if (usedBytes + bytes > memoryBytes) {
      throw new DeviceException(real.device(), Reason.OUT_OF_MEMORY, "it is full");
    }
    usedBytes += bytes;
    open++;
    return new Memory(real.driver().allocate(bytes), bytes);
  }

  @Override
  public PinnedMemory allocatePinned(int bytes) {
    call();
    open++;
    return new Pinned(real.driver().allocatePinned(bytes));
  }

  @Override
  public CommandQueue newQueue() {
    call();
    open++;
    return new Queue(real.driver().newQueue());
  }

  private void call() {
    if (calls++ == failingCall) {
      throw new DeviceException(real.device(), Reason.OUT_OF_MEMORY, "call " + failingCall);
    }
  }

  private final class Memory implements DeviceMemory {
    final DeviceMemory inner;
    final long bytes;

    Memory(DeviceMemory inner, long bytes) {
      this.inner = inner;
      this.bytes = bytes;
    }

    @Override
    public void close() {
      inner.close();
      usedBytes -= bytes;
      open--;
    }
  }

  private final class Pinned implements PinnedMemory {
    final PinnedMemory inner;

    Pinned(PinnedMemory inner) {
      this.inner = inner;
    }

    @Override
    public MemorySegment segment() {
      return inner.segment();
    }

    @Override
    public void close() {
      inner.close();
      open--;
    }
  }

  private final class Queue implements CommandQueue {
    private final CommandQueue inner;
    private boolean atWork;

    Queue(CommandQueue inner) {
      this.inner = inner;
    }

    @Override
    public void upload(
        PinnedMemory from, long fromOffset, DeviceMemory to, long toOffset, long bytes) {
      call();
      inner.upload(((Pinned) from).inner, fromOffset, ((Memory) to).inner, toOffset, bytes);
    }

    @Override
    public void download(DeviceMemory from, long fromOffset, PinnedMemory to, long bytes) {
      call();
      inner.download(((Memory) from).inner, fromOffset, ((Pinned) to).inner, bytes);
    }

    @Override
    public void zero(DeviceMemory memory, long bytes) {
      call();
      inner.zero(((Memory) memory).inner, bytes);
    }

    @Override
    public void launch(DeviceKernel kernel, int groups, int groupSize, Object... arguments) {
      call();
      if (groupSize > groupLimit) {
        throw new AssertionError(kernel + " was launched in groups of " + groupSize);
      }
      launches++;
      launched.add(kernel);
      queuesAtWork += atWork ? 0 : 1;
      atWork = true;
      mostQueuesAtWork = Math.max(mostQueuesAtWork, queuesAtWork);
      inner.launch(
          kernel,
          groups,
          groupSize,
          Arrays.stream(arguments).map(a -> a instanceof Memory m ? m.inner : a).toArray());
    }

    @Override
    public void await() {
      inner.await();
      queuesAtWork -= atWork ? 1 : 0;
      atWork = false;
      call();
    }

    @Override
    public void close() {
      inner.close();
      open--;
    }
  }
}
