package dev.cordwood.engine.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AtomicFileTest {
  @Test
  void anInterruptBreaksOffNoStepAndStaysSet(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("kept"), "old");
    boolean stillSet;
    Thread.currentThread().interrupt();
    try (AtomicFile replacement = new AtomicFile(file)) {
      replacement.stream().write(new byte[] {'n', 'e', 'w'});
      replacement.commit();
    } finally {
      stillSet = Thread.interrupted();
    }
    assertThat(stillSet).isTrue();
    assertThat(file).hasContent("new");
    assertThat(folder.toFile().list()).containsExactly("kept");
  }
}
