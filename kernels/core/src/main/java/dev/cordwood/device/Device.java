package dev.cordwood.device;

import dev.cordwood.kernels.offload.Accelerators;
import java.util.Locale;

/// Where work runs. Results have the same bits everywhere.
public enum Device {
  /// The CPU at first. Work that lasts for seconds moves to a discrete GPU, if a device module
  /// finds one and it is timed to be faster. If the GPU fails, the CPU does the work again.
  AUTO,
  /// Java code on the processor.
  CPU,
  /// An OpenCL device, by preference a GPU. It needs `dev.cordwood:cordwood-opencl`.
  OPENCL,
  /// The first NVIDIA GPU that the driver shows. It needs `dev.cordwood:cordwood-cuda`.
  CUDA;

  /// Whether this choice works here. The first call starts the driver and loads the kernels, which
  /// can take seconds.
  public DeviceStatus status() {
    return Accelerators.status(this);
  }

  /// The name as the command spells it.
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
