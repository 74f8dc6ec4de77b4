package dev.cordwood.cli.train;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CalibrationOptionsTest {
  private static final String CLASSES = "--target kind --ignore amount ";
  private static final String NUMBERS = "--target amount --ignore kind ";

  @TempDir Path folder;
  private Path table;
  private Path model;

  /// A tenth of the rows are `>=high`, and the noise of the amount grows with `x`.
  @BeforeEach
  void writeTable() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    List<String> lines = new ArrayList<>(List.of("x,kind,amount"));
    for (int row = 0; row < 1000; row++) {
      String kind = row >= 500 && row % 5 == 0 ? ">=high" : "<low";
      lines.add(row + "," + kind + "," + row * random.nextGaussian());
    }
    table = Files.write(folder.resolve("rows.csv"), lines);
    model = folder.resolve("model.cord");
  }

  @ParameterizedTest
  @CsvSource({
    "--class-weight >=high=9, 0.35",
    "--class-weight balanced, 0.35",
    "--class-weight balanced --calibration sigmoid, 0.1",
    "--class-weight balanced --calibration isotonic --learner random-forest, 0.1"
  })
  void theMeanProbabilityFollowsTheOptions(String options, double mean) {
    assertThat(train(CLASSES + "--max-depth 1 " + options).err()).contains("trained 30 rounds");
    assertThat(
            Run.of("score", model, table).lines().stream()
                .skip(1)
                .mapToDouble(Double::parseDouble)
                .average()
                .orElseThrow())
        .isCloseTo(mean, within(0.03));
  }

  @Test
  void severalQuantilesNeedNoLossAndNameTheirColumns() {
    train(NUMBERS + "--quantile 0.9,0.1");
    assertThat(Run.of("score", model, table).lines().getFirst())
        .isEqualTo("quantile_0.1,quantile_0.9");
  }

  @Test
  void anIntervalIsWiderWhereTheNoiseIs() {
    train(NUMBERS + "--interval 0.9 --max-depth 1");
    List<String> lines = Run.of("score", model, table, "--output", "interval").lines();
    assertThat(width(lines.get(950))).isGreaterThan(3 * width(lines.get(50)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --class-weight heavy | 2 | takes balanced or CLASS=WEIGHT, not 'heavy'
          --class-weight <low=lots | 2 | takes balanced or CLASS=WEIGHT
          --class-weight <low=0 | 2 | a class's weight
          --class-weight medium=2 | 1 | there is no class 'medium'
          --calibration beta | 2 | choose none, sigmoid or isotonic
          --constant-width | 2 | applies to --interval only
          --learner random-forest --learning-rate 0.5 | 2 | has no learning rate
          """)
  void mistakesAreNamed(String options, int status, String message) {
    train(CLASSES + options).assertFailed(status, message);
  }

  private Run train(String options) {
    return Run.of(
        Stream.concat(
                Stream.of("train", table, "-o", model, "--rounds", 30),
                Stream.of(options.split(" ", -1)))
            .toArray());
  }

  private static double width(String line) {
    String[] cells = line.split(",", -1);
    return Double.parseDouble(cells[2]) - Double.parseDouble(cells[1]);
  }
}
