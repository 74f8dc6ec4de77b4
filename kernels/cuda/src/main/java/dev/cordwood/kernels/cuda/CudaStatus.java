package dev.cordwood.kernels.cuda;

import dev.cordwood.device.Device;
import dev.cordwood.device.DeviceException;
import dev.cordwood.device.DeviceException.Reason;
import jcuda.driver.CUresult;

/// Turns status codes into exceptions. JCuda could do that, but only by a switch for the whole JVM.
final class CudaStatus {
  private CudaStatus() {}

  static void check(String call, int status) {
    if (status != CUresult.CUDA_SUCCESS) {
      throw new DeviceException(
          Device.CUDA,
          status == CUresult.CUDA_ERROR_OUT_OF_MEMORY ? Reason.OUT_OF_MEMORY : Reason.DRIVER_ERROR,
          call + " gave " + CUresult.stringFor(status));
    }
  }

  static DeviceException unavailable(String reason) {
    return new DeviceException(Device.CUDA, Reason.UNAVAILABLE, reason);
  }
}
