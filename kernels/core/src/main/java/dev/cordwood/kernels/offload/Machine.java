package dev.cordwood.kernels.offload;

import dev.cordwood.device.Device;
import dev.cordwood.device.DeviceException;
import dev.cordwood.kernels.offload.Accelerators.Substitution;
import java.util.ServiceLoader;

/// What the choice of a device needs from its surroundings. Tests make a [Substitution].
public class Machine {
  private static final long EXIT_WAIT_MILLIS = 10_000;

  /// See [DeviceProvider#find].
  protected Accelerator find(Device device) {
    for (DeviceProvider provider :
        ServiceLoader.load(DeviceProvider.class, DeviceProvider.class.getClassLoader())) {
      if (provider.device() == device) {
        return provider.find();
      }
    }
    return unlistedProvider(device).find();
  }

  protected long nanoTime() {
    return System.nanoTime();
  }

  /// The JVM's exit waits for the task, since a driver that is torn down while it starts may crash.
  protected void inBackground(Runnable task) {
    Thread worker = Thread.ofPlatform().daemon().name("cordwood-device-start").unstarted(task);
    try {
      Runtime.getRuntime().addShutdownHook(new Thread(() -> awaitEnd(worker)));
    } catch (IllegalStateException exiting) {
      return;
    }
    worker.start();
  }

  private static void awaitEnd(Thread worker) {
    try {
      worker.join(EXIT_WAIT_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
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
          device,
          DeviceException.Reason.UNAVAILABLE,
          "add the dependency dev.cordwood:cordwood-" + device);
    }
  }
}
