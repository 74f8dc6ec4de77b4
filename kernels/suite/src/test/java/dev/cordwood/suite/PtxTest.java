package dev.cordwood.suite;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.cordwood.device.Device;
import dev.cordwood.kernels.cuda.CudaProvider;
import dev.cordwood.kernels.device.KernelSource;
import dev.cordwood.kernels.device.driver.NativeCode;
import dev.cordwood.testkit.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import jcuda.nvptxcompiler.JNvPTXCompiler;
import jcuda.nvptxcompiler.nvPTXCompilerHandle;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// The emulation runs the CUDA source. This ties the PTX that a real card runs to that source.
class PtxTest {
  private static final Path FILE =
      Path.of("../cuda/src/main/resources/dev/cordwood/kernels/cuda/kernels.ptx");
  private static final String STALE = "the PTX is out of date; run bin/ptx";

  private final String shipped =
      KernelSource.read(CudaProvider.class.getResourceAsStream("kernels.ptx"));

  @Test
  void itNamesTheSourceOfThisBuild() throws NoSuchAlgorithmException {
    assertThat(shipped.startsWith(header())).as(STALE).isTrue();
  }

  @Test
  void compilingTheSourceGivesIt() throws IOException, NoSuchAlgorithmException {
    assumeTrue(Programs.isInstalled("clang-19"), "clang-19 is not installed");
    String compiled = compile();
    if (Boolean.getBoolean("cordwood.ptx.update")) {
      Files.writeString(FILE, compiled);
    } else {
      assertThat(shipped.equals(compiled)).as(STALE).isTrue();
    }
  }

  /// `ptxas` may fuse an add and a multiply unless they name their rounding.
  @Test
  void everyFloatOperationRoundsOnItsOwn() {
    List<String> operations =
        Pattern.compile("\\b(add|sub|mul|div|fma|mad|sqrt|rcp|ex2|lg2)\\.[\\w.]*f(32|64)")
            .matcher(shipped)
            .results()
            .map(match -> match.group())
            .distinct()
            .toList();
    assertThat(operations)
        .contains("add.rn.f32", "mul.rn.f64")
        .allMatch(operation -> operation.matches("(add|sub|mul|div|sqrt|rcp)\\.rn\\.f(32|64)"));
    assertThat(shipped.contains(".ftz")).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"sm_75", "sm_80", "sm_86", "sm_87", "sm_89", "sm_90"})
  void itAssemblesWithoutSpills(String target) {
    assertNoSpills(
        Programs.isInstalled("ptxas")
            ? Tools.run(
                "ptxas --verbose --gpu-name",
                target,
                Tools.write("ptx/shipped.ptx", shipped),
                "-o",
                "target/ptx/shipped.cubin")
            : assembleWithLibrary(target));
  }

  @Test
  void theAssemblerLibraryTakesItToo() {
    assertNoSpills(assembleWithLibrary("sm_75"));
  }

  private static void assertNoSpills(String log) {
    assertThat(log.lines().filter(line -> line.contains("spill")))
        .as(log)
        .hasSize(KernelSource.kernels().size())
        .allMatch(
            line ->
                line.endsWith(" 0 bytes stack frame, 0 bytes spill stores, 0 bytes spill loads"));
  }

  /// JCuda's natives hold `ptxas` as a library, which serves where there is no toolkit.
  private String assembleWithLibrary(String target) {
    assumeTrue(Tools.isLinuxOnX86(), "assembling the PTX needs Linux on x86-64");
    NativeCode.loadBinding(Device.CUDA, JNvPTXCompiler.class);
    nvPTXCompilerHandle compiler = new nvPTXCompilerHandle();
    byte[] code = (shipped + "\0").getBytes(UTF_8);
    assertThat(JNvPTXCompiler.nvPTXCompilerCreate(compiler, code.length - 1, code)).isZero();
    try {
      String[] options = {"--gpu-name=" + target, "--verbose"};
      assertThat(JNvPTXCompiler.nvPTXCompilerCompile(compiler, options.length, options)).isZero();
      long[] size = new long[1];
      assertThat(JNvPTXCompiler.nvPTXCompilerGetInfoLogSize(compiler, size)).isZero();
      byte[] log = new byte[(int) size[0] + 1];
      assertThat(JNvPTXCompiler.nvPTXCompilerGetInfoLog(compiler, log)).isZero();
      return new String(log, UTF_8).trim();
    } finally {
      assertThat(JNvPTXCompiler.nvPTXCompilerDestroy(compiler)).isZero();
    }
  }

  /// PTX 6.3 is the first for sm_75, so every driver for such a card reads it.
  private static String compile() throws NoSuchAlgorithmException {
    String ptx =
        Tools.run(
            "clang-19 -x cuda --cuda-device-only --cuda-gpu-arch=sm_75 --cuda-feature=+ptx63"
                + " --cuda-path=none -nocudainc -nocudalib -std=c++17 -O3 -ffp-contract=off"
                + " -Wall -Werror -S -o -",
            Tools.write("ptx/kernels.cu", BackEnds.cudaSource()));
    return header() + ptx.replaceAll("[ \\t]*//.*", "").replaceAll("\\n{2,}", "\n");
  }

  private static String header() throws NoSuchAlgorithmException {
    byte[] digest =
        MessageDigest.getInstance("SHA-256").digest(BackEnds.cudaSource().getBytes(UTF_8));
    return "// Written by bin/ptx from source with SHA-256 " + HexFormat.of().formatHex(digest);
  }
}
