package dev.cordwood.bench.models;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/// Where models and generated data are kept between runs.
public final class ModelFolder {
  /// The system property that names the folder.
  public static final String PROPERTY = "cordwood.bench.models";

  /// Writes a file that is not there yet.
  @FunctionalInterface
  public interface Maker {
    void write(Path file) throws IOException;
  }

  private ModelFolder() {}

  /// The folder, which is made now unless it exists.
  public static Path path() throws IOException {
    return Files.createDirectories(resolve(""));
  }

  public static Path resolve(String name) {
    return Path.of(System.getProperty(PROPERTY, "target/models"), name);
  }

  /// Makes the file unless it exists. It gets its name only once it is whole, so that a run that
  /// was cut short leaves nothing for the next to mistake.
  public static Path keep(Path file, Maker maker) throws IOException {
    if (!Files.exists(file)) {
      Path partial = path().resolve("partial-" + file.getFileName());
      maker.write(partial);
      Files.move(partial, file);
    }
    return file;
  }
}
