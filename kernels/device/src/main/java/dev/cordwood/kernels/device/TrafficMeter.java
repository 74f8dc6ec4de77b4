package dev.cordwood.kernels.device;

import dev.cordwood.kernels.offload.Accelerator.Traffic;
import java.util.concurrent.atomic.LongAdder;

/// The running totals of one device, which all its arenas add to.
final class TrafficMeter {
  final LongAdder toDevice = new LongAdder();
  final LongAdder toHost = new LongAdder();
  final LongAdder launches = new LongAdder();
  final LongAdder waits = new LongAdder();

  Traffic read() {
    return new Traffic(toDevice.sum(), toHost.sum(), launches.sum(), waits.sum());
  }
}
