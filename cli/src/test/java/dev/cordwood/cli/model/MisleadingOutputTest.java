package dev.cordwood.cli.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.cli.Run;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/// A call that would write something other than what it seems to ask for is a wrong call.
class MisleadingOutputTest {
  private static final Path MODEL = Path.of("../examples/churn.json");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"pack", "export"})
  void aDashIsNotTakenForAFileName(String command) {
    Run.of(command, MODEL, "-o", "-").assertFailed(2, "standard output");
  }

  @ParameterizedTest
  @CsvSource({"pack, model.json, cordwood export", "inspect, chart.PNG, SVG"})
  void anEndingOfAnotherFormatIsRefused(String command, String name, String advice) {
    Run.of(command, MODEL, "-o", folder.resolve(name)).assertFailed(2, advice);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void twoFormatsAreRefused() {
    Run.of("inspect", MODEL, "--json", "--format=text").assertFailed(2, "--json", "--format text");
  }

  @ParameterizedTest
  @ValueSource(strings = {"model.ubj", "model.CORD"})
  void jsonIsNotExportedUnderAnotherFormatsName(String name, @TempDir Path into) {
    Run.of("export", MODEL, "-o", into.resolve(name)).assertFailed(2, ".json file");
    assertThat(into).isEmptyDirectory();
  }
}
