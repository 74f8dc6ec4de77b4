package dev.cordwood.kernels.cuda;

import static java.util.Objects.requireNonNull;
import static jcuda.driver.CUfunction_attribute.CU_FUNC_ATTRIBUTE_MAX_THREADS_PER_BLOCK;

import dev.cordwood.kernels.device.KernelSource;
import dev.cordwood.kernels.device.driver.CommandQueue;
import dev.cordwood.kernels.device.driver.DeviceKernel;
import dev.cordwood.kernels.device.driver.DeviceMemory;
import dev.cordwood.kernels.device.driver.Driver;
import dev.cordwood.kernels.device.driver.PinnedMemory;
import dev.cordwood.kernels.device.driver.Resource;
import java.lang.foreign.MemorySegment;
import java.util.HashMap;
import java.util.Map;
import jcuda.Pointer;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUfunction;
import jcuda.driver.CUmodule;
import jcuda.driver.CUstream;
import jcuda.driver.CUstream_flags;
import jcuda.driver.JCudaDriver;

/// The shipped PTX, loaded into a context. Both last as long as the process.
final class CudaDriver implements Driver {
  record Buffer(Context context, CUdeviceptr address) implements DeviceMemory {
    @Override
    public void close() {
      context.call("cuMemFree", () -> JCudaDriver.cuMemFree(address));
    }
  }

  record Pinned(Context context, Pointer address, MemorySegment segment) implements PinnedMemory {
    @Override
    public void close() {
      context.call("cuMemFreeHost", () -> JCudaDriver.cuMemFreeHost(address));
    }
  }

  private record Entry(CUfunction function, int maxGroupSize) {}

  private final Context context;
  private final Map<String, Entry> entries = new HashMap<>();

  private CudaDriver(Context context, CUmodule module) {
    this.context = context;
    for (DeviceKernel kernel : KernelSource.kernels()) {
      CUfunction function = new CUfunction();
      int[] limit = new int[1];
      context.call(
          "cuModuleGetFunction",
          () -> JCudaDriver.cuModuleGetFunction(function, module, kernel.entryName()));
      context.call(
          "cuFuncGetAttribute",
          () ->
              JCudaDriver.cuFuncGetAttribute(
                  limit, CU_FUNC_ATTRIBUTE_MAX_THREADS_PER_BLOCK, function));
      entries.put(kernel.entryName(), new Entry(function, limit[0]));
    }
  }

  /// The driver compiles the PTX for the card, and caches the result on disk.
  static CudaDriver open(Card card) {
    String ptx = KernelSource.read(CudaDriver.class.getResourceAsStream("kernels.ptx"));
    Context context = Context.retain(card);
    CUmodule module = new CUmodule();
    Resource unload = () -> {};
    try {
      context.call("cuModuleLoadData", () -> JCudaDriver.cuModuleLoadData(module, ptx));
      unload = () -> context.call("cuModuleUnload", () -> JCudaDriver.cuModuleUnload(module));
      return new CudaDriver(context, module);
    } catch (RuntimeException failure) {
      unload.closeAfter(failure);
      context.closeAfter(failure);
      throw failure;
    }
  }

  @Override
  public int maxGroupSize(DeviceKernel kernel) {
    return entry(kernel).maxGroupSize;
  }

  @Override
  public long freeBytes() {
    long[] free = new long[1];
    context.call("cuMemGetInfo", () -> JCudaDriver.cuMemGetInfo(free, new long[1]));
    return free[0];
  }

  @Override
  public DeviceMemory allocate(long bytes) {
    CUdeviceptr address = new CUdeviceptr();
    context.call("cuMemAlloc of " + bytes + " bytes", () -> JCudaDriver.cuMemAlloc(address, bytes));
    return new Buffer(context, address);
  }

  @Override
  public PinnedMemory allocatePinned(int bytes) {
    Pointer address = new Pointer();
    context.call(
        "cuMemAllocHost of " + bytes + " bytes", () -> JCudaDriver.cuMemAllocHost(address, bytes));
    return new Pinned(context, address, MemorySegment.ofBuffer(address.getByteBuffer(0, bytes)));
  }

  @Override
  public CommandQueue newQueue() {
    CUstream stream = new CUstream();
    // Any other kind would wait for the application's work on the default stream.
    context.call(
        "cuStreamCreate",
        () -> JCudaDriver.cuStreamCreate(stream, CUstream_flags.CU_STREAM_NON_BLOCKING));
    return new CudaQueue(context, stream, kernel -> entry(kernel).function);
  }

  private Entry entry(DeviceKernel kernel) {
    return requireNonNull(entries.get(kernel.entryName()));
  }
}
