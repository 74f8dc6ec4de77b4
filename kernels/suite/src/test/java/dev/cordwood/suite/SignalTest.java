package dev.cordwood.suite;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.device.Device;
import java.util.Map;
import org.junit.jupiter.api.Test;

/// The JVM raises and handles SIGSEGV in normal running. The LLVM in an OpenCL driver takes that
/// for a crash and deletes what it is compiling, unless the JDK's `libjsig` is preloaded, as it is
/// for these tests and by the command.
class SignalTest {
  static final class Faulting {
    private static volatile int[] nothing;
    private static volatile int faults;

    private Faulting() {}

    public static void main(String[] args) {
      Thread.ofPlatform().daemon().start(Faulting::faultForever);
      System.out.println(Device.OPENCL.status() + " after " + faults + " faults");
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // One thread writes it.
    private static void faultForever() {
      while (true) {
        try {
          faults = nothing.length;
        } catch (NullPointerException e) {
          faults++;
        }
      }
    }
  }

  @Test
  void kernelsCompileWhileAnotherThreadFaults() {
    BackEnds.require(Device.OPENCL);
    assertThat(Tools.runJava(Map.of(), Faulting.class))
        .contains("usable=true")
        .doesNotContain("after 0 faults");
  }
}
