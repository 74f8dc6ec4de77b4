package dev.cordwood.kernels.device;

import dev.cordwood.device.Device;
import dev.cordwood.kernels.device.driver.Driver;
import dev.cordwood.kernels.device.driver.Hardware;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.offload.Accelerator;
import dev.cordwood.kernels.offload.ResidentForest;
import dev.cordwood.kernels.train.TrainingDevice;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// Makes a back end of a [Driver].
public final class DriverAccelerator implements Accelerator {
  final TrafficMeter meter = new TrafficMeter();

  private final Hardware hardware;
  private final Supplier<Driver> opener;
  private @Nullable Driver driver;

  /// `opener` runs on first use, since it compiles the kernels.
  public DriverAccelerator(Hardware hardware, Supplier<Driver> opener) {
    this.hardware = hardware;
    this.opener = opener;
  }

  public Hardware hardware() {
    return hardware;
  }

  public synchronized Driver driver() {
    if (driver == null) {
      driver = opener.get();
    }
    return driver;
  }

  @Override
  public Device device() {
    return hardware.device();
  }

  @Override
  public String description() {
    return hardware.toString();
  }

  @Override
  public boolean isDiscreteGpu() {
    return hardware.kind() == Hardware.Kind.DISCRETE_GPU;
  }

  @Override
  public void start() {
    driver();
  }

  @Override
  public ResidentForest upload(PackedForest forest, int treeCount) {
    return DeviceArena.handOver(
        this, arena -> new DeviceForest(this, arena, new ForestBuffers(arena, forest, treeCount)));
  }

  @Override
  public TrainingDevice training() {
    start();
    return new DeviceTraining(this);
  }

  @Override
  public Traffic traffic() {
    return meter.read();
  }
}
