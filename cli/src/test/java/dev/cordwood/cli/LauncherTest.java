package dev.cordwood.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.testkit.Programs;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// The script that starts the command.
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
  private static final Path EXAMPLES = Path.of("../examples").toAbsolutePath();

  /// The shell spells the names, as this JVM's own locale may be unable to. The last line counts
  /// the results.
  private static final String SCORE_WITH_NO_NAME_IN_ASCII =
      """
      set -e
      name=$'caf\\xc3\\xa9 \\xe6\\xa3\\xae'
      mkdir -p "home $name/lib" "work $name"
      cp -R "$1" "home $name/bin"
      mv classes.jar "home $name/lib"
      cd "work $name"
      cp "$2/churn.json" "$name.json"
      cp "$2/customers.csv" "$name.csv"
      env $3 bash "../home $name/bin/cordwood" score "$name.json" "$name.csv" -o "$name.out.csv"
      grep -c . "$name.out.csv"
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "LANG=xx_XX.UTF-8",
        "LANG=C.UTF-8 LC_ALL=POSIX",
        "LANG=C.UTF-8 LC_ALL=xx_XX.UTF-8",
        "LANG=C.UTF-8 LC_CTYPE=UTF-8",
        "LANG=C.UTF-8 LC_TIME=xx_XX.UTF-8"
      })
  void namesThatAreNotAsciiWorkInAnyLocale(String locale) throws IOException {
    writeJarThatNamesTheClassPath(folder.resolve("classes.jar"));
    String scripts = Path.of("src/dist/bin").toAbsolutePath().toString();
    ProcessBuilder shell =
        new ProcessBuilder(
                "bash",
                "-c",
                SCORE_WITH_NO_NAME_IN_ASCII,
                "-",
                scripts,
                EXAMPLES.toString(),
                locale)
            .directory(folder.toFile());
    Map<String, String> environment = shell.environment();
    environment
        .keySet()
        .removeIf(name -> name.matches("LANG.*|LC_.*|CORDWOOD_OPTS|.*JAVA.*_OPTIONS"));
    environment.put("CORDWOOD_CACHE", "off");
    environment.put("CORDWOOD_JAVA_HOME", System.getProperty("java.home"));

    // Bash itself complains of some of these before it reads a script.
    assertThat(Programs.outputOf(shell).lines().filter(line -> !line.contains("setlocale")))
        .containsExactly(
            String.valueOf(Files.readAllLines(EXAMPLES.resolve("customers.csv")).size()));
  }

  private static void writeJarThatNamesTheClassPath(Path jar) throws IOException {
    String entries =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .map(entry -> Path.of(entry).toUri().toString())
            .collect(joining(" "));
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
    manifest.getMainAttributes().put(Attributes.Name.CLASS_PATH, entries);
    new JarOutputStream(Files.newOutputStream(jar), manifest).close();
  }
}
