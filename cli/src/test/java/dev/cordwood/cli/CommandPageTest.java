package dev.cordwood.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class CommandPageTest {
  @Test
  void theManualListsEveryCommand() throws IOException {
    String page = Files.readString(Path.of("../docs/command.md"));
    List<String> commands =
        Run.of("--help").lines().stream()
            .filter(line -> line.matches("  [a-z].*"))
            .map(line -> line.strip().split(" ", 2)[0])
            .toList();
    assertThat(commands).contains("score", "completion");
    assertThat(commands)
        .allSatisfy(command -> assertThat(page).containsPattern("\\n\\| `" + command + "[ `]"));
  }
}
