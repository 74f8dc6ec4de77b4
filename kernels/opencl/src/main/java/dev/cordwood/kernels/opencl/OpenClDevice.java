package dev.cordwood.kernels.opencl;

import static java.util.Comparator.comparing;
import static org.jocl.CL.CL_DEVICE_AVAILABLE;
import static org.jocl.CL.CL_DEVICE_COMPILER_AVAILABLE;
import static org.jocl.CL.CL_DEVICE_DOUBLE_FP_CONFIG;
import static org.jocl.CL.CL_DEVICE_ENDIAN_LITTLE;
import static org.jocl.CL.CL_DEVICE_GLOBAL_MEM_SIZE;
import static org.jocl.CL.CL_DEVICE_HOST_UNIFIED_MEMORY;
import static org.jocl.CL.CL_DEVICE_LOCAL_MEM_SIZE;
import static org.jocl.CL.CL_DEVICE_MAX_COMPUTE_UNITS;
import static org.jocl.CL.CL_DEVICE_MAX_MEM_ALLOC_SIZE;
import static org.jocl.CL.CL_DEVICE_NAME;
import static org.jocl.CL.CL_DEVICE_NOT_FOUND;
import static org.jocl.CL.CL_DEVICE_OPENCL_C_VERSION;
import static org.jocl.CL.CL_DEVICE_PROFILE;
import static org.jocl.CL.CL_DEVICE_SINGLE_FP_CONFIG;
import static org.jocl.CL.CL_DEVICE_TYPE;
import static org.jocl.CL.CL_DEVICE_TYPE_ALL;
import static org.jocl.CL.CL_DEVICE_TYPE_CPU;
import static org.jocl.CL.CL_DEVICE_TYPE_GPU;
import static org.jocl.CL.CL_FP_DENORM;
import static org.jocl.CL.CL_FP_INF_NAN;
import static org.jocl.CL.CL_FP_ROUND_TO_NEAREST;
import static org.jocl.CL.CL_PLATFORM_NOT_FOUND_KHR;

import dev.cordwood.device.Device;
import dev.cordwood.device.DeviceException;
import dev.cordwood.kernels.device.KernelSource;
import dev.cordwood.kernels.device.driver.Hardware;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jocl.CL;
import org.jocl.cl_device_id;
import org.jocl.cl_platform_id;

/// One device of one platform, and whether it can give the CPU's bits.
record OpenClDevice(cl_platform_id platform, cl_device_id id) {
  static final String NONE = "no OpenCL device was found; install the OpenCL driver of your GPU";

  private static final long IEEE_754 = CL_FP_DENORM | CL_FP_INF_NAN | CL_FP_ROUND_TO_NEAREST;

  /// The usable device of the most wanted kind, and of those the one with most memory.
  static OpenClDevice best() {
    List<OpenClDevice> usable = new ArrayList<>();
    List<String> obstacles = new ArrayList<>();
    for (cl_platform_id platform : platforms()) {
      try {
        for (OpenClDevice device : devicesOf(platform)) {
          device
              .obstacle()
              .ifPresentOrElse(
                  obstacle -> obstacles.add(device.name() + " " + obstacle),
                  () -> usable.add(device));
        }
      } catch (DeviceException broken) {
        // One vendor's broken driver must not hide another's.
        obstacles.add(String.valueOf(broken.getMessage()));
      }
    }
    return usable.stream()
        .min(
            comparing(
                OpenClDevice::hardware,
                comparing(Hardware::kind).thenComparingLong(hardware -> -hardware.memoryBytes())))
        .orElseThrow(
            () ->
                OpenClStatus.unavailable(
                    obstacles.isEmpty() ? NONE : String.join("; ", obstacles)));
  }

  Hardware hardware() {
    return new Hardware(
        Device.OPENCL,
        name(),
        kind(),
        (int) number(CL_DEVICE_MAX_COMPUTE_UNITS),
        number(CL_DEVICE_GLOBAL_MEM_SIZE),
        number(CL_DEVICE_MAX_MEM_ALLOC_SIZE));
  }

  Map<String, String> facts() {
    Property platformVersion =
        new Property(
            "clGetPlatformInfo",
            (size, into, actual) ->
                CL.clGetPlatformInfo(platform, CL.CL_PLATFORM_VERSION, size, into, actual));
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("Vendor", info(CL.CL_DEVICE_VENDOR).text());
    facts.put("Driver", info(CL.CL_DRIVER_VERSION).text());
    facts.put("Platform", platformVersion.text());
    facts.put("Language", info(CL_DEVICE_OPENCL_C_VERSION).text());
    facts.put("Largest group", number(CL.CL_DEVICE_MAX_WORK_GROUP_SIZE) + " threads");
    facts.put("Local memory", number(CL_DEVICE_LOCAL_MEM_SIZE) + " bytes");
    return facts;
  }

  String name() {
    return info(CL_DEVICE_NAME).text();
  }

  boolean canDivideFloatsExactly() {
    return (number(CL_DEVICE_SINGLE_FP_CONFIG) & CL.CL_FP_CORRECTLY_ROUNDED_DIVIDE_SQRT) != 0;
  }

  long number(int property) {
    return info(property).number();
  }

  /// A simulator claims to be of every type, so the CPU bit decides.
  @SuppressWarnings("deprecation") // OpenCL 2.0 deprecates the memory query but offers no other.
  private Hardware.Kind kind() {
    if ((number(CL_DEVICE_TYPE) & (CL_DEVICE_TYPE_GPU | CL_DEVICE_TYPE_CPU))
        != CL_DEVICE_TYPE_GPU) {
      return Hardware.Kind.OTHER;
    }
    return number(CL_DEVICE_HOST_UNIFIED_MEMORY) == 0
        ? Hardware.Kind.DISCRETE_GPU
        : Hardware.Kind.INTEGRATED_GPU;
  }

  private Optional<String> obstacle() {
    if (number(CL_DEVICE_AVAILABLE) == 0 || number(CL_DEVICE_COMPILER_AVAILABLE) == 0) {
      return Optional.of("is switched off or has no compiler");
    }
    // The embedded profile may lack 64-bit integers, and may round towards zero.
    if (!info(CL_DEVICE_PROFILE).text().equals("FULL_PROFILE")
        || info(CL_DEVICE_OPENCL_C_VERSION).text().matches("OpenCL C 1\\.[01].*")) {
      return Optional.of("lacks the full profile of OpenCL 1.2");
    }
    if ((number(CL_DEVICE_DOUBLE_FP_CONFIG) & IEEE_754) != IEEE_754) {
      return Optional.of("has no float64");
    }
    if ((number(CL_DEVICE_SINGLE_FP_CONFIG) & IEEE_754) != IEEE_754) {
      return Optional.of("flushes subnormal floats to zero, which would change answers");
    }
    if (number(CL_DEVICE_ENDIAN_LITTLE) == 0) {
      return Optional.of("is big-endian");
    }
    return number(CL_DEVICE_LOCAL_MEM_SIZE) < KernelSource.LOCAL_BYTES
        ? Optional.of("has less than " + KernelSource.LOCAL_BYTES + " bytes of local memory")
        : Optional.empty();
  }

  private Property info(int property) {
    return new Property(
        "clGetDeviceInfo",
        (size, into, actual) -> CL.clGetDeviceInfo(id, property, size, into, actual));
  }

  private static List<cl_platform_id> platforms() {
    int[] count = new int[1];
    int status = CL.clGetPlatformIDs(0, null, count);
    if (status == CL_PLATFORM_NOT_FOUND_KHR || (status == CL.CL_SUCCESS && count[0] == 0)) {
      return List.of();
    }
    OpenClStatus.check("clGetPlatformIDs", status);
    cl_platform_id[] platforms = new cl_platform_id[count[0]];
    OpenClStatus.check("clGetPlatformIDs", CL.clGetPlatformIDs(platforms.length, platforms, null));
    return List.of(platforms);
  }

  private static List<OpenClDevice> devicesOf(cl_platform_id platform) {
    int[] count = new int[1];
    int status = CL.clGetDeviceIDs(platform, CL_DEVICE_TYPE_ALL, 0, null, count);
    if (status == CL_DEVICE_NOT_FOUND) {
      return List.of();
    }
    OpenClStatus.check("clGetDeviceIDs", status);
    cl_device_id[] ids = new cl_device_id[count[0]];
    OpenClStatus.check(
        "clGetDeviceIDs", CL.clGetDeviceIDs(platform, CL_DEVICE_TYPE_ALL, ids.length, ids, null));
    return Arrays.stream(ids).map(id -> new OpenClDevice(platform, id)).toList();
  }
}
