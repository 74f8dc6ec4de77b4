package dev.cordwood.kernels.cuda;

import dev.cordwood.kernels.device.driver.Resource;
import java.util.function.IntSupplier;
import jcuda.driver.CUcontext;
import jcuda.driver.JCudaDriver;

/// A card's primary context, which all CUDA code in a process shares.
record Context(Card card, CUcontext handle) implements Resource {
  static Context retain(Card card) {
    CUcontext handle = new CUcontext();
    CudaStatus.check(
        "cuDevicePrimaryCtxRetain", JCudaDriver.cuDevicePrimaryCtxRetain(handle, card.handle()));
    return new Context(card, handle);
  }

  /// Makes one driver call. A context is current to a system thread, and a virtual thread changes
  /// those whenever it blocks; so it is pushed for just this call, which also leaves the
  /// application's own context in place.
  void call(String name, IntSupplier call) {
    CudaStatus.check("cuCtxPushCurrent", JCudaDriver.cuCtxPushCurrent(handle));
    try (Resource unused = Context::pop) {
      CudaStatus.check(name, call.getAsInt());
    }
  }

  @Override
  public void close() {
    CudaStatus.check(
        "cuDevicePrimaryCtxRelease", JCudaDriver.cuDevicePrimaryCtxRelease(card.handle()));
  }

  private static void pop() {
    CudaStatus.check("cuCtxPopCurrent", JCudaDriver.cuCtxPopCurrent(new CUcontext()));
  }
}
