package dev.cordwood.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class FormattedFeaturesTest {
  /// It was trained on dates with the day first, and gives 1 from February 2024 on.
  private static final Path DAYS = Path.of("src/test/resources/days.cord");

  private static final String PATH = "/models/days/invocations";
  private static final String JSON = "Content-Type: application/json";

  @Test
  void aDateIsReadAsInTraining() {
    try (TestServer server = TestServer.of(DAYS)) {
      String days =
          "{'instances': [['01/02/2024'], ['02/01/2024'], ['2024-02-01'], [1704153600000]]}";
      assertThat(server.post(PATH, days, JSON).floats("predictions")).containsExactly(1, 0, 1, 0);
      server.post(PATH, "{'instances': [['$5']]}", JSON).assertRefused(400, "is not a date");
    }
  }
}
