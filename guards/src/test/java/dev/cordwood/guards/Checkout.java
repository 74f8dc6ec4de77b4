package dev.cordwood.guards;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/// A copy of the project.
record Checkout(Path root) {
  static final Checkout THIS = new Checkout(Path.of(".."));

  private static final Pattern MODULE = Pattern.compile("<module>(.+?)</module>");

  /// The folder of this name in each module that has one.
  List<Path> folders(String name) throws IOException {
    return MODULE
        .matcher(Files.readString(root.resolve("pom.xml")))
        .results()
        .map(module -> root.resolve(module.group(1)).resolve(name))
        .filter(Files::isDirectory)
        .toList();
  }

  /// Every file under the folders of this name.
  List<Path> files(String name) throws IOException {
    Stream.Builder<Path> all = Stream.builder();
    for (Path folder : folders(name)) {
      try (Stream<Path> files = Files.walk(folder)) {
        files.filter(Files::isRegularFile).forEach(all);
      }
    }
    return all.build().toList();
  }
}
