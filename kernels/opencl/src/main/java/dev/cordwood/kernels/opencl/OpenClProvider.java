package dev.cordwood.kernels.opencl;

import dev.cordwood.device.Device;
import dev.cordwood.kernels.device.DriverAccelerator;
import dev.cordwood.kernels.offload.Accelerator;
import dev.cordwood.kernels.offload.DeviceProvider;

/// The service entry. It names no JOCL class, so listing services loads no native code.
public final class OpenClProvider implements DeviceProvider {
  @Override
  public Device device() {
    return Device.OPENCL;
  }

  @Override
  public Accelerator find() {
    try {
      OpenClDevice best = OpenClDevice.best();
      return new DriverAccelerator(best.hardware(), () -> OpenClDriver.open(best));
    } catch (LinkageError _) {
      throw Status.unavailable(
          "no OpenCL library could be loaded; install the OpenCL driver of your GPU, and on Linux the loader, libOpenCL");
    }
  }
}
