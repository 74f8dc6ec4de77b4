package dev.cordwood.bench.duel;

import dev.cordwood.bench.engines.Engine;
import dev.cordwood.bench.models.ModelFolder;
import dev.cordwood.bench.models.Workload;
import dev.cordwood.bench.support.Python;
import dev.cordwood.bench.support.Variables;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/// Starts each engine's [Worker], with the runtime and the jars that make it that engine.
public final class Launcher {
  private static final String RELEASE = "CORDWOOD_RELEASE";
  private static final String JAVA_21 = "CORDWOOD_JAVA_21";

  /// Every worker needs these two of the checkout, whichever engine it runs.
  private static final String HARNESS = "cordwood-(bench|peers)-.*";

  /// With a device's driver at hand, a scorer would look for a GPU. Few users have one.
  private static final String DRIVERS = "cordwood-(opencl|cuda)-.*";

  private final List<String> jvmOptions;

  /// Every worker that is a JVM gets the options.
  public Launcher(List<String> jvmOptions) {
    this.jvmOptions = List.copyOf(jvmOptions);
  }

  /// What the user must do before the engine can run, if anything.
  static Optional<String> obstacle(Engine engine) {
    return switch (engine) {
      case CORDWOOD, LIBRARY, ONNX_RUNTIME -> Optional.empty();
      case RELEASE -> unlessSet(RELEASE, "the folder of an unpacked release");
      case JAVA_21 -> unlessSet(JAVA_21, "the folder of a JDK 21");
      case ONEDAL -> Python.ONEDAL.obstacle();
    };
  }

  Worker start(Engine engine, Workload workload) throws IOException {
    Path model = workload.model(workload.features);
    List<String> command =
        engine == Engine.ONEDAL
            ? Python.ONEDAL.command("onedal_worker.py", model.toString(), "" + workload.features)
            : java(engine, workload);
    return new Worker(engine, workload, command);
  }

  private List<String> java(Engine engine, Workload workload) throws IOException {
    String home =
        engine == Engine.JAVA_21
            ? Variables.get(JAVA_21).orElseThrow()
            : System.getProperty("java.home");
    List<String> command = new ArrayList<>();
    command.add(Path.of(home, "bin", "java").toString());
    command.add("--add-modules=jdk.incubator.vector");
    command.add("--enable-native-access=ALL-UNNAMED");
    // The JVM's own warnings would otherwise land among the replies.
    command.addAll(List.of("-Xlog:disable", "-Xlog:all=warning:stderr"));
    command.add("-XX:+DisplayVMOutputToStderr");
    command.add("-D" + ModelFolder.PROPERTY + "=" + ModelFolder.path());
    command.addAll(jvmOptions);
    command.addAll(List.of("-cp", String.join(File.pathSeparator, classPath(engine))));
    command.add(WorkerMain.class.getName());
    command.add((engine.isCordwood() ? Engine.CORDWOOD : engine).name());
    command.add(workload.name());
    return command;
  }

  private static List<String> classPath(Engine engine) throws IOException {
    List<String> entries = new ArrayList<>();
    if (engine == Engine.RELEASE) {
      entries.addAll(releaseJars());
    }
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      if (engine != Engine.RELEASE || !isNamed(entry, "cordwood-.*") || isNamed(entry, HARNESS)) {
        entries.add(entry);
      }
    }
    entries.removeIf(entry -> isNamed(entry, DRIVERS));
    return entries;
  }

  private static List<String> releaseJars() throws IOException {
    Path lib = Path.of(Variables.get(RELEASE).orElseThrow(), "lib");
    List<String> jars;
    try (Stream<Path> files = Files.isDirectory(lib) ? Files.list(lib) : Stream.empty()) {
      jars = files.map(Path::toString).filter(name -> name.endsWith(".jar")).sorted().toList();
    }
    if (jars.stream().noneMatch(jar -> isNamed(jar, "cordwood-engine-.*"))) {
      throw new IOException(RELEASE + " names no release: " + lib + " lacks the engine's jar");
    }
    return jars;
  }

  private static boolean isNamed(String entry, String pattern) {
    return new File(entry).getName().matches(pattern);
  }

  private static Optional<String> unlessSet(String variable, String meaning) {
    return Variables.get(variable).isPresent()
        ? Optional.empty()
        : Optional.of("set " + variable + " to " + meaning);
  }
}
