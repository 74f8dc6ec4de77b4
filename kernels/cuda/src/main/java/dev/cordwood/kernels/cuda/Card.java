package dev.cordwood.kernels.cuda;

import static java.nio.charset.StandardCharsets.UTF_8;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_INTEGRATED;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_KERNEL_EXEC_TIMEOUT;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_MAX_SHARED_MEMORY_PER_BLOCK;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_MAX_THREADS_PER_BLOCK;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT;

import dev.cordwood.device.Device;
import dev.cordwood.kernels.device.driver.Hardware;
import java.util.LinkedHashMap;
import java.util.Map;
import jcuda.JCudaVersion;
import jcuda.driver.CUdevice;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;

/// One NVIDIA GPU.
record Card(CUdevice handle) {
  /// The target of the shipped PTX. Every card from there on has float64, subnormal floats and 48
  /// KiB of shared memory.
  private static final int MIN_CAPABILITY = 75;

  /// `CUDA_VISIBLE_DEVICES` decides which card is first.
  static Card first() {
    int status = JCudaDriver.cuInit(0);
    if (status != CUresult.CUDA_SUCCESS) {
      throw CudaStatus.unavailable(
          "the NVIDIA driver did not start: " + CUresult.stringFor(status));
    }
    Card card = new Card(new CUdevice());
    CudaStatus.check("cuDeviceGet", JCudaDriver.cuDeviceGet(card.handle, 0));
    int major = card.attribute(CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR);
    int minor = card.attribute(CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR);
    if (10 * major + minor < MIN_CAPABILITY) {
      throw CudaStatus.unavailable(
          "%s has compute capability %d.%d, and the kernels need %d.%d; try opencl"
              .formatted(card.name(), major, minor, MIN_CAPABILITY / 10, MIN_CAPABILITY % 10));
    }
    return card;
  }

  Hardware hardware() {
    long[] memory = new long[1];
    CudaStatus.check("cuDeviceTotalMem", JCudaDriver.cuDeviceTotalMem(memory, handle));
    return new Hardware(
        Device.CUDA,
        name(),
        attribute(CU_DEVICE_ATTRIBUTE_INTEGRATED) == 0
            ? Hardware.Kind.DISCRETE_GPU
            : Hardware.Kind.INTEGRATED_GPU,
        attribute(CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT),
        memory[0],
        memory[0]);
  }

  Map<String, String> facts() {
    int[] version = new int[1];
    CudaStatus.check("cuDriverGetVersion", JCudaDriver.cuDriverGetVersion(version));
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("Driver", "CUDA " + version[0] / 1000 + "." + version[0] % 1000 / 10);
    facts.put("Binding", "JCuda " + JCudaVersion.get());
    facts.put(
        "Compute capability",
        attribute(CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR)
            + "."
            + attribute(CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR));
    facts.put("Largest group", attribute(CU_DEVICE_ATTRIBUTE_MAX_THREADS_PER_BLOCK) + " threads");
    facts.put(
        "Local memory", attribute(CU_DEVICE_ATTRIBUTE_MAX_SHARED_MEMORY_PER_BLOCK) + " bytes");
    facts.put("Watchdog", attribute(CU_DEVICE_ATTRIBUTE_KERNEL_EXEC_TIMEOUT) == 0 ? "off" : "on");
    return facts;
  }

  private String name() {
    byte[] name = new byte[256];
    CudaStatus.check("cuDeviceGetName", JCudaDriver.cuDeviceGetName(name, name.length, handle));
    return new String(name, UTF_8).replaceFirst("(?s)\0.*", "");
  }

  private int attribute(int attribute) {
    int[] value = new int[1];
    CudaStatus.check(
        "cuDeviceGetAttribute", JCudaDriver.cuDeviceGetAttribute(value, attribute, handle));
    return value[0];
  }
}
