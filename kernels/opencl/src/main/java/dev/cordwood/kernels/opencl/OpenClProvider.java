package dev.cordwood.kernels.opencl;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import dev.cordwood.device.Device;
import dev.cordwood.kernels.device.DriverAccelerator;
import dev.cordwood.kernels.device.driver.NativeCode;
import dev.cordwood.kernels.offload.Accelerator;
import dev.cordwood.kernels.offload.DeviceProvider;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.util.List;
import org.jocl.CL;

/// The service entry. Listing services loads no native code, and JOCL's is loaded only where there
/// is a driver for it to call.
public final class OpenClProvider implements DeviceProvider {
  private static final String NO_LOADER =
      "no OpenCL library could be loaded; install the OpenCL driver of your GPU, and on Linux the loader, libOpenCL";

  @Override
  public Device device() {
    return Device.OPENCL;
  }

  @Override
  public Accelerator find() {
    boolean probed = NativeCode.mayProbe();
    if (probed && platformCount() == 0) {
      throw OpenClStatus.unavailable(OpenClDevice.NONE);
    }
    try {
      NativeCode.loadBinding(Device.OPENCL, CL.class);
      OpenClDevice best = OpenClDevice.best();
      return new DriverAccelerator(best.hardware(), best::facts, () -> OpenClDriver.open(best));
    } catch (LinkageError e) {
      throw OpenClStatus.unavailable(probed ? NativeCode.whyUnloadable("JOCL") : NO_LOADER);
    }
  }

  /// Asks the system's loader how many vendors' drivers it has.
  private static int platformCount() {
    MemorySegment function =
        NativeCode.systemLibrary(loaderNames())
            .flatMap(loader -> loader.find("clGetPlatformIDs"))
            .orElseThrow(() -> OpenClStatus.unavailable(NO_LOADER));
    MethodHandle getPlatformIds =
        NativeCode.link(function, FunctionDescriptor.of(JAVA_INT, JAVA_INT, ADDRESS, ADDRESS));
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment count = arena.allocate(JAVA_INT);
      int status = (int) getPlatformIds.invokeExact(0, MemorySegment.NULL, count);
      return status == CL.CL_SUCCESS ? count.get(JAVA_INT, 0) : 0;
    } catch (Error error) {
      throw error;
    } catch (Throwable impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  /// The names that JOCL tries.
  private static List<String> loaderNames() {
    String system = System.getProperty("os.name");
    String usual = System.mapLibraryName("OpenCL");
    return system.startsWith("Mac")
        ? List.of("/System/Library/Frameworks/OpenCL.framework/Versions/Current/OpenCL", usual)
        : system.startsWith("Linux") ? List.of("libOpenCL.so.1", usual) : List.of(usual);
  }
}
