package dev.cordwood.kernels.offload;

import dev.cordwood.device.Device;
import dev.cordwood.device.DeviceException;
import java.util.ServiceLoader;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/// What the choice of a device needs from its surroundings. Tests
/// [substitute][Accelerators#substitute] their own.
public class Machine {
  private static final long EXIT_WAIT_SECONDS = 10;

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
    CountDownLatch ended = new CountDownLatch(1);
    Thread hook = new Thread(() -> await(ended));
    Runnable guarded =
        () -> {
          try {
            if (unlessExiting(() -> Runtime.getRuntime().addShutdownHook(hook))) {
              task.run();
            }
          } finally {
            ended.countDown();
            unlessExiting(() -> Runtime.getRuntime().removeShutdownHook(hook));
          }
        };
    Thread.ofPlatform().daemon().name("cordwood-device-start").start(guarded);
  }

  /// Hooks cannot change once the JVM is shutting down.
  private static boolean unlessExiting(Runnable changeHooks) {
    try {
      changeHooks.run();
      return true;
    } catch (IllegalStateException exiting) {
      return false;
    }
  }

  private static void await(CountDownLatch ended) {
    try {
      var unused = ended.await(EXIT_WAIT_SECONDS, TimeUnit.SECONDS);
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
