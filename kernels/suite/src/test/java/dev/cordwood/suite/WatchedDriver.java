package dev.cordwood.suite;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import dev.cordwood.device.Device;
import dev.cordwood.device.DeviceException;
import dev.cordwood.device.DeviceException.Reason;
import dev.cordwood.kernels.device.DriverAccelerator;
import dev.cordwood.kernels.device.ScoringKernel;
import dev.cordwood.kernels.device.driver.CommandQueue;
import dev.cordwood.kernels.device.driver.DeviceKernel;
import dev.cordwood.kernels.device.driver.DeviceMemory;
import dev.cordwood.kernels.device.driver.Driver;
import dev.cordwood.kernels.device.driver.Hardware;
import dev.cordwood.kernels.device.driver.PinnedMemory;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/// A real driver made to look like a smaller device. It counts what is open, and can fail a call or
/// give wrong bits.
final class WatchedDriver implements Driver {
  int open;
  int calls;
  int failingCall = -1;

  /// Whether every call after the failing one fails too, even those that free something.
  boolean failsForGood;

  /// Whether one bit is wrong in each download of scores, or of a multiple of 100 bytes. With rows
  /// in hundreds those are results, and not the sizes that would send a later kernel out of bounds.
  boolean flipsBits;

  /// Whether the call that failed was a wait for no work, as comes before freeing.
  boolean failedWhileIdle;

  Runnable onWait = () -> {};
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
    return accelerator(Hardware.Kind.OTHER, 1 << 20);
  }

  DriverAccelerator accelerator(Hardware.Kind kind, long maxBufferBytes) {
    Hardware small = new Hardware(real.device(), "small", kind, 2, memoryBytes, maxBufferBytes);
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
      throw failure();
    }
    requireAlive();
  }

  private void closed() {
    open--;
    requireAlive();
  }

  private void requireAlive() {
    if (failsForGood && calls > failingCall) {
      throw failure();
    }
  }

  private DeviceException failure() {
    return new DeviceException(real.device(), Reason.OUT_OF_MEMORY, "call " + failingCall);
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
      closed();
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
      closed();
    }
  }

  private final class Queue implements CommandQueue {
    private final CommandQueue inner;
    private final List<MemorySegment> arriving = new ArrayList<>();
    private boolean atWork;
    private boolean linked;
    private boolean pending;

    Queue(CommandQueue inner) {
      this.inner = inner;
    }

    @Override
    public void upload(
        PinnedMemory from, long fromOffset, DeviceMemory to, long toOffset, long bytes) {
      queued();
      inner.upload(((Pinned) from).inner, fromOffset, ((Memory) to).inner, toOffset, bytes);
    }

    @Override
    public void download(DeviceMemory from, long fromOffset, PinnedMemory to, long bytes) {
      queued();
      inner.download(((Memory) from).inner, fromOffset, ((Pinned) to).inner, bytes);
      if (flipsBits && (linked || bytes % 100 == 0)) {
        arriving.add(to.segment().asSlice(bytes - Long.BYTES));
      }
    }

    @Override
    public void zero(DeviceMemory memory, long bytes) {
      queued();
      inner.zero(((Memory) memory).inner, bytes);
    }

    @Override
    public void launch(DeviceKernel kernel, int groups, int groupSize, Object... arguments) {
      queued();
      if (groupSize > groupLimit) {
        throw new AssertionError(kernel + " was launched in groups of " + groupSize);
      }
      linked = kernel.equals(ScoringKernel.LINK_MARGINS);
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
      arriving.forEach(bytes -> bytes.set(JAVA_BYTE, 2, (byte) (bytes.get(JAVA_BYTE, 2) ^ 1)));
      arriving.clear();
      failedWhileIdle |= !pending && calls == failingCall;
      pending = false;
      onWait.run();
      call();
    }

    private void queued() {
      call();
      pending = true;
    }

    @Override
    public void close() {
      inner.close();
      closed();
    }
  }
}
