package dev.cordwood.cli;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;

/// The command's part in keeping the class cache, which the launcher's `class-cache.sh` describes.
final class ClassCache {
  private ClassCache() {}

  /// Call when the work is done, so that making a cache takes no time or memory from it.
  static void maintain() {
    String given = System.getProperty("cordwood.cache");
    String maker = System.getProperty("cordwood.cache.maker");
    try {
      if (given != null && !System.getProperty("java.vm.info", "").contains("sharing")) {
        // The JVM has refused it as stale or damaged. A later run makes another.
        Files.deleteIfExists(Path.of(given));
      } else if (maker != null) {
        new ProcessBuilder("bash", maker, "--background")
            .redirectOutput(Redirect.DISCARD)
            .redirectError(Redirect.DISCARD)
            .start();
      }
    } catch (IOException e) {
      // Runs are only slower without a cache.
    }
  }
}
