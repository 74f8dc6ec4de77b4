package dev.cordwood.kernels.opencl;

import dev.cordwood.kernels.device.driver.CommandQueue;
import dev.cordwood.kernels.device.driver.DeviceKernel;
import dev.cordwood.kernels.device.driver.DeviceMemory;
import dev.cordwood.kernels.device.driver.PinnedMemory;
import dev.cordwood.kernels.device.driver.Resource;
import dev.cordwood.kernels.opencl.OpenClDriver.Buffer;
import dev.cordwood.kernels.opencl.OpenClDriver.Mapped;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.Sizeof;
import org.jocl.cl_command_queue;
import org.jocl.cl_kernel;
import org.jocl.cl_mem;

/// An in-order queue. It has kernel objects of its own, since setting their arguments is the one
/// OpenCL call that is not thread-safe.
final class OpenClQueue implements CommandQueue {
  private final cl_command_queue queue;
  private final Function<DeviceKernel, cl_kernel> kernelFactory;
  private final Map<DeviceKernel, cl_kernel> kernels = new HashMap<>();

  OpenClQueue(cl_command_queue queue, Function<DeviceKernel, cl_kernel> kernelFactory) {
    this.queue = queue;
    this.kernelFactory = kernelFactory;
  }

  @Override
  public void upload(
      PinnedMemory from, long fromOffset, DeviceMemory to, long toOffset, long bytes) {
    OpenClStatus.check(
        "clEnqueueWriteBuffer",
        CL.clEnqueueWriteBuffer(
            queue,
            handle(to),
            false,
            toOffset,
            bytes,
            address(from).withByteOffset(fromOffset),
            0,
            null,
            null));
  }

  @Override
  public void download(DeviceMemory from, long fromOffset, PinnedMemory to, long bytes) {
    OpenClStatus.check(
        "clEnqueueReadBuffer",
        CL.clEnqueueReadBuffer(
            queue, handle(from), false, fromOffset, bytes, address(to), 0, null, null));
    // A driver may hold commands back until it is flushed, and then nothing would overlap.
    OpenClStatus.check("clFlush", CL.clFlush(queue));
  }

  @Override
  public void zero(DeviceMemory memory, long bytes) {
    OpenClStatus.check(
        "clEnqueueFillBuffer",
        CL.clEnqueueFillBuffer(
            queue, handle(memory), Pointer.to(new int[1]), Integer.BYTES, 0, bytes, 0, null, null));
  }

  @Override
  public void launch(DeviceKernel kernel, int groups, int groupSize, Object... arguments) {
    cl_kernel handle = kernels.computeIfAbsent(kernel, kernelFactory);
    for (int i = 0; i < arguments.length; i++) {
      OpenClStatus.check("clSetKernelArg", setArgument(handle, i, arguments[i]));
    }
    long[] threads = {(long) groups * groupSize};
    OpenClStatus.check(
        "clEnqueueNDRangeKernel",
        CL.clEnqueueNDRangeKernel(
            queue, handle, 1, null, threads, new long[] {groupSize}, 0, null, null));
  }

  @Override
  public void await() {
    OpenClStatus.check("clFinish", CL.clFinish(queue));
  }

  @Override
  public void close() {
    List<Resource> all = new ArrayList<>();
    for (cl_kernel kernel : kernels.values()) {
      all.add(() -> OpenClStatus.check("clReleaseKernel", CL.clReleaseKernel(kernel)));
    }
    all.add(() -> OpenClStatus.check("clReleaseCommandQueue", CL.clReleaseCommandQueue(queue)));
    Resource.closeAll(all);
  }

  private static int setArgument(cl_kernel kernel, int index, Object argument) {
    return switch (argument) {
      case Buffer buffer ->
          CL.clSetKernelArg(kernel, index, Sizeof.cl_mem, Pointer.to(buffer.handle()));
      case Integer value ->
          CL.clSetKernelArg(kernel, index, Sizeof.cl_int, Pointer.to(new int[] {value}));
      case Long value ->
          CL.clSetKernelArg(kernel, index, Sizeof.cl_long, Pointer.to(new long[] {value}));
      case Float value ->
          CL.clSetKernelArg(kernel, index, Sizeof.cl_float, Pointer.to(new float[] {value}));
      case Double value ->
          CL.clSetKernelArg(kernel, index, Sizeof.cl_double, Pointer.to(new double[] {value}));
      default -> throw new IllegalArgumentException("a kernel cannot take " + argument);
    };
  }

  private static cl_mem handle(DeviceMemory memory) {
    return ((Buffer) memory).handle();
  }

  private static Pointer address(PinnedMemory memory) {
    return Pointer.to(((Mapped) memory).bytes());
  }
}
