package dev.cordwood.testkit;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/// Starts JVMs for what only a new process can show, such as a cold start, a small heap or a kill.
public final class ChildJvm {
  private ChildJvm() {}

  /// Runs a class's `main` to its end, as [Programs#outputOf] does.
  public static String run(List<String> options, Class<?> program, Object... arguments) {
    return Programs.outputOf(of(options, program, arguments));
  }

  /// A JVM with this one's class path, unless `options` gives another.
  public static ProcessBuilder of(List<String> options, Class<?> program, Object... arguments) {
    List<String> words = new ArrayList<>(List.of("-cp", System.getProperty("java.class.path")));
    words.addAll(options);
    words.add(program.getName());
    Arrays.stream(arguments).map(Object::toString).forEach(words::add);
    ProcessBuilder child = java(words);
    // The JVM would apply these, and announce them on standard error.
    child.environment().keySet().removeIf(name -> name.matches(".*JAVA.*_OPTIONS"));
    return child;
  }

  /// This JVM's `java` with exactly these arguments, in this environment.
  public static ProcessBuilder java(List<String> arguments) {
    List<String> command = new ArrayList<>(arguments);
    command.addFirst(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    return new ProcessBuilder(command);
  }
}
