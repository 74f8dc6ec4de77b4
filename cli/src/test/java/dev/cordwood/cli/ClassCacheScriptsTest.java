package dev.cordwood.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// When the scripts make, use and remove a class cache, with a `java` that prints its arguments.
@DisabledOnOs(OS.WINDOWS)
class ClassCacheScriptsTest {
  private static final String USES = "-XX:SharedArchiveFile=";
  private static final String ASKS = "-Dcordwood.cache.maker=";
  private static final String JAVA =
      """
      echo "$@"
      case "$*" in *-Xshare:dump*)
        echo dump >>"$HOME/dumps"
        [ -z "$FAILS" ] && echo archive >classes.jsa
      esac
      """;

  @TempDir Path folder;
  private Installation command;

  @BeforeEach
  void install() throws IOException {
    Path jdk = folder.resolve("jdk");
    Installation.writeScript(Files.createDirectories(jdk.resolve("bin")).resolve("java"), JAVA);
    Files.writeString(jdk.resolve("release"), "JAVA_VERSION=\"25\"\n");
    Files.writeString(Files.createDirectories(jdk.resolve("lib")).resolve("modules"), "");
    command = new Installation(folder, jdk);
    Files.writeString(command.lib.resolve("a.jar"), "");
  }

  @ParameterizedTest
  @CsvSource({"the command/lib/a.jar", "the command/lib/b.jar", "jdk/lib/modules"})
  void aChangedJarOrJdkGetsACacheOfItsOwn(String changed) throws IOException {
    assertThat(launch()).contains(ASKS).doesNotContain(USES);
    Path cache = make();
    assertThat(launch()).contains(USES + cache).doesNotContain(ASKS);

    Files.writeString(folder.resolve(changed), "other");
    assertThat(launch()).contains(ASKS).doesNotContain(USES);
    assertThat(make()).isNotEqualTo(cache);
  }

  @ParameterizedTest
  @CsvSource({
    "CORDWOOD_CACHE, off, false, false",
    "CORDWOOD_OPTS, -XX:+UseZGC, false, false",
    "JAVA_TOOL_OPTIONS, -javaagent:a.jar, false, false",
    "CORDWOOD_OPTS, -Xmx40g, false, true",
    "CORDWOOD_OPTS, -Da=b -Xss2m, true, false"
  })
  void theEnvironmentMayRuleItOut(String name, String value, boolean uses, boolean asks) {
    make();
    command.environment.put(name, value);
    String call = launch();
    assertThat(List.of(call.contains(USES), call.contains(ASKS))).containsExactly(uses, asks);
  }

  @Test
  void onlyTrainingGetsItsCompilerOptions() {
    assertThat(command.run("cordwood", "train")).contains("job.options", "training.options");
    assertThat(command.run("cordwood", "score")).doesNotContain("training.options");
  }

  @Test
  void aServerGetsNeitherTheCacheNorAJobsOptions() {
    make();
    assertThat(launch()).contains("job.options", "CompilerDirectivesFile");
    assertThat(command.run("cordwood", "serve"))
        .contains("jvm.options", "server.options")
        .doesNotContain("job.options", "CompilerDirectivesFile", USES, ASKS);
  }

  @ParameterizedTest
  @CsvSource({"rwxrwx---", "rwx---rwx"})
  void aFolderThatOthersCanWriteIsNotUsed(String permissions) throws Exception {
    make();
    Files.setPosixFilePermissions(
        command.cacheFolder, PosixFilePermissions.fromString(permissions));
    assertThat(launch()).doesNotContain(USES, ASKS);
    assertThat(failure()).contains("not private");
  }

  @Test
  void aFolderThatCannotBeMadeIsHarmless() throws Exception {
    Files.writeString(command.cacheFolder.getParent(), "a file");
    assertThat(launch()).endsWith("dev.cordwood.cli.Main score\n");
    assertThat(failure()).contains("cannot be written");
  }

  @Test
  void firstRunsTogetherMakeOneCache() throws Exception {
    List<Process> makers = new ArrayList<>();
    for (int i = 0; i < 6; i++) {
      makers.add(command.process("make-class-cache", "--if-due").start());
    }
    for (Process maker : makers) {
      maker.waitFor();
    }
    assertThat(folder.resolve("home/dumps")).hasContent("dump");
    assertThat(command.cached("*.jsa")).hasSize(1);
    assertThat(command.cached("*")).hasSize(2);
  }

  @Test
  void theLockOfAKilledRunIsTakenOver() throws Exception {
    Path cache = make();
    Files.delete(cache);
    Path lock = Path.of(cache + ".lock");
    Files.createSymbolicLink(lock, Path.of(String.valueOf(ProcessHandle.current().pid())));
    assertThat(failure()).contains("another process");

    Process ended = new ProcessBuilder("true").start();
    ended.waitFor();
    Files.delete(lock);
    Files.createSymbolicLink(lock, Path.of(String.valueOf(ended.pid())));
    make();
    assertThat(command.cached("*")).hasSize(2);
  }

  @Test
  void aFailureIsNotRepeatedForAnHour() throws Exception {
    command.environment.put("FAILS", "yes");
    assertThat(failure()).contains("Java failed");
    command.environment.remove("FAILS");
    command.run("make-class-cache", "--if-due");
    assertThat(command.cached("*.jsa")).isEmpty();

    age(command.cached("*.tried").getFirst(), Duration.ofHours(2));
    command.run("make-class-cache", "--if-due");
    assertThat(command.cached("*.jsa")).hasSize(1);
  }

  @Test
  void onlyTheFourNewestAreKept() throws IOException {
    List<Path> made = new ArrayList<>();
    for (int heap = 1; heap <= 6; heap++) {
      command.environment.put("CORDWOOD_OPTS", "-Xmx" + heap + "g");
      made.add(make());
      age(made.getLast(), Duration.ofDays(10 - heap));
      age(Files.writeString(command.cacheFolder.resolve("notes"), ""), Duration.ofDays(20));
    }
    assertThat(command.cached("*.jsa")).containsExactlyInAnyOrderElementsOf(made.subList(2, 6));
    assertThat(command.cached("notes")).hasSize(1);
  }

  private String launch() {
    return command.run("cordwood", "score");
  }

  private Path make() {
    return Path.of(command.run("make-class-cache").strip());
  }

  private String failure() throws Exception {
    Path said = folder.resolve("said");
    assertThat(command.process("make-class-cache").redirectError(said.toFile()).start().waitFor())
        .isEqualTo(1);
    return Files.readString(said);
  }

  private static void age(Path file, Duration age) throws IOException {
    Files.setLastModifiedTime(file, FileTime.from(Instant.now().minus(age)));
  }
}
