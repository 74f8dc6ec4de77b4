package dev.cordwood.kernels.opencl;

import dev.cordwood.device.Device;
import dev.cordwood.device.DeviceException;
import dev.cordwood.device.DeviceException.Reason;
import java.util.function.Function;
import org.jocl.CL;

/// Turns status codes into exceptions. JOCL could do that, but only by a switch for the whole JVM.
final class OpenClStatus {
  private OpenClStatus() {}

  static void check(String call, int status) {
    if (status != CL.CL_SUCCESS) {
      boolean memory =
          status == CL.CL_MEM_OBJECT_ALLOCATION_FAILURE
              || status == CL.CL_INVALID_BUFFER_SIZE
              || status == CL.CL_OUT_OF_HOST_MEMORY;
      throw new DeviceException(
          Device.OPENCL,
          memory ? Reason.OUT_OF_MEMORY : Reason.DRIVER_ERROR,
          call + " gave " + CL.stringFor_errorCode(status));
    }
  }

  /// Runs a call that returns an object and writes its status to an array.
  static <T> T create(String call, Function<int[], T> maker) {
    int[] status = new int[1];
    T made = maker.apply(status);
    check(call, status[0]);
    return made;
  }

  static DeviceException unavailable(String reason) {
    return new DeviceException(Device.OPENCL, Reason.UNAVAILABLE, reason);
  }
}
