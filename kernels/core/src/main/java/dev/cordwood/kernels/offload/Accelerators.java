package dev.cordwood.kernels.offload;

import dev.cordwood.device.Device;
import dev.cordwood.device.DeviceException;
import dev.cordwood.device.DeviceException.Reason;
import dev.cordwood.device.DeviceStatus;
import dev.cordwood.kernels.cpu.VectorSupport;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;

/// Finds the device of each driver module, once, and only when asked. A device gets work only after
/// a [Proof] of it, and one that fails any proof gets none.
public final class Accelerators {
  /// Lasts until it is closed.
  public interface Substitution extends AutoCloseable {
    @Override
    void close();
  }

  private record Passed(Device device, Proof proof) {}

  /// On an NVIDIA card both work, and its own driver is the better supported.
  private static final List<Device> BY_PREFERENCE = List.of(Device.CUDA, Device.OPENCL);

  private static volatile Accelerators current = new Accelerators(new Machine());

  private final Machine machine;
  private final AutoGpu auto;
  private final Map<Device, Accelerator> found = new EnumMap<>(Device.class);
  private final Map<Device, DeviceException> missing = new EnumMap<>(Device.class);
  private final Set<Passed> passed = ConcurrentHashMap.newKeySet();
  private final Map<Device, String> wrong = new ConcurrentHashMap<>();

  /// Its holder is testing a device, by the same calls that users make.
  private final ReentrantLock testing = new ReentrantLock();

  private Accelerators(Machine machine) {
    this.machine = machine;
    this.auto = new AutoGpu(machine);
  }

  /// The device of [Device#OPENCL] or [Device#CUDA], proven or not.
  ///
  /// @throws DeviceException with the reason, if there is none
  public static Accelerator require(Device device) {
    return current.find(device);
  }

  /// The same, once it has passed the proof.
  ///
  /// @throws DeviceException if it is absent, or has failed this proof or another
  public static Accelerator proven(Device device, Proof proof) {
    return current.prove(device, proof);
  }

  /// Runs a test of devices, for which they need no proof.
  public static <T> T unproven(Supplier<T> test) {
    ReentrantLock lock = current.testing;
    lock.lock();
    try {
      return test.get();
    } finally {
      lock.unlock();
    }
  }

  public static AutoGpu auto() {
    return current.auto;
  }

  public static DeviceStatus status(Device device) {
    try {
      return new DeviceStatus(true, current.describe(device));
    } catch (DeviceException failure) {
      String message = String.valueOf(failure.getMessage());
      return new DeviceStatus(false, message.substring(message.indexOf(": ") + 2));
    }
  }

  /// For tests: starts afresh, as a new process on that machine would.
  public static Substitution substitute(Machine machine) {
    Accelerators before = current;
    current = new Accelerators(machine);
    return () -> current = before;
  }

  /// The GPU that [Device#AUTO] would try.
  public static Optional<Accelerator> discreteGpu() {
    return BY_PREFERENCE.stream()
        .flatMap(device -> ifPresent(device).stream())
        .filter(Accelerator::isDiscreteGpu)
        .findFirst();
  }

  private static Optional<Accelerator> ifPresent(Device device) {
    try {
      return Optional.of(require(device));
    } catch (DeviceException e) {
      return Optional.empty();
    }
  }

  private synchronized Accelerator find(Device device) {
    DeviceException absence = missing.get(device);
    if (absence != null) {
      throw absence;
    }
    try {
      return found.computeIfAbsent(device, machine::find);
    } catch (DeviceException failure) {
      missing.put(device, failure);
      throw failure;
    }
  }

  private Accelerator prove(Device device, Proof proof) {
    Accelerator accelerator = find(device);
    if (!testing.isHeldByCurrentThread()) {
      Passed pass = new Passed(device, proof);
      if (!passed.contains(pass) && !unproven(() -> passes(pass))) {
        wrong.putIfAbsent(
            device,
            "%s gave other results than the CPU in a test of %s; please report the output of 'cordwood devices --check'"
                .formatted(accelerator.description(), proof.work()));
      }
      requireNotWrong(device);
    }
    return accelerator;
  }

  /// A driver's error, such as a full device, is thrown and leaves the question open.
  private boolean passes(Passed pass) {
    requireNotWrong(pass.device);
    if (!passed.contains(pass) && pass.proof.holdsOn(find(pass.device))) {
      passed.add(pass);
    }
    return passed.contains(pass);
  }

  private void requireNotWrong(Device device) {
    String problem = wrong.get(device);
    if (problem != null) {
      DeviceException refusal = new DeviceException(device, Reason.UNAVAILABLE, problem);
      auto.retireIfInUse(find(device), refusal);
      throw refusal;
    }
  }

  private String describe(Device device) {
    return switch (device) {
      case AUTO -> auto.retirement().map(why -> "cpu, as " + why).orElseGet(this::describeAuto);
      case CPU ->
          "%d threads, %s"
              .formatted(
                  Runtime.getRuntime().availableProcessors(),
                  VectorSupport.bits() == 0 ? "scalar" : VectorSupport.bits() + "-bit vectors");
      case OPENCL, CUDA -> {
        Accelerator accelerator = find(device);
        requireNotWrong(device);
        accelerator.start();
        yield accelerator.description();
      }
    };
  }

  private String describeAuto() {
    return discreteGpu()
        .filter(gpu -> status(gpu.device()).usable())
        .map(gpu -> gpu.device() + " for long work that it does faster, else cpu")
        .orElse("cpu, as there is no usable discrete GPU");
  }
}
