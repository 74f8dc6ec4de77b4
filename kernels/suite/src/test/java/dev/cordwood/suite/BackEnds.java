package dev.cordwood.suite;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.cordwood.device.Device;
import dev.cordwood.device.DeviceStatus;
import dev.cordwood.kernels.cuda.CudaProvider;
import dev.cordwood.kernels.device.DriverAccelerator;
import dev.cordwood.kernels.device.KernelSource;
import dev.cordwood.kernels.offload.Accelerators;
import dev.cordwood.testkit.Programs;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/// Makes the back ends ready. CUDA is emulated, unless the property `cordwood.gpu` names the one
/// back end to test on real hardware.
final class BackEnds {
  /// It is built when a test first requires CUDA.
  static final Path EMULATOR = Path.of("target/emulator/libcuda.so.1").toAbsolutePath();

  private static final String REAL_GPU = System.getProperty("cordwood.gpu", "");
  private static final Set<Device> ANNOUNCED = EnumSet.noneOf(Device.class);
  private static boolean emulatorTried;

  private BackEnds() {}

  static List<Device> all() {
    return REAL_GPU.isEmpty()
        ? List.of(Device.CPU, Device.OPENCL, Device.CUDA)
        : List.of(Device.CPU, devices().getFirst());
  }

  static List<Device> devices() {
    return List.of(Device.OPENCL, Device.CUDA).stream()
        .filter(device -> REAL_GPU.isEmpty() || REAL_GPU.equals(device.toString()))
        .toList();
  }

  static synchronized void require(Device device) {
    if (device == Device.CUDA && REAL_GPU.isEmpty()) {
      loadEmulator();
    }
    DeviceStatus status = device.status();
    if (device == Device.OPENCL && REAL_GPU.isEmpty()) {
      assumeTrue(status.usable(), status.description());
    } else {
      assertThat(status.usable()).as(status.description()).isTrue();
      assertThat(isRealEnough(status.description())).as(status.description()).isTrue();
    }
    if (ANNOUNCED.add(device)) {
      System.out.println("Testing " + device + ": " + status.description());
    }
  }

  /// A run that is meant for a card must not pass on a CPU driver unawares.
  static boolean isRealEnough(String description) {
    return !description.contains("not a GPU") || Boolean.getBoolean("cordwood.gpu.any");
  }

  static DriverAccelerator accelerator(Device device) {
    require(device);
    return (DriverAccelerator) Accelerators.require(device);
  }

  /// The text that the PTX is compiled from.
  static String cudaSource() {
    return KernelSource.after(
        KernelSource.read(CudaProvider.class.getResourceAsStream("prelude.cu")));
  }

  /// A library that is already loaded satisfies JCuda's need for one of that name.
  @SuppressWarnings("restricted")
  private static void loadEmulator() {
    assumeTrue(
        Tools.isLinuxOnX86() && Programs.isInstalled("g++"),
        "emulating CUDA needs g++ on Linux x86-64");
    if (emulatorTried) {
      return;
    }
    emulatorTried = true;
    String entries =
        KernelSource.kernels().stream()
            .map(kernel -> "DO(" + kernel.entryName() + ")")
            .collect(joining(" ", "#define FOR_EACH_KERNEL(DO) ", "\n"));
    Path folder = Tools.write("emulator/kernels.cu", cudaSource() + entries).getParent();
    Tools.run(
        "g++ -std=c++20 -O1 -ffp-contract=off -fcf-protection=none -Wall -Werror -shared -fPIC"
            + " -pthread -fvisibility=hidden -Wl,-soname,libcuda.so.1 src/test/cpp/libcuda.cpp -I",
        folder,
        "-o",
        EMULATOR);
    System.load(EMULATOR.toString());
  }
}
