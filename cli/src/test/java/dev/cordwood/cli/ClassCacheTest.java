package dev.cordwood.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.cordwood.testkit.Depth;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/// The life of a class cache in real JVMs. [ClassCacheScriptsTest] has the rules for keeping them.
@DisabledOnOs(OS.WINDOWS)
@Timeout(value = 15, unit = TimeUnit.MINUTES)
class ClassCacheTest {
  private static final String[] JOB = {
    "score", "../examples/churn.json", "../examples/customers.csv"
  };

  @TempDir Path folder;

  @Test
  void onThisJava() throws Exception {
    Depth.assumeFull();
    isMadeUsedAndDroppedWhenDamaged(Path.of(System.getProperty("java.home")));
  }

  @Test
  void onJava21() throws Exception {
    Depth.assumeFull();
    String java21 = System.getenv("CORDWOOD_JAVA_21");
    assumeTrue(java21 != null, "CORDWOOD_JAVA_21 names no Java 21");
    isMadeUsedAndDroppedWhenDamaged(Path.of(java21));
  }

  private void isMadeUsedAndDroppedWhenDamaged(Path javaHome) throws Exception {
    Installation command = new Installation(folder, javaHome);
    command.addJars();
    String answers = command.run("cordwood", JOB);
    assertThat(answers).startsWith("prediction");

    Path cache = awaitCache(command);
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(command.cacheFolder)))
        .isEqualTo("rwx------");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(cache)))
        .endsWith("------");
    Path log = folder.resolve("classes.log");
    command.environment.put("CORDWOOD_OPTS", "-Xlog:class+load:file=" + log);
    assertThat(command.run("cordwood", JOB)).isEqualTo(answers);
    assertThat(log).content().contains("dev.cordwood.engine.Scorer source: shared objects file");
    assertThat(cache).exists();

    byte[] whole = Files.readAllBytes(cache);
    byte[] altered = whole.clone();
    Arrays.fill(altered, whole.length / 4, whole.length / 4 + 100_000, (byte) 7);
    for (byte[] damaged : List.of(altered, Arrays.copyOf(whole, whole.length / 2))) {
      Files.deleteIfExists(cache);
      Files.write(cache, damaged);
      assertThat(command.run("cordwood", JOB)).isEqualTo(answers);
      assertThat(cache).doesNotExist();
    }
  }

  private static Path awaitCache(Installation command) throws IOException, InterruptedException {
    while (command.cached("*.tried").isEmpty() || !command.cached("*.lock").isEmpty()) {
      Thread.sleep(100);
    }
    assertThat(command.cached("*.jsa"))
        .as(Files.readString(command.cached("*.tried").getFirst()))
        .hasSize(1);
    assertThat(command.cached("*")).hasSize(2);
    return command.cached("*.jsa").getFirst();
  }
}
