package dev.cordwood.kernels.device;

import dev.cordwood.kernels.device.driver.DeviceKernel;
import dev.cordwood.kernels.offload.Accelerator.Traffic;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;

/// The running totals of one device, which all its arenas add to.
final class TrafficMeter {
  final LongAdder toDevice = new LongAdder();
  final LongAdder toHost = new LongAdder();
  final LongAdder waits = new LongAdder();

  private final Map<String, Long> launches = new ConcurrentHashMap<>();

  void launched(DeviceKernel kernel) {
    launches.merge(kernel.entryName(), 1L, Long::sum);
  }

  /// With 0 for each kernel that has not run.
  Map<String, Long> launchesByKernel() {
    Map<String, Long> all = new TreeMap<>(launches);
    KernelSource.kernels().forEach(kernel -> all.putIfAbsent(kernel.entryName(), 0L));
    return all;
  }

  Traffic read() {
    long launchCount = launches.values().stream().mapToLong(Long::longValue).sum();
    return new Traffic(toDevice.sum(), toHost.sum(), launchCount, waits.sum());
  }
}
