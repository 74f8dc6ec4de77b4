package dev.cordwood.cli.score;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExplainCommandTest {
  private static final Path CHURN = Path.of("../examples/churn.json");
  private static final Path HISTORY = Path.of("../examples/history.csv");

  @TempDir Path folder;

  /// The values are those of XGBoost's own `pred_contribs` and `predict`.
  @Test
  void theNumbersAreXgboosts() {
    Path chart = folder.resolve("shap.svg");
    assertThat(Run.of("explain", CHURN, HISTORY, "--chart", chart).out())
        .containsPattern("months +1.2427\\nsupport_calls +0.9796");
    assertThat(chart).content().contains("SHAP values of 800 rows", "<circle");
    assertThat(Run.of("explain", CHURN, HISTORY, "--dependence", "support_calls").out())
        .containsPattern("\\n0 +0.13945\\n1 +0.18966\\n2 +0.27349");
  }

  @Test
  void categoriesHaveTheirLabelsAndTheTableMayBePiped() throws IOException {
    String rows = Files.readString(Path.of("../examples/subscribers.csv"));
    assertThat(
            Run.withInput(
                    rows,
                    "explain",
                    "../examples/cancellation.json",
                    "-",
                    "--dependence",
                    "plan",
                    "--json")
                .out())
        .contains("\"kind\":\"category\"", "\"labels\":[\"family\"");
  }

  @ParameterizedTest
  @CsvSource({
    "--dependence=age, no feature 'age'",
    "--class=maybe, no margin of 'maybe'",
    "--sample-rows=0, at least 1",
    "-o=shap.svg, --chart",
    "--chart=shap.pdf, SVG"
  })
  void aWrongCallSaysWhy(String option, String words) {
    Run.of("explain", CHURN, HISTORY, option).assertFailed(2, words);
  }
}
