package dev.cordwood.cli.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SoupCommandTest {
  @TempDir static Path folder;
  private static Path north;
  private static Path south;
  private static Path base;
  private static Path soup;

  @BeforeAll
  static void train() throws IOException {
    north = table("north.csv", "x,y\n", "1,1\n2,2\n3,6\n");
    south = table("south.csv", "x,y\n", "1,9\n2,3\n3,2\n");
    base = made("base.cord", "train", north, "--target=y", "--rounds=5", "-q");
    soup = folder.resolve("soup");
  }

  @Test
  void refitsMakeASoupOfTheSameSize() {
    Path one = made("one.cord", "refit", base, north, "--target=y");
    Path two = made("two.cord", "refit", base, south, "--target=y", "--learning-rate=0.5");
    assertThat(Run.of("soup", one, two, "--model-weights=3,1", "-o", soup).err())
        .contains("one structure", "5 trees");
    double[] expected = scores(one, north);
    double[] others = scores(two, north);
    Arrays.setAll(expected, row -> (3 * expected[row] + others[row]) / 4);
    assertThat(scores(soup, north)).containsExactly(expected, within(1e-5));
    assertThat(Run.of("soup", two, one, "--greedy", north, "--target=y", "-o", soup).err())
        .contains("left out " + two, "took " + one, "rmse");
    assertThat(scores(soup, north)).isEqualTo(scores(one, north));
  }

  @Test
  void unrelatedForestsAreConcatenatedWithAWarning() {
    Path other =
        made("other.cord", "train", south, "--target=y", "--rounds=4", "--max-depth=1", "-q");
    assertThat(Run.of("soup", base, other, "-o", soup).err())
        .contains("concatenated", "has 9", "refit")
        .doesNotContain("absent");
  }

  @Test
  void forestsThatReadAbsentEntriesDifferentlyAreWarnedOf() throws IOException {
    Path rows = table("rows.svm", "", "1 0:1\n2 0:2\n6 0:3\n");
    Path sparse = made("sparse.cord", "train", rows, "--target=label", "--rounds=2", "-q");
    assertThat(Run.of("soup", base, sparse, "-o", soup).err())
        .contains("absent entry of sparse input as missing, and " + sparse + " as 0");
  }

  @Test
  void streamsThatMetTheirLabelsInAnotherOrderAgree() throws IOException {
    Path first = table("first.csv", "x,kind,y\n", "1,a,no\n2,b,yes\n3,a,yes\n");
    Path second = table("second.csv", "x,kind,y\n", "5,b,yes\n1,c,no\n2,a,no\n");
    Path[] runs = {folder.resolve("first.run"), folder.resolve("second.run")};
    output("stream", first, "--target=y", "--learner=linear", "--checkpoint", runs[0]);
    output("stream", second, "--target=y", "--learner=linear", "--checkpoint", runs[1]);
    double[] one = scores(runs[0], second);
    double[] two = scores(runs[1], second);
    double[] expected = new double[one.length];
    Arrays.setAll(expected, row -> 1 / (1 + Math.sqrt((1 / one[row] - 1) * (1 / two[row] - 1))));
    assertThat(scores(made("a.learner", "soup", runs[0], runs[1]), second))
        .containsExactly(expected, within(1e-5));
    assertThat(scores(made("b.learner", "soup", runs[1], runs[0]), second))
        .containsExactly(expected, within(1e-5));
    Run.of("soup", base, runs[0], "-o", soup).assertFailed(1, "first.run");
    Run.of("soup", runs[0], base, "-o", soup).assertFailed(1, "base.cord");
  }

  @Test
  void adaptedNetworksMakeANetworkBetweenThem() throws IOException {
    Path tasks = table("tasks.csv", "x,y,task\n", "1,1,a\n2,2,a\n1,9,b\n3,2,b\n");
    Path start =
        made(
            "start.net",
            "train",
            tasks,
            "--target=y",
            "--learner=reptile",
            "--task=task",
            "--rounds=20");
    Path one = made("one.net", "adapt", start, north, "--target=y");
    Path two = made("two.net", "adapt", start, south, "--target=y");
    assertThat(scores(made("soup.net", "soup", one, two), north)[0])
        .isStrictlyBetween(scores(one, north)[0], scores(two, north)[0]);
  }

  @Test
  void wrongCallsAreRefusedBeforeAnyWork() {
    Run.of("soup", base, base, "--model-weights=1", "-o", soup).assertFailed(2, "2 models");
    Run.of("soup", base, "--greedy", north, "-o", soup).assertFailed(2, "--target");
    Run.of("soup", base, "--target=y", "-o", soup).assertFailed(2, "it is for --greedy");
    Run.of("soup", base, "-o", base).assertFailed(2, "replace the input");
    Run.of("refit", base, north, "--target=y", "--l2=-1", "-o", soup).assertFailed(2, "L2");
    Run.of("refit", base, north, "--target=y", "--loss=poisson", "-o", soup)
        .assertFailed(1, "cannot refit");
  }

  private static Path table(String name, String header, String rows) throws IOException {
    return Files.writeString(folder.resolve(name), header + rows.repeat(40));
  }

  private static Path made(String name, Object... call) {
    Object[] all = Arrays.copyOf(call, call.length + 1);
    all[call.length] = "-o=" + folder.resolve(name);
    output(all);
    return folder.resolve(name);
  }

  private static String output(Object... call) {
    Run run = Run.of(call);
    assertThat(run.exitCode()).as(run.err()).isZero();
    return run.out();
  }

  private static double[] scores(Path model, Path rows) {
    return output("score", model, rows)
        .lines()
        .skip(1)
        .limit(3)
        .mapToDouble(Double::parseDouble)
        .toArray();
  }
}
