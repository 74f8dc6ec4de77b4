package dev.cordwood.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.testkit.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// Which Java the scripts choose, among empty JDKs whose folders are named by their versions.
@DisabledOnOs(OS.WINDOWS)
class FindJdkTest {
  @TempDir Path folder;

  @BeforeEach
  void makeJdks() throws IOException {
    for (String version : List.of("17", "21", "25", "26")) {
      Path bin = Files.createDirectories(folder.resolve(version).resolve("bin"));
      Files.writeString(bin.resolveSibling("release"), "JAVA_VERSION=\"" + version + ".0.1\"\n");
      for (String tool : List.of("java", "javac")) {
        assertThat(Files.createFile(bin.resolve(tool)).toFile().setExecutable(true)).isTrue();
      }
    }
    Path links = Files.createDirectory(folder.resolve("links"));
    Files.createSymbolicLink(links.resolve("alternative"), folder.resolve("25/bin/java"));
    Files.createSymbolicLink(links.resolve("java"), Path.of("alternative"));
  }

  /// The `java` on the path is 25's, behind two links.
  @ParameterizedTest
  @CsvSource({
    "java, , , /25",
    "java, , 17, /25",
    "java, , 21, /21",
    "java, , 26, /26",
    "java, 21, 25, /21",
    "java, 17, 25, no Java 21 or later was found at CORDWOOD_JAVA_HOME",
    "javac, , 21, /25",
    "javac, 21, 26, /26",
    "javac, 17, 25, no JDK 25 or later"
  })
  void runningNeeds21AndBuilding25(String tool, String own, String javaHome, String expected) {
    String script = ". src/dist/bin/find-jdk.sh; (find_jdk $0; echo \"$JAVA_HOME\") || true";
    ProcessBuilder shell = new ProcessBuilder("bash", "-euc", script, tool);
    Map<String, String> environment = shell.environment();
    environment.put("PATH", folder.resolve("links") + ":" + environment.get("PATH"));
    environment.put("CORDWOOD_JAVA_HOME", own == null ? "" : folder.resolve(own).toString());
    environment.put("JAVA_HOME", javaHome == null ? "" : folder.resolve(javaHome).toString());

    assertThat(Programs.outputOf(shell))
        .contains(expected.startsWith("/") ? folder + expected + "\n" : expected);
  }
}
