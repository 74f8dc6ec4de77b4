package dev.cordwood.testkit;

import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.nio.file.Path;

/// The folder that `CORDWOOD_SHARED` names. It holds public models and data sets, which are other
/// people's work and so not in the repository.
public final class SharedFolder {
  private SharedFolder() {}

  /// A path in the folder, such as `resolve("data", "Iris.csv")`. Without one, it skips the test.
  public static Path resolve(String... names) {
    String folder = System.getenv().getOrDefault("CORDWOOD_SHARED", "");
    assumeFalse(folder.isEmpty(), "CORDWOOD_SHARED is not set");
    return Path.of(folder, names);
  }
}
