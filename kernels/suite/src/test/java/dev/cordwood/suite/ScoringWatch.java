package dev.cordwood.suite;

import dev.cordwood.device.Device;
import dev.cordwood.kernels.device.DriverAccelerator;
import dev.cordwood.kernels.device.driver.CommandQueue;
import dev.cordwood.kernels.device.driver.DeviceKernel;
import dev.cordwood.kernels.device.driver.DeviceMemory;
import dev.cordwood.kernels.device.driver.Driver;
import dev.cordwood.kernels.device.driver.Hardware;
import dev.cordwood.kernels.device.driver.PinnedMemory;
import dev.cordwood.kernels.offload.Accelerator;
import dev.cordwood.kernels.offload.Accelerators;
import dev.cordwood.kernels.offload.Machine;
import java.lang.foreign.MemorySegment;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;

/// Until it is closed, a device has two compute units, and what any thread asks of it is recorded.
final class ScoringWatch extends Machine implements AutoCloseable, InvocationInterceptor {
  private record Launch(String kernel, int threads) {}

  /// The host memory of each upload.
  final List<MemorySegment> uploads = new CopyOnWriteArrayList<>();

  final Set<Thread> uploaders = ConcurrentHashMap.newKeySet();
  final AtomicInteger allocations = new AtomicInteger();
  volatile Runnable beforeUpload = () -> {};

  private final List<Launch> launches = new CopyOnWriteArrayList<>();
  private final Accelerator accelerator;
  private final Accelerators.Substitution substitution;

  ScoringWatch(Device device) {
    Driver real = BackEnds.accelerator(device).driver();
    Hardware hardware =
        new Hardware(device, "watched", Hardware.Kind.DISCRETE_GPU, 2, 1 << 29, 1 << 27);
    this.accelerator = new DriverAccelerator(hardware, () -> new Recorded(real));
    this.substitution = Accelerators.substitute(this);
  }

  @Override
  public void interceptTestMethod(
      Invocation<Void> test, ReflectiveInvocationContext<Method> method, ExtensionContext context) {
    withoutProof(test);
  }

  @Override
  public void interceptTestTemplateMethod(
      Invocation<Void> test, ReflectiveInvocationContext<Method> method, ExtensionContext context) {
    withoutProof(test);
  }

  /// A new device would prove itself first, which takes time and would be recorded.
  private static void withoutProof(Invocation<Void> test) {
    Accelerators.unproven(
        () -> {
          try {
            return test.proceed();
          } catch (Throwable failure) {
            throw new AssertionError(failure);
          }
        });
  }

  Set<String> launched() {
    return launches.stream().map(Launch::kernel).collect(Collectors.toSet());
  }

  /// Of each launch of a kernel.
  List<Integer> threads(String kernel) {
    return launches.stream()
        .filter(each -> each.kernel.equals(kernel))
        .map(Launch::threads)
        .toList();
  }

  Accelerator.Traffic traffic() {
    return accelerator.traffic();
  }

  void forget() {
    launches.clear();
    uploads.clear();
    uploaders.clear();
    allocations.set(0);
  }

  @Override
  protected Accelerator find(Device device) {
    return accelerator;
  }

  @Override
  public void close() {
    substitution.close();
  }

  private final class Recorded implements Driver {
    private final Driver real;

    Recorded(Driver real) {
      this.real = real;
    }

    @Override
    public int maxGroupSize(DeviceKernel kernel) {
      return real.maxGroupSize(kernel);
    }

    @Override
    public long freeBytes() {
      return real.freeBytes();
    }

    @Override
    public DeviceMemory allocate(long bytes) {
      allocations.incrementAndGet();
      return real.allocate(bytes);
    }

    @Override
    public PinnedMemory allocatePinned(int bytes) {
      return real.allocatePinned(bytes);
    }

    @Override
    public CommandQueue newQueue() {
      return new Queue(real.newQueue());
    }
  }

  private final class Queue implements CommandQueue {
    private final CommandQueue real;

    Queue(CommandQueue real) {
      this.real = real;
    }

    @Override
    public void upload(
        PinnedMemory from, long fromOffset, DeviceMemory to, long toOffset, long bytes) {
      uploaders.add(Thread.currentThread());
      uploads.add(from.segment().asSlice(fromOffset, bytes));
      beforeUpload.run();
      real.upload(from, fromOffset, to, toOffset, bytes);
    }

    @Override
    public void download(DeviceMemory from, long fromOffset, PinnedMemory to, long bytes) {
      real.download(from, fromOffset, to, bytes);
    }

    @Override
    public void zero(DeviceMemory memory, long bytes) {
      real.zero(memory, bytes);
    }

    @Override
    public void launch(DeviceKernel kernel, int groups, int groupSize, Object... arguments) {
      launches.add(new Launch(kernel.entryName(), groups * groupSize));
      real.launch(kernel, groups, groupSize, arguments);
    }

    @Override
    public void await() {
      real.await();
    }

    @Override
    public void close() {
      real.close();
    }
  }
}
