package dev.cordwood.suite;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.device.Device;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.ScoringCase;
import dev.cordwood.kernels.offload.Accelerators;
import dev.cordwood.testkit.Hardware;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import jcuda.JCudaVersion;
import org.jocl.LibUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/// When native code is loaded, and from where. Each program reports what its JVM has mapped.
@EnabledOnOs(OS.LINUX)
@DisabledIfSystemProperty(named = "cordwood.gpu", matches = ".+")
class NativeCodeTest {
  private static final String JOCL = "libJOCL";
  private static final String JCUDA = "libJCudaDriver";

  @TempDir Path temporary;

  static final class SmallWork {
    private SmallWork() {}

    public static void main(String[] args) throws IOException {
      try (ScoringCase test = new ScoringCase(7, 600, 2, 3);
          Scorer scorer = Scorer.builder(test.forest).build()) {
        Bits.score(scorer, test.rows(100), 100);
        System.out.println(scorer.kernels() + " on " + scorer.kernels().device(100));
      }
      TrainingTest.trainer().build().train(TrainingTest.data(300, y -> y)).close();
      printLibraries();
    }
  }

  static final class LargeWork {
    private LargeWork() {}

    public static void main(String[] args) throws IOException {
      try (ScoringCase test = new ScoringCase(7, 600, 2, 3);
          Scorer scorer = Scorer.builder(test.forest).build()) {
        double[] rows = test.rows(4096);
        while (!Accelerators.auto().isOut() && scorer.kernels().device(4096) == Device.CPU) {
          Bits.score(scorer, rows, 4096);
        }
        System.out.println("on " + scorer.kernels().device(4096));
      }
      printLibraries();
    }
  }

  static final class BothDevices {
    private BothDevices() {}

    public static void main(String[] args) throws IOException {
      System.out.println(Device.OPENCL.status() + "\n" + Device.CUDA.status());
      Path temporary = Path.of(System.getProperty("java.io.tmpdir"));
      System.out.println("The temporary folder is " + temporary + ".");
      if (Files.exists(temporary)) {
        try (Stream<Path> entries = Files.list(temporary)) {
          for (Path folder : entries.filter(Files::isDirectory).toList()) {
            System.out.println(
                "mode " + PosixFilePermissions.toString(Files.getPosixFilePermissions(folder)));
          }
        }
      }
      printLibraries();
    }
  }

  @Test
  void smallWorkLoadsNoDriverAndNoBinding() {
    BackEnds.require(Device.OPENCL);
    assertThat(run(SmallWork.class, withTheEmulator(), temporary))
        .contains(" on cpu", "libjvm")
        .doesNotContain(JOCL, JCUDA, "libOpenCL", "libcuda");
    assertThat(temporary).isEmptyDirectory();
  }

  @Test
  void largeWorkLoadsNoBindingWhereThereIsNoDriver() {
    String noDrivers = Tools.write("no-drivers/README", "").getParent().toString();
    String output = run(LargeWork.class, Map.of("OCL_ICD_VENDORS", noDrivers), temporary);
    Hardware.assume(!output.contains("libcuda.so"), "it has NVIDIA's driver");
    assertThat(output).contains("on cpu", "libjvm").doesNotContain(JOCL, JCUDA);
    assertThat(temporary).isEmptyDirectory();
  }

  /// Loading a library that was cut short would kill the JVM with SIGBUS.
  @Test
  void aBindingComesFromAPrivateFolderWhateverLiesInTheSharedOne() throws IOException {
    BackEnds.require(Device.OPENCL);
    Map<String, String> environment = withTheEmulator();
    List<Path> damaged =
        List.of(cutShort("JOCL_2_0_6"), cutShort("JCudaDriver-" + JCudaVersion.get()));

    String output = run(BothDevices.class, environment, temporary);

    assertThat(output).doesNotContain("usable=false").contains("folder is " + temporary + ".");
    for (String binding : List.of(JOCL, JCUDA)) {
      assertThat(output.lines().filter(line -> line.contains(binding)))
          .singleElement()
          .asString()
          .startsWith(temporary.toRealPath() + "/cordwood-")
          .endsWith("(deleted)");
    }
    assertThat(output.lines().filter(line -> line.startsWith("mode ")))
        .containsExactly("mode rwx------", "mode rwx------");
    try (Stream<Path> left = Files.list(temporary)) {
      assertThat(left).containsExactlyInAnyOrderElementsOf(damaged);
    }
  }

  @Test
  void aTemporaryFolderThatCannotBeUsedIsNamed() {
    BackEnds.require(Device.OPENCL);
    Path absent = temporary.resolve("absent");
    assertThat(run(BothDevices.class, Map.of(), absent))
        .contains("its native library cannot be unpacked in " + absent + "; set java.io.tmpdir");
  }

  private static Map<String, String> withTheEmulator() {
    BackEnds.require(Device.CUDA);
    return Map.of("LD_LIBRARY_PATH", BackEnds.EMULATOR.getParent().toString());
  }

  private static String run(Class<?> program, Map<String, String> environment, Path temporary) {
    return Tools.runJava(environment, program, "-Djava.io.tmpdir=" + temporary);
  }

  /// The start of a binding's library, under the name that the binding would unpack it to.
  private Path cutShort(String library) throws IOException {
    String name = System.mapLibraryName(LibUtils.createPlatformLibraryName(library));
    try (InputStream whole = ClassLoader.getSystemResourceAsStream("lib/" + name)) {
      return Files.write(temporary.resolve(name), whole.readNBytes(20_000));
    }
  }

  private static void printLibraries() throws IOException {
    Files.readAllLines(Path.of("/proc/self/maps")).stream()
        .filter(line -> line.contains(".so"))
        .map(line -> line.substring(line.indexOf('/')))
        .distinct()
        .forEach(System.out::println);
  }
}
