package dev.cordwood.kernels.cuda;

import dev.cordwood.kernels.cuda.CudaDriver.Buffer;
import dev.cordwood.kernels.cuda.CudaDriver.Pinned;
import dev.cordwood.kernels.device.driver.CommandQueue;
import dev.cordwood.kernels.device.driver.DeviceKernel;
import dev.cordwood.kernels.device.driver.DeviceMemory;
import dev.cordwood.kernels.device.driver.PinnedMemory;
import java.util.Arrays;
import java.util.function.Function;
import jcuda.Pointer;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUfunction;
import jcuda.driver.CUstream;
import jcuda.driver.JCudaDriver;

/// A stream.
record CudaQueue(Context context, CUstream stream, Function<DeviceKernel, CUfunction> functions)
    implements CommandQueue {
  @Override
  public void upload(
      PinnedMemory from, long fromOffset, DeviceMemory to, long toOffset, long bytes) {
    context.call(
        "cuMemcpyHtoDAsync",
        () ->
            JCudaDriver.cuMemcpyHtoDAsync(
                address(to, toOffset), address(from).withByteOffset(fromOffset), bytes, stream));
  }

  @Override
  public void download(DeviceMemory from, long fromOffset, PinnedMemory to, long bytes) {
    context.call(
        "cuMemcpyDtoHAsync",
        () -> JCudaDriver.cuMemcpyDtoHAsync(address(to), address(from, fromOffset), bytes, stream));
  }

  @Override
  public void zero(DeviceMemory memory, long bytes) {
    context.call(
        "cuMemsetD32Async",
        () -> JCudaDriver.cuMemsetD32Async(address(memory, 0), 0, bytes / Integer.BYTES, stream));
  }

  @Override
  public void launch(DeviceKernel kernel, int groups, int groupSize, Object... arguments) {
    CUfunction function = functions.apply(kernel);
    Pointer parameters =
        Pointer.to(Arrays.stream(arguments).map(CudaQueue::pointerTo).toArray(Pointer[]::new));
    context.call(
        "cuLaunchKernel",
        () ->
            JCudaDriver.cuLaunchKernel(
                function, groups, 1, 1, groupSize, 1, 1, 0, stream, parameters, null));
  }

  @Override
  public void await() {
    context.call("cuStreamSynchronize", () -> JCudaDriver.cuStreamSynchronize(stream));
  }

  @Override
  public void close() {
    context.call("cuStreamDestroy", () -> JCudaDriver.cuStreamDestroy(stream));
  }

  private static Pointer pointerTo(Object argument) {
    return switch (argument) {
      case Buffer buffer -> Pointer.to(buffer.address());
      case Integer value -> Pointer.to(new int[] {value});
      case Long value -> Pointer.to(new long[] {value});
      case Float value -> Pointer.to(new float[] {value});
      case Double value -> Pointer.to(new double[] {value});
      default -> throw new IllegalArgumentException("a kernel cannot take " + argument);
    };
  }

  private static CUdeviceptr address(DeviceMemory memory, long offset) {
    return ((Buffer) memory).address().withByteOffset(offset);
  }

  private static Pointer address(PinnedMemory memory) {
    return ((Pinned) memory).address();
  }
}
