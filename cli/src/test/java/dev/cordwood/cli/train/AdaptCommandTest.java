package dev.cordwood.cli.train;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// From `train --learner reptile` through `adapt` to `score`.
class AdaptCommandTest {
  @TempDir Path folder;
  private Path start;
  private Path adapted;

  @BeforeEach
  void nameModels() {
    start = folder.resolve("start");
    adapted = folder.resolve("adapted");
  }

  @Test
  void twoRowsGiveANewShopItsLevel() throws IOException {
    Path shops = shops((shop, x) -> 100 * shop + 10 * x);
    String report = train(shops, "--validation", shops, "--report", "-").lines().getFirst();
    assertThat(report)
        .contains(
            "\"trainer\":\"reptile\"", "\"rounds\":400", "\"hiddenUnits\":[16]", "\"tasks\":6");
    assertThat(rmse(report, "adapted")).isLessThan(rmse(report, "start") / 5);

    Path later = Files.writeString(folder.resolve("later.csv"), "y,x\n550,10\n");
    String result =
        adapt("x,y\n4,490\n15,600\n", "--validation", later, "--report", "-").lines().getFirst();
    assertThat(result).startsWith("{\"rows\":2,\"innerSteps\":10,\"innerRate\":0.05,");
    assertThat(rmse(result, "adapted")).isLessThan(rmse(result, "start") / 5);
    assertThat(Double.parseDouble(Run.of("score", adapted, later).lines().get(1)))
        .isCloseTo(550, within(20.0));
    Run.of("score", adapted, later, "--output", "label").assertFailed(2, "no --output label");
  }

  @Test
  void aTargetOfZeroAndOneGivesProbabilities() throws IOException {
    train(shops((shop, x) -> (x < 10) == (shop % 2 == 0) ? 1 : 0)).lines();
    adapt("x,y\n2,1\n17,0\n").lines();
    List<String> chances = Run.withInput("x\n1\n18\n", "score", adapted, "-").lines();
    assertThat(chances.getFirst()).isEqualTo("prediction");
    assertThat(Double.parseDouble(chances.get(1))).isGreaterThan(0.8);
    assertThat(Double.parseDouble(chances.get(2))).isLessThan(0.2);
    adapt("x,y\n2,5\n").assertFailed(1, "data row 1", "none of the classes");
  }

  @Test
  void refusesWrongCallsAndBadRows() throws IOException {
    Path shops = shops((shop, x) -> shop + x);
    train(shops, "--loss", "poisson").assertFailed(2, "squared, logistic or softmax");
    train(shops, "--inner-rate", 50).assertFailed(1, "inner rate");
    train(shops, "--validation", shops, "--batch-rows", 20)
        .assertFailed(1, "no task has more than the 20 rows");
    assertThat(start).doesNotExist();
    train(shops).lines();
    adapt("x,y\n1,2\n", "--inner-steps", 0).assertFailed(2, "steps must be at least 1");
    adapt("x,y\nNA,2\n").assertFailed(1, "'x' is missing");
    adapt("z,y\n1,2\n").assertFailed(1, "none of the model's columns");
    Run.of("adapt", start, shops, "--target", "y", "-o", start).assertFailed(2, "would replace");
    Run.of("adapt", shops, shops, "--target", "y", "-o", adapted)
        .assertFailed(1, "not a saved Cordwood learner");
    assertThat(adapted).doesNotExist();
  }

  private Path shops(IntBinaryOperator target) throws IOException {
    StringBuilder rows = new StringBuilder("shop,x,y\n");
    for (int row = 0; row < 120; row++) {
      rows.append(
          "shop %d,%d,%d\n".formatted(row % 6, row / 6, target.applyAsInt(row % 6, row / 6)));
    }
    return Files.writeString(folder.resolve("shops.csv"), rows);
  }

  private Run train(Path rows, Object... more) {
    Stream<Object> call =
        Stream.of(
            "train",
            rows,
            "--target=y",
            "--learner=reptile",
            "--task=shop",
            "--rounds=400",
            "--hidden-units=16",
            "-q",
            "-o",
            start);
    return Run.of(Stream.concat(call, Stream.of(more)).toArray());
  }

  private Run adapt(String rows, Object... more) {
    return Run.withInput(
        rows,
        Stream.concat(
                Stream.of("adapt", start, "-", "--target=y", "-q", "-o", adapted), Stream.of(more))
            .toArray());
  }

  private static double rmse(String report, String part) {
    return Pattern.compile("\"validation\":.*\"" + part + "\":\\{\"rmse\":([^,]+)")
        .matcher(report)
        .results()
        .mapToDouble(found -> Double.parseDouble(found.group(1)))
        .findFirst()
        .orElseThrow();
  }
}
