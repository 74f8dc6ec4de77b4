package dev.cordwood.kernels.device;

import dev.cordwood.kernels.HostMemory;
import dev.cordwood.kernels.device.driver.DeviceMemory;
import dev.cordwood.kernels.device.driver.PinnedMemory;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/// Pinned memory that a caller fills. A call knows it by its scope, so any slice or buffer that
/// views it is sent without a copy.
final class PinnedInput implements HostMemory {
  private static final List<PinnedInput> OPEN = new CopyOnWriteArrayList<>();

  private final DriverAccelerator accelerator;
  private final DeviceArena owner;
  private final PinnedMemory memory;
  private final Arena lifetime = Arena.ofShared();
  private final MemorySegment segment;

  /// Calls share it, since the device reads the memory behind the JVM's back.
  private final ReadWriteLock use = new ReentrantReadWriteLock();

  @SuppressWarnings("restricted") // It only shortens the life of a segment that would never end.
  private PinnedInput(DriverAccelerator accelerator, DeviceArena owner, long bytes) {
    this.accelerator = accelerator;
    this.owner = owner;
    this.memory = owner.allocatePinned(bytes);
    this.segment = memory.segment().reinterpret(bytes, lifetime, null).fill((byte) 0);
  }

  static HostMemory allocate(DriverAccelerator accelerator, long bytes) {
    PinnedInput input =
        DeviceArena.handOver(accelerator, arena -> new PinnedInput(accelerator, arena, bytes));
    OPEN.add(input);
    return input;
  }

  /// The device's pinned memory that holds `values`, kept from being freed until [#release].
  @SuppressWarnings("ReferenceEquality")
  static Optional<PinnedInput> hold(DriverAccelerator accelerator, MemorySegment values) {
    for (PinnedInput input : OPEN) {
      if (input.accelerator == accelerator && input.segment.scope().equals(values.scope())) {
        input.use.readLock().lock();
        if (input.lifetime.scope().isAlive()) {
          return Optional.of(input);
        }
        input.release();
      }
    }
    return Optional.empty();
  }

  void release() {
    use.readLock().unlock();
  }

  /// Queues the upload of a part of this memory.
  void send(MemorySegment part, DeviceArena arena, DeviceMemory to) {
    arena.upload(memory, part.address() - segment.address(), to, 0, part.byteSize());
  }

  @Override
  public MemorySegment segment() {
    return segment;
  }

  @Override
  public void close() {
    lifetime.close();
    OPEN.remove(this);
    use.writeLock().lock();
    try {
      owner.close();
    } finally {
      use.writeLock().unlock();
    }
  }
}
