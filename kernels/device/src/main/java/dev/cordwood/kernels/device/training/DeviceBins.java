package dev.cordwood.kernels.device.training;

import dev.cordwood.device.DeviceException;
import dev.cordwood.kernels.device.DeviceArena;
import dev.cordwood.kernels.device.DriverAccelerator;
import dev.cordwood.kernels.device.driver.DeviceMemory;
import dev.cordwood.kernels.device.driver.Driver;
import dev.cordwood.kernels.train.ResidentBins;
import java.lang.ref.Cleaner;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/// Binned rows on a device. A data set and any number of runs share them, and the last to let go
/// frees them.
final class DeviceBins implements ResidentBins {
  private static final Cleaner CLEANER = Cleaner.create();

  /// The memory, and the number of those that use it.
  private record Buffer(DeviceArena arena, DeviceMemory memory, AtomicInteger users) {
    void release() {
      if (users.decrementAndGet() == 0) {
        try {
          arena.close();
        } catch (DeviceException deviceIsGone) {
          // The host has the bins too, and a run that uses the device meets the failure itself.
        }
      }
    }
  }

  /// Keeps the bins on the device until it is closed.
  static final class Loan implements AutoCloseable {
    private final Buffer buffer;
    private final AtomicBoolean returned = new AtomicBoolean();

    private Loan(Buffer buffer) {
      this.buffer = buffer;
    }

    DeviceMemory memory() {
      return buffer.memory;
    }

    @Override
    public void close() {
      if (!returned.getAndSet(true)) {
        buffer.release();
      }
    }
  }

  final long capacity;

  /// How many bytes hold rows. It grows only while a data set is being built.
  long used;

  private final Driver driver;
  private final Buffer buffer;
  private final Cleaner.Cleanable ownShare;

  DeviceBins(DriverAccelerator accelerator, long capacity) {
    this.capacity = capacity;
    this.driver = accelerator.driver();
    this.buffer =
        DeviceArena.handOver(
            accelerator,
            arena -> new Buffer(arena, arena.allocate(capacity), new AtomicInteger(1)));
    this.ownShare = CLEANER.register(this, buffer::release);
  }

  /// Starts these bins as a copy of others, and frees them if that fails.
  void copyFrom(Loan others, long bytes) {
    long words = bytes / Integer.BYTES;
    int items = (int) Math.min(words, Integer.MAX_VALUE);
    try {
      buffer.arena.launchSliced(
          1, items, TrainingKernel.COPY_WORDS, others.memory(), words, buffer.memory);
      buffer.arena.await();
    } catch (RuntimeException | Error failure) {
      close();
      throw failure;
    }
    used = bytes;
  }

  /// Empty if they are on another device, or have been freed.
  Optional<Loan> lendTo(DriverAccelerator accelerator) {
    boolean lent =
        driver.equals(accelerator.driver())
            && buffer.users.updateAndGet(users -> users == 0 ? 0 : users + 1) > 0;
    return lent ? Optional.of(new Loan(buffer)) : Optional.empty();
  }

  @Override
  public void close() {
    ownShare.clean();
  }
}
