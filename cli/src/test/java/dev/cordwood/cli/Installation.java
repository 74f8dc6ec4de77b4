package dev.cordwood.cli;

import dev.cordwood.testkit.Programs;
import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;

/// The command's scripts in a folder of their own, with a home folder that starts empty.
final class Installation {
  final Path lib;
  final Path cacheFolder;
  final Map<String, String> environment = new HashMap<>();

  private final Path bin;

  Installation(Path folder, Path javaHome) throws IOException {
    bin = Files.createDirectories(folder.resolve("the command/bin"));
    lib = Files.createDirectories(bin.resolveSibling("lib"));
    Path home = Files.createDirectories(folder.resolve("home"));
    cacheFolder = home.resolve(".cache/cordwood");
    try (Stream<Path> scripts = Files.list(Path.of("src/dist/bin"))) {
      for (Path script : scripts.toList()) {
        Files.copy(script, bin.resolve(script.getFileName()), StandardCopyOption.COPY_ATTRIBUTES);
      }
    }
    // Beside other tests, a process of the lowest priority would hardly run.
    Path tools = Files.createDirectories(folder.resolve("tools"));
    writeScript(tools.resolve("nice"), "shift 2; exec \"$@\"");
    environment.put("PATH", tools + ":" + System.getenv("PATH"));
    environment.put("HOME", home.toString());
    environment.put("CORDWOOD_JAVA_HOME", javaHome.toString());
  }

  static void writeScript(Path file, String body) throws IOException {
    Files.writeString(file, "#!/bin/sh\n" + body);
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
  }

  /// Fills `lib` with this JVM's class path. The JVM archives classes from jars only.
  void addJars() throws IOException {
    int count = 0;
    for (String name : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      Path entry = Path.of(name).toAbsolutePath();
      Path jar = lib.resolve(count++ + ".jar");
      if (Files.isDirectory(entry)) {
        pack(entry, jar);
      } else if (Files.exists(entry)) {
        Files.copy(entry, jar);
      }
    }
  }

  ProcessBuilder process(String script, String... arguments) {
    List<String> words = new ArrayList<>(List.of("bash", bin.resolve(script).toString()));
    words.addAll(List.of(arguments));
    ProcessBuilder process = new ProcessBuilder(words);
    process.environment().keySet().removeIf(name -> name.matches("CORDWOOD_.*|XDG_.*|.*JAVA.*"));
    process.environment().putAll(environment);
    return process;
  }

  String run(String script, String... arguments) {
    return Programs.outputOf(process(script, arguments));
  }

  /// The cache folder's files that match a glob.
  List<Path> cached(String glob) throws IOException {
    List<Path> files = new ArrayList<>();
    if (Files.isDirectory(cacheFolder)) {
      try (var all = Files.newDirectoryStream(cacheFolder, glob)) {
        all.forEach(files::add);
      }
    }
    return files;
  }

  private static void pack(Path classes, Path jar) throws IOException {
    try (Stream<Path> files = Files.walk(classes);
        JarOutputStream out =
            new JarOutputStream(new BufferedOutputStream(Files.newOutputStream(jar)))) {
      out.setLevel(0);
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        out.putNextEntry(new JarEntry(classes.relativize(file).toString()));
        Files.copy(file, out);
      }
    }
  }
}
