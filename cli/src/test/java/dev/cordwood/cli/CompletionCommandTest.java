package dev.cordwood.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CompletionCommandTest {
  /// Does what Bash does when Tab is pressed at the end of the line `$1`.
  private static final String PRESS_TAB =
      """
      . ./completion
      COMP_LINE=$1 COMP_WORDS=($1)
      COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
      _complete_cordwood 2>/dev/null
      echo "${COMPREPLY[*]}"
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "cordwood insp, inspect",
    "cordwood score --thr, --threshold --threads",
    "cordwood score --output sh, shap shap-interactions",
    "cordwood score --format par, parquet",
    "cordwood score mod, model.json",
    "cordwood pack model.json -o mod, model.json"
  })
  void bashCompletesCommandsOptionsChoicesAndFiles(String line, String words) throws Exception {
    Files.createFile(folder.resolve("model.json"));
    assertThat(Run.of("completion", "-o", folder.resolve("completion")).lines()).isEmpty();
    Process bash =
        new ProcessBuilder("bash", "-c", PRESS_TAB, "-", line).directory(folder.toFile()).start();
    assertThat(new String(bash.getInputStream().readAllBytes(), UTF_8).strip()).isEqualTo(words);
  }

  /// The script keeps an option's choices under its label, so two with one label would mix them up.
  @Test
  void noCommandHasTwoSetsOfChoicesUnderOneLabel() {
    Pattern choices = Pattern.compile("local (\\w+_option_args)=");
    String script = String.join("\n", Run.of("completion").lines());
    assertThat(script).containsPattern(choices);
    for (String function : script.split("\nfunction ", -1)) {
      assertThat(choices.matcher(function).results().map(it -> it.group(1)))
          .doesNotHaveDuplicates();
    }
  }
}
