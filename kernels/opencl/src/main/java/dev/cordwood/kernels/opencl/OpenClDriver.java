package dev.cordwood.kernels.opencl;

import dev.cordwood.kernels.device.KernelSource;
import dev.cordwood.kernels.device.driver.CommandQueue;
import dev.cordwood.kernels.device.driver.DeviceKernel;
import dev.cordwood.kernels.device.driver.DeviceMemory;
import dev.cordwood.kernels.device.driver.Driver;
import dev.cordwood.kernels.device.driver.PinnedMemory;
import dev.cordwood.kernels.device.driver.Resource;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.cl_command_queue;
import org.jocl.cl_context;
import org.jocl.cl_context_properties;
import org.jocl.cl_device_id;
import org.jocl.cl_kernel;
import org.jocl.cl_mem;
import org.jocl.cl_program;

/// A context and the program built in it. Both last as long as the process.
final class OpenClDriver implements Driver {
  /// No option that relaxes arithmetic, and no warnings on standard error.
  private static final String BUILD_OPTIONS = "-cl-std=CL1.2 -w";

  /// The source divides only in float64. But an optimiser may narrow the quotient of two floats,
  /// and by default OpenCL lets a float32 quotient be 2.5 ulp off.
  private static final String EXACT_DIVISION = " -cl-fp32-correctly-rounded-divide-sqrt";

  /// What LLVM says after it has taken one of the JVM's own signals for a crash.
  private static final String LOST_FILE = "unable to rename temporary";

  private static final String CHAIN_SIGNALS =
      "start Java with LD_PRELOAD=$JAVA_HOME/lib/libjsig.so";

  record Buffer(cl_mem handle, long bytes, LongAdder taken) implements DeviceMemory {
    @Override
    public void close() {
      taken.add(-bytes);
      OpenClStatus.check("clReleaseMemObject", CL.clReleaseMemObject(handle));
    }
  }

  /// OpenCL has no call for pinned memory, but drivers pin a mapped buffer that they allocated.
  record Mapped(Buffer buffer, ByteBuffer bytes, MemorySegment segment, cl_command_queue queue)
      implements PinnedMemory {
    @Override
    public void close() {
      try (buffer) {
        OpenClStatus.check(
            "clEnqueueUnmapMemObject",
            CL.clEnqueueUnmapMemObject(queue, buffer.handle, bytes, 0, null, null));
        OpenClStatus.check("clFinish", CL.clFinish(queue));
      }
    }
  }

  private final OpenClDevice device;
  private final cl_context context;
  private final cl_program program;
  private final cl_command_queue setupQueue;
  private final Map<DeviceKernel, Integer> groupSizes = new ConcurrentHashMap<>();
  private final LongAdder takenBytes = new LongAdder();

  private OpenClDriver(OpenClDevice device, Deque<Resource> undo) {
    this.device = device;
    cl_context_properties properties = new cl_context_properties();
    properties.addProperty(CL.CL_CONTEXT_PLATFORM, device.platform());
    cl_device_id[] ids = {device.id()};
    cl_context context =
        OpenClStatus.create(
            "clCreateContext",
            status -> CL.clCreateContext(properties, 1, ids, null, null, status));
    undo.push(() -> OpenClStatus.check("clReleaseContext", CL.clReleaseContext(context)));
    this.context = context;

    String[] source = {
      KernelSource.after(KernelSource.read(OpenClDriver.class.getResourceAsStream("prelude.cl")))
    };
    cl_program program =
        OpenClStatus.create(
            "clCreateProgramWithSource",
            status -> CL.clCreateProgramWithSource(context, 1, source, null, status));
    undo.push(() -> OpenClStatus.check("clReleaseProgram", CL.clReleaseProgram(program)));
    this.program = program;
    build(program, device);
    this.setupQueue = createQueue(context, device);
  }

  static OpenClDriver open(OpenClDevice device) {
    Deque<Resource> undo = new ArrayDeque<>();
    try {
      return new OpenClDriver(device, undo);
    } catch (RuntimeException failure) {
      undo.forEach(step -> step.closeAfter(failure));
      throw failure;
    }
  }

  @Override
  public int maxGroupSize(DeviceKernel kernel) {
    return groupSizes.computeIfAbsent(kernel, this::queryGroupSize);
  }

  @Override
  public long freeBytes() {
    return Math.max(0, device.number(CL.CL_DEVICE_GLOBAL_MEM_SIZE) - takenBytes.sum());
  }

  @Override
  public DeviceMemory allocate(long bytes) {
    Buffer buffer = createBuffer(CL.CL_MEM_READ_WRITE, bytes);
    try {
      // NVIDIA's driver finds the memory, or fails to, only when a command first uses the buffer.
      OpenClStatus.check(
          "clEnqueueFillBuffer in a new buffer of " + bytes + " bytes",
          CL.clEnqueueFillBuffer(
              setupQueue, buffer.handle, Pointer.to(new byte[1]), 1, 0, 1, 0, null, null));
      OpenClStatus.check("clFinish", CL.clFinish(setupQueue));
      return buffer;
    } catch (RuntimeException failure) {
      buffer.closeAfter(failure);
      throw failure;
    }
  }

  @Override
  public PinnedMemory allocatePinned(int bytes) {
    Buffer buffer = createBuffer(CL.CL_MEM_READ_WRITE | CL.CL_MEM_ALLOC_HOST_PTR, bytes);
    try {
      long access = CL.CL_MAP_READ | CL.CL_MAP_WRITE;
      ByteBuffer mapped =
          OpenClStatus.create(
              "clEnqueueMapBuffer",
              status ->
                  CL.clEnqueueMapBuffer(
                      setupQueue, buffer.handle, true, access, 0, bytes, 0, null, null, status));
      return new Mapped(buffer, mapped, MemorySegment.ofBuffer(mapped), setupQueue);
    } catch (RuntimeException failure) {
      buffer.closeAfter(failure);
      throw failure;
    }
  }

  @Override
  public CommandQueue newQueue() {
    return new OpenClQueue(createQueue(context, device), this::createKernel);
  }

  private cl_kernel createKernel(DeviceKernel kernel) {
    return OpenClStatus.create(
        "clCreateKernel", status -> CL.clCreateKernel(program, kernel.entryName(), status));
  }

  private Buffer createBuffer(long flags, long bytes) {
    cl_mem handle =
        OpenClStatus.create(
            "clCreateBuffer of " + bytes + " bytes",
            status -> CL.clCreateBuffer(context, flags, bytes, null, status));
    takenBytes.add(bytes);
    return new Buffer(handle, bytes, takenBytes);
  }

  private int queryGroupSize(DeviceKernel kernel) {
    cl_kernel handle = createKernel(kernel);
    try (Resource unused =
        () -> OpenClStatus.check("clReleaseKernel", CL.clReleaseKernel(handle))) {
      Property limit =
          new Property(
              "clGetKernelWorkGroupInfo",
              (size, into, actual) ->
                  CL.clGetKernelWorkGroupInfo(
                      handle, device.id(), CL.CL_KERNEL_WORK_GROUP_SIZE, size, into, actual));
      return (int) Math.min(limit.number(), device.number(CL.CL_DEVICE_MAX_WORK_ITEM_SIZES));
    }
  }

  @SuppressWarnings("deprecation") // Its successor needs OpenCL 2.0.
  private static cl_command_queue createQueue(cl_context context, OpenClDevice device) {
    return OpenClStatus.create(
        "clCreateCommandQueue", status -> CL.clCreateCommandQueue(context, device.id(), 0, status));
  }

  private static void build(cl_program program, OpenClDevice device) {
    String options = BUILD_OPTIONS + (device.canDivideFloatsExactly() ? EXACT_DIVISION : "");
    int status =
        CL.clBuildProgram(program, 1, new cl_device_id[] {device.id()}, options, null, null);
    if (status == CL.CL_BUILD_PROGRAM_FAILURE) {
      Property log =
          new Property(
              "clGetProgramBuildInfo",
              (size, into, actual) ->
                  CL.clGetProgramBuildInfo(
                      program, device.id(), CL.CL_PROGRAM_BUILD_LOG, size, into, actual));
      String problem = log.text().replaceAll("\\s+", " ");
      String remedy = problem.contains(LOST_FILE) ? "; " + CHAIN_SIGNALS : "";
      throw OpenClStatus.unavailable(
          device.name() + " cannot compile the kernels: " + problem + remedy);
    }
    OpenClStatus.check("clBuildProgram", status);
  }
}
