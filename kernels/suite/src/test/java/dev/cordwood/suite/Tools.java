package dev.cordwood.suite;

import dev.cordwood.testkit.ChildJvm;
import dev.cordwood.testkit.Programs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/// The programs and drivers that these tests need from the machine.
final class Tools {
  private Tools() {}

  /// The systems that JCuda has natives for, less Windows.
  static boolean isLinuxOnX86() {
    return System.getProperty("os.name").equals("Linux")
        && System.getProperty("os.arch").equals("amd64");
  }

  /// `words` is split at spaces, and each of `more` is one argument.
  static String run(String words, Object... more) {
    List<String> command = new ArrayList<>(List.of(words.split(" ", -1)));
    List.of(more).forEach(argument -> command.add(argument.toString()));
    return Programs.outputOf(new ProcessBuilder(command));
  }

  /// Runs a test class's `main` in a JVM that can use the drivers.
  static String runJava(Map<String, String> environment, Class<?> program, String... moreOptions) {
    List<String> options = new ArrayList<>(List.of(moreOptions));
    options.addAll(
        List.of(
            "--add-modules=jdk.incubator.vector",
            "--enable-native-access=ALL-UNNAMED",
            "-XX:TieredStopAtLevel=1"));
    ProcessBuilder child = ChildJvm.of(options, program);
    child.environment().putAll(environment);
    return Programs.outputOf(child);
  }

  /// Writes a file under `target`.
  static Path write(String name, String content) {
    Path file = Path.of("target", name).toAbsolutePath();
    try {
      Files.createDirectories(file.getParent());
      return Files.writeString(file, content);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
