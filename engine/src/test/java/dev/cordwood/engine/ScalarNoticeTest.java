package dev.cordwood.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.testkit.ChildJvm;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Runs a program in a JVM of its own, as a user would.
class ScalarNoticeTest {
  @TempDir Path folder;

  /// Builds two scorers and prints what each gives.
  static final class Program {
    private Program() {}

    public static void main(String[] args) {
      try (Forest forest = Forest.load(Path.of(args[0]))) {
        for (int i = 0; i < 2; i++) {
          try (Scorer scorer = Scorer.builder(forest).scalarWhileCold(false).build()) {
            System.out.println(
                scorer.predictOne(new float[2]) + " " + (scorer.kernels().vectorBits() > 0));
          }
        }
      }
    }
  }

  @Test
  void withoutTheModuleItSaysOnceWhichFlagToAdd() throws Exception {
    assertThat(run())
        .containsOnlyOnce("--add-modules jdk.incubator.vector")
        .endsWith("11.5 false\n11.5 false\n");
  }

  @Test
  void withTheModuleOnlyTheJvmWarns() throws Exception {
    assertThat(run("--add-modules=jdk.incubator.vector"))
        .isEqualTo(
            "WARNING: Using incubator modules: jdk.incubator.vector\n11.5 true\n11.5 true\n");
  }

  private String run(String... flags) throws Exception {
    return ChildJvm.run(
        List.of(flags),
        Program.class,
        Files.writeString(folder.resolve("model.json"), TestModels.XGBOOST));
  }
}
