package dev.cordwood.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandPageTest {
  @ParameterizedTest
  @CsvSource({
    "score, score MODEL DATA",
    "pack, pack MODEL -o FILE",
    "train, train DATA -o FILE --target COLUMN",
    "terms, terms [DATA]",
    "outliers, outliers COMMAND",
    "federate merge, federate merge MODEL... -o FILE"
  })
  void helpStartsWithWhatACallMustHave(String command, String call) {
    assertThat(Run.of((Object[]) (command + " --help").split(" ", -1)).lines())
        .startsWith("Usage: cordwood " + call + " [OPTIONS]");
  }

  @Test
  void helpHasSectionsAndSpellsValuesAsTheManualDoes() {
    assertThat(Run.of("help", "train").out())
        .containsSubsequence(
            "\nOptions:",
            "--rounds N ",
            "\nColumns:",
            "--ignore COLUMNS ",
            "\nThe loss:",
            "--quantile Q,... ",
            "\nReading the table:",
            "--[no-]header ");
  }

  @ParameterizedTest
  @CsvSource({
    "score m d --numeric day, --numeric",
    "sort d --by x --date-order dmy, --date-order",
    "soup m n -o s.cord --delimiter tab, it is for --greedy"
  })
  void anOptionThatWouldHaveNoEffectIsRefused(String call, String message) {
    Run run = Run.of((Object[]) call.split(" ", -1));
    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err()).contains(message);
  }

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
