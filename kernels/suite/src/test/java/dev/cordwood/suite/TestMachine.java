package dev.cordwood.suite;

import dev.cordwood.device.Device;
import dev.cordwood.device.DeviceException;
import dev.cordwood.kernels.device.driver.Hardware;
import dev.cordwood.kernels.offload.Accelerator;
import dev.cordwood.kernels.offload.Accelerators;
import dev.cordwood.kernels.offload.Machine;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.Logger;

/// Until it is closed, the process has one discrete GPU, which is a [WatchedDriver], and a clock
/// that does not depend on real time.
final class TestMachine extends Machine implements AutoCloseable {
  private static final Logger LOGGER = Logger.getLogger("dev.cordwood");

  final WatchedDriver driver;
  final Device device;
  final List<String> warnings = new ArrayList<>();

  /// What a reading adds while nothing is on the GPU, and so what a step of the CPU seems to take.
  Duration cpuStep = Duration.ofSeconds(1);

  Duration eachWait = Duration.ZERO;
  long clock;
  boolean searched;
  Runnable onSearch = () -> {};

  /// Work for the background is kept here when it is not null, and otherwise done at once.
  List<Runnable> background;

  private final Accelerator gpu;
  private final Accelerators.Substitution substitution;

  TestMachine(Device device) {
    this.device = device;
    this.driver = new WatchedDriver(device, 1 << 28);
    this.gpu = driver.accelerator(Hardware.Kind.DISCRETE_GPU, 1 << 26);
    driver.onWait = () -> clock += eachWait.toNanos();
    this.substitution = Accelerators.substitute(this);
    LOGGER.setFilter(warning -> !warnings.add(warning.getMessage()));
  }

  @Override
  protected Accelerator find(Device wanted) {
    searched = true;
    onSearch.run();
    if (wanted != device) {
      throw new DeviceException(wanted, DeviceException.Reason.UNAVAILABLE, "there is none");
    }
    return gpu;
  }

  @Override
  protected long nanoTime() {
    clock += driver.open == 0 ? cpuStep.toNanos() : 0;
    return clock;
  }

  @Override
  protected void inBackground(Runnable task) {
    if (background == null) {
      task.run();
    } else {
      background.add(task);
    }
  }

  @Override
  public void close() {
    LOGGER.setFilter(null);
    substitution.close();
  }
}
