package dev.cordwood.cli.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.cli.Run;
import dev.cordwood.cli.score.ScoreCommandTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InspectCommandTest {
  private static final String AWKWARD_NAME = "</text>\"&\\N";

  @TempDir Path folder;
  private Path model;

  @org.junit.jupiter.api.BeforeEach
  void writeModel() throws IOException {
    String text =
        ScoreCommandTest.MODEL
            .replace("threshold=1.5", "threshold=1.5\nsplit_gain=8")
            .replace("threshold=0\n", "threshold=0\nsplit_gain=2\n");
    model =
        Files.writeString(folder.resolve("model.txt"), text.replace("unit_price", AWKWARD_NAME));
  }

  @Test
  void describesTheModelInTextAndJson() {
    assertThat(Run.of("inspect", model).lines())
        .contains(
            "source         LightGBM text v4",
            "objective      binary",
            "leaves         min 2, mean 2, max 2")
        .anyMatch(line -> line.matches("kernels .*batch \\(sweep 2\\).*"))
        .anyMatch(line -> line.matches("kind +2 labels +2 +1"));
    assertThat(Run.of("inspect", model, "--json").lines())
        .singleElement()
        .asString()
        .contains(
            "\"trees\":2,\"nodes\":6",
            "{\"name\":\"</text>\\\"&\\\\N\",\"values\":\"numbers\",\"gain\":8.0,\"count\":1.0}");
  }

  @Test
  void drawsATree() {
    assertThat(Run.of("inspect", model, "--tree", 1).lines())
        .containsExactly("kind in {y} (missing: no)", "  yes: leaf 0 = 0.25", "  no: leaf 1 = 0.0");
    assertThat(Run.of("inspect", model, "--tree", 0, "--format", "dot").lines())
        .contains(
            "  n0 [label=\"</text>\\\"&amp;\\\\N <= 1.5 (missing: yes)\"];",
            "  n0 -> n2 [label=\"no\"];");
  }

  @Test
  void chartsImportancesAndKeepsNamesAsText() throws Exception {
    assertThat(Run.of("inspect", model, "--importance", "gain").lines())
        .endsWith("kind         " + "#".repeat(10) + " 2");
    Path chart = folder.resolve("chart.svg");
    assertThat(Run.of("inspect", model, "--importance", "gain", "-o", chart).lines()).isEmpty();
    assertThat(
            DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(chart.toFile())
                .getElementsByTagName("text")
                .item(1)
                .getTextContent())
        .isEqualTo(AWKWARD_NAME);
  }

  @Test
  void saysWhatItCannotShow() {
    Run.of("inspect", model, "--importance", "cover").assertFailed(1, "--importance count");
    Run.of("inspect", model, "--tree", 2).assertFailed(2, "from 0 to 1");
    Run.of("inspect", model, "--tree", 0, "--json").assertFailed(2, "text or dot");
  }
}
