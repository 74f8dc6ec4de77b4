package dev.cordwood.engine.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/// The bytes that start a saved learner. They lie below the trainer, so that a program without it
/// can still tell such a file from a forest.
public final class LearnerMagic {
  private LearnerMagic() {}

  public static byte[] bytes() {
    return new byte[] {(byte) 0x89, 'C', 'W', 'L', '\r', '\n', 0x1a, '\n'};
  }

  /// Whether they start a file. They do not start one that cannot be read, or only once.
  public static boolean starts(Path file) {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return Arrays.equals(in.readNBytes(bytes().length), bytes());
    } catch (IOException e) {
      return false;
    }
  }
}
