package dev.cordwood.kernels.device;

import dev.cordwood.device.Device;
import dev.cordwood.kernels.HostMemory;
import dev.cordwood.kernels.device.driver.Driver;
import dev.cordwood.kernels.device.driver.Hardware;
import dev.cordwood.kernels.device.training.DeviceTraining;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.offload.Accelerator;
import dev.cordwood.kernels.offload.ResidentForest;
import dev.cordwood.kernels.train.TrainingDevice;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// Makes a back end of a [Driver].
public final class DriverAccelerator implements Accelerator {
  final TrafficMeter meter;
  final Runnable afterWait;

  private final Hardware hardware;
  private final Supplier<Map<String, String>> facts;
  private final Supplier<Driver> opener;
  private @Nullable Driver driver;

  /// `opener` runs on first use, since it compiles the kernels.
  public DriverAccelerator(Hardware hardware, Supplier<Driver> opener) {
    this(hardware, Map::of, opener);
  }

  public DriverAccelerator(
      Hardware hardware, Supplier<Map<String, String>> facts, Supplier<Driver> opener) {
    this(hardware, facts, opener, new TrafficMeter(), () -> {});
  }

  private DriverAccelerator(
      Hardware hardware,
      Supplier<Map<String, String>> facts,
      Supplier<Driver> opener,
      TrafficMeter meter,
      Runnable afterWait) {
    this.meter = meter;
    this.afterWait = afterWait;
    this.facts = facts;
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
  public int computeUnits() {
    return hardware.computeUnits();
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
  public HostMemory allocatePinned(long bytes) {
    return PinnedInput.allocate(this, bytes);
  }

  @Override
  public TrainingDevice training() {
    start();
    return new DeviceTraining(this);
  }

  @Override
  public TrainingDevice training(Runnable afterWait) {
    return new DriverAccelerator(hardware, facts, this::driver, meter, afterWait).training();
  }

  @Override
  public Map<String, String> facts() {
    Map<String, String> all = new LinkedHashMap<>(facts.get());
    all.put("Largest buffer", (hardware.maxBufferBytes() >> 20) + " MiB");
    return all;
  }

  @Override
  public Map<String, Long> launches() {
    return meter.launchesByKernel();
  }

  @Override
  public Traffic traffic() {
    return meter.read();
  }
}
