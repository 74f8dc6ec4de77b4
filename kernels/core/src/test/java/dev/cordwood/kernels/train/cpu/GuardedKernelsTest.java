package dev.cordwood.kernels.train.cpu;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.kernels.dense.Dense;
import dev.cordwood.testkit.ChildJvm;
import dev.cordwood.testkit.Depth;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// The histogram and dense kernels in JVMs of their own, where nothing pins the vector code.
@Tag("any-width")
class GuardedKernelsTest {
  private static final String VECTORS = "--add-modules=jdk.incubator.vector";
  private static final String NOTICE = "Cordwood is using scalar kernels.";

  /// Calls a kernel until it runs vector code or, if asked, until the notice has been given.
  static final class Program {
    private Program() {}

    public static void main(String[] args) throws InterruptedException {
      ByteArrayOutputStream log = new ByteArrayOutputStream();
      System.setErr(new PrintStream(log, true, UTF_8));
      boolean dense = args[0].equals("dense");
      boolean untilNotice = Boolean.parseBoolean(args[1]);
      double[] values = new SplittableRandom(1).doubles(100_000).toArray();
      LongSupplier calls =
          dense
              ? () -> Double.doubleToLongBits(Dense.dot(values, 0, values, 0, values.length))
              : TrainingCases.histograms("guarded", GuardedHistogramKernel::of).calls();
      BooleanSupplier vectors =
          dense ? () -> Dense.vectorBits() > 0 : GuardedHistogramKernel.HANDOVER::runsVectors;
      System.out.println("vectors at first: " + vectors.getAsBoolean());
      long first = calls.getAsLong();
      if (!dense) {
        GuardedHistogramKernel.expectMuchWork();
      }
      boolean same = true;
      while (!vectors.getAsBoolean() && !(untilNotice && log.toString(UTF_8).contains(NOTICE))) {
        same &= calls.getAsLong() == first;
        Thread.sleep(2);
      }
      System.out.println("same bits: " + (same && calls.getAsLong() == first));
      System.out.println("vectors at last: " + vectors.getAsBoolean());
      System.out.print(log.toString(UTF_8));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"histogram", "dense"})
  void theVectorKernelTakesOverWithTheSameBits(String kernel) {
    assertThat(ChildJvm.run(List.of(VECTORS), Program.class, kernel, false))
        .contains("vectors at first: false\nsame bits: true\nvectors at last: true");
  }

  @ParameterizedTest
  @ValueSource(strings = {"histogram", "dense"})
  void withoutIntrinsicsTheScalarKernelStays(String kernel) {
    Depth.assumeFull();
    List<String> options =
        List.of(VECTORS, "-XX:+UnlockExperimentalVMOptions", "-XX:-EnableVectorSupport");
    assertThat(ChildJvm.run(options, Program.class, kernel, true))
        .contains("same bits: true\nvectors at last: false", "times as long")
        .containsOnlyOnce(NOTICE);
  }
}
