package dev.cordwood.engine;

import static dev.cordwood.engine.Scoring.score;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.testkit.ChildJvm;
import dev.cordwood.testkit.Depth;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/// Runs a scorer in JVMs that can make vector code fast, and in JVMs that cannot.
class NeverSlowerTest {
  private static final String NOTICE = "Cordwood is using scalar kernels.";
  private static final String SCALAR = "scalar; batch: (bits|walk).*; single row: (walk|direct).*";
  private static final String VECTOR =
      "\\d+-bit vectors; batch: (sweep|tiles).*; single row: (lanes|levels).*";

  /// What a JVM's first scorer runs until its calls have had the rest planned.
  private static final String FIRST_SCALAR =
      "scalar; batch: (plain|bits|walk).*; single row: (plain|walk|direct).*";

  private static final String FIRST_VECTOR = "\\d+-bit vectors; batch: (sweep|tiles).*";

  enum Start {
    DEFAULT,
    WARM_UP,
    VECTORS_AT_ONCE
  }

  /// Scores until the vector kernels have won or the notice has been given, checking each answer.
  static final class Program {
    private Program() {}

    public static void main(String[] args) throws InterruptedException {
      // Since Java 27 this no longer says that there is no optimising compiler.
      System.setProperty("java.vm.info", "mixed mode");
      ByteArrayOutputStream log = new ByteArrayOutputStream();
      System.setErr(new PrintStream(log, true, StandardCharsets.UTF_8));
      Start start = Start.valueOf(args[0]);
      RandomForests random = RandomForests.bushy(2, 200, 3);
      double[] rows = random.rows(600);
      double[] expected = random.margins(rows);
      double[] row = Arrays.copyOf(rows, random.width);
      double[] expectedAlone = random.margins(row);
      try (Forest forest = random.build()) {
        Scorer.Builder builder =
            Scorer.builder(forest)
                .warmUp(start == Start.WARM_UP)
                .scalarWhileCold(start != Start.VECTORS_AT_ONCE);
        Scorer scorer = builder.build();
        System.out.println("first: " + scorer.kernels());
        boolean waitForNotice = Boolean.parseBoolean(args[1]);
        while (waitForNotice ? !hasSettledOnScalar(scorer, log) : !isAllVectors(scorer)) {
          boolean right = Arrays.equals(score(scorer, rows, 600), expected);
          for (int i = 0; i < 20; i++) {
            right &= Arrays.equals(score(scorer, row, 1), expectedAlone);
          }
          if (!right) {
            System.out.println("wrong answers from " + scorer.kernels());
            System.exit(1);
          }
          Thread.sleep(10);
        }
        System.out.println("last: " + scorer.kernels());
        System.out.println("next: " + Scorer.builder(forest).build().kernels());
      } finally {
        System.out.print(log.toString(StandardCharsets.UTF_8));
      }
    }

    private static boolean hasSettledOnScalar(Scorer scorer, ByteArrayOutputStream log) {
      return log.toString(StandardCharsets.UTF_8).contains(NOTICE)
          && scorer.kernels().toString().matches(SCALAR);
    }

    private static boolean isAllVectors(Scorer scorer) {
      return scorer.kernels().toString().matches(VECTOR);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "DEFAULT, -XX:TieredStopAtLevel=1",
    "WARM_UP, -XX:TieredStopAtLevel=3",
    "VECTORS_AT_ONCE, -XX:CompilationMode=quick-only"
  })
  void aFlagThatRulesOutTheCompilerIsNamedAndNoVectorKernelRuns(Start start, String flag) {
    assertThat(runUntilNotice(start, flag))
        .containsPattern("first: " + FIRST_SCALAR + "\nlast: " + SCALAR + "\nnext: " + SCALAR)
        .containsOnlyOnce(NOTICE)
        .contains("start the JVM without " + flag);
  }

  /// No flag that Cordwood reads gives this away.
  @ParameterizedTest
  @EnumSource
  void withoutIntrinsicsTheVectorKernelsLose(Start start) {
    Depth.assumeFull();
    assertThat(
            runUntilNotice(start, "-XX:+UnlockExperimentalVMOptions", "-XX:-EnableVectorSupport"))
        .containsPattern("first: " + (start == Start.VECTORS_AT_ONCE ? FIRST_VECTOR : FIRST_SCALAR))
        .containsPattern("last: " + SCALAR + "\nnext: " + SCALAR)
        .contains("times as long")
        .containsOnlyOnce(NOTICE);
  }

  @Test
  void theReportFollowsTheHandoverAndTheNextScorerNeedsNone() {
    assertThat(run(Start.DEFAULT, false))
        .containsPattern("first: " + FIRST_SCALAR)
        .containsPattern("next: " + VECTOR);
  }

  @Test
  void aRuntimeWithoutTheManagementModulesHandsOverToo() {
    Depth.assumeFull();
    assertThat(run(Start.DEFAULT, false, "--limit-modules=java.base,jdk.incubator.vector"))
        .containsPattern("first: " + FIRST_SCALAR)
        .containsPattern("last: " + VECTOR);
  }

  private static String runUntilNotice(Start start, String... flags) {
    return run(start, true, flags);
  }

  private static String run(Start start, boolean untilNotice, String... flags) {
    List<String> options = new ArrayList<>(List.of(flags));
    options.addAll(List.of("--add-modules=jdk.incubator.vector", "-XX:+UseSerialGC"));
    return ChildJvm.run(options, Program.class, start, untilNotice);
  }
}
