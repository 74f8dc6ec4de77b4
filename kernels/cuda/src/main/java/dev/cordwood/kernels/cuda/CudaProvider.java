package dev.cordwood.kernels.cuda;

import dev.cordwood.device.Device;
import dev.cordwood.kernels.device.DriverAccelerator;
import dev.cordwood.kernels.device.driver.NativeCode;
import dev.cordwood.kernels.offload.Accelerator;
import dev.cordwood.kernels.offload.DeviceProvider;
import java.util.List;
import jcuda.driver.JCudaDriver;

/// The service entry. Listing services loads no native code, and JCuda's is loaded only where there
/// is a driver for it to call.
public final class CudaProvider implements DeviceProvider {
  private static final String NO_DRIVER = "no NVIDIA driver could be loaded";

  @Override
  public Device device() {
    return Device.CUDA;
  }

  @Override
  public Accelerator find() {
    String driver =
        System.getProperty("os.name").startsWith("Windows") ? "nvcuda.dll" : "libcuda.so.1";
    boolean probed = NativeCode.mayProbe();
    if (probed && NativeCode.systemLibrary(List.of(driver)).isEmpty()) {
      throw CudaStatus.unavailable(NO_DRIVER);
    }
    try {
      NativeCode.loadBinding(Device.CUDA, JCudaDriver.class);
      Card card = Card.first();
      return new DriverAccelerator(card.hardware(), card::facts, () -> CudaDriver.open(card));
    } catch (LinkageError failure) {
      // JCuda's message is two stack traces.
      if (String.valueOf(failure.getMessage()).contains("No resource found")) {
        throw CudaStatus.unavailable(
            "JCuda's native library is not on the class path, or there is none for this system");
      }
      throw CudaStatus.unavailable(probed ? NativeCode.whyUnloadable("JCuda") : NO_DRIVER);
    }
  }
}
