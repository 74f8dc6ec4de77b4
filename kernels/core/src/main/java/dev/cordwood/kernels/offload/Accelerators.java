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
import java.util.ServiceLoader;
import java.util.function.Function;

/// Finds the device of each driver module, once, and only when asked.
public final class Accelerators {
  /// On an NVIDIA card both work, and its own driver is the better supported.
  private static final List<Device> BY_PREFERENCE = List.of(Device.CUDA, Device.OPENCL);

  private static final Map<Device, Accelerator> FOUND = new EnumMap<>(Device.class);
  private static final Map<Device, DeviceException> MISSING = new EnumMap<>(Device.class);

  private Accelerators() {}

  /// The device of [Device#OPENCL] or [Device#CUDA].
  ///
  /// @throws DeviceException with the reason, if there is none
  public static synchronized Accelerator require(Device device) {
    DeviceException missing = MISSING.get(device);
    if (missing != null) {
      throw missing;
    }
    try {
      return FOUND.computeIfAbsent(device, Accelerators::find);
    } catch (DeviceException failure) {
      MISSING.put(device, failure);
      throw failure;
    }
  }

  /// Sets work up on the GPU of [Device#AUTO]. It is empty when there is no such GPU, and after a
  /// warning when the GPU cannot take the work.
  public static <T> Optional<T> onGpu(Function<Accelerator, T> setUp) {
    try {
      return gpu().map(setUp);
    } catch (DeviceException failure) {
      System.getLogger("dev.cordwood")
          .log(System.Logger.Level.WARNING, "Using the CPU, as " + failure.getMessage());
      return Optional.empty();
    }
  }

  public static DeviceStatus status(Device device) {
    try {
      return new DeviceStatus(true, describe(device));
    } catch (DeviceException failure) {
      String message = String.valueOf(failure.getMessage());
      return new DeviceStatus(false, message.substring(message.indexOf(": ") + 2));
    }
  }

  private static String describe(Device device) {
    return switch (device) {
      case AUTO ->
          gpu()
              .filter(gpu -> status(gpu.device()).usable())
              .map(gpu -> gpu.device() + " for large work, else cpu")
              .orElse("cpu, as there is no usable discrete GPU");
      case CPU ->
          "%d threads, %s"
              .formatted(
                  Runtime.getRuntime().availableProcessors(),
                  VectorSupport.bits() == 0 ? "scalar" : VectorSupport.bits() + "-bit vectors");
      case OPENCL, CUDA -> {
        Accelerator accelerator = require(device);
        accelerator.start();
        yield accelerator.description();
      }
    };
  }

  private static Optional<Accelerator> gpu() {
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

  private static Accelerator find(Device device) {
    for (DeviceProvider provider :
        ServiceLoader.load(DeviceProvider.class, DeviceProvider.class.getClassLoader())) {
      if (provider.device() == device) {
        return provider.find();
      }
    }
    return unlistedProvider(device).find();
  }

  /// Both driver modules have a service file of the same name, so a shaded jar that does not merge
  /// them lists only one driver, though it holds both.
  private static DeviceProvider unlistedProvider(Device device) {
    String name =
        device == Device.CUDA
            ? "dev.cordwood.kernels.cuda.CudaProvider"
            : "dev.cordwood.kernels.opencl.OpenClProvider";
    try {
      return Class.forName(name).asSubclass(DeviceProvider.class).getConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new DeviceException(
          device, Reason.UNAVAILABLE, "add the dependency dev.cordwood:cordwood-" + device);
    }
  }
}
