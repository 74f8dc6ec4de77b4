package dev.cordwood.cli.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.cli.ProcessTest;
import dev.cordwood.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StreamCommandTest {
  @TempDir Path folder;

  /// The class that sorts last comes first, and the other only after the rows that are surveyed.
  private static String rows(int from, int to) {
    StringBuilder text = new StringBuilder("load,site,state\n");
    for (int i = from; i < to; i++) {
      SplittableRandom random = new SplittableRandom(i).split();
      double load = Math.round(random.nextDouble(i < 250 ? 0.5 : 1) * 1000) / 1000.0;
      String site = i < 250 ? "north" : List.of("north", "south", "west").get(random.nextInt(3));
      text.append(
          load
              + ","
              + site
              + ","
              + ((load > 0.6 || site.equals("west")) != (i >= 4000) ? "fault" : "ok")
              + "\n");
    }
    return text.toString();
  }

  @ParameterizedTest
  @ValueSource(strings = {"hoeffding", "arf", "sgbt"})
  void learnsFromAPipeAndLeavesASnapshotThatScoreTakes(String learner) throws IOException {
    Path model = folder.resolve("model.cord");
    Run run =
        Run.withInput(
            rows(0, 4000),
            "stream",
            "-",
            "--target",
            "state",
            "--learner",
            learner,
            "--json",
            "-o",
            model);
    assertThat(run.err())
        .containsPattern("^cordwood: standard input, line 25\\d has a new class, 'fault'\n$");
    assertThat(number(run.out(), "accuracy")).isGreaterThan(0.9);
    assertThat(number(run.out(), "rows")).isEqualTo(4000);

    Path fresh = write("fresh.csv", "site,load\nnorth,0.1\nnorth,0.95\nwest,0.1\n");
    assertThat(Run.of("score", model, fresh, "--output", "label").lines())
        .containsExactly("label", "ok", "fault", "fault");
    assertThat(Double.parseDouble(Run.of("score", model, fresh).lines().get(1))).isGreaterThan(0.8);
  }

  @Test
  void ofTwoClassesTheOneThatSortsLastIsPositiveWhicheverCameFirst() throws IOException {
    for (String learner : List.of("hoeffding", "sgbt")) {
      for (String common : List.of("able", "zero")) {
        Path model = folder.resolve("model.cord");
        assertThat(
                Run.withInput(
                        rows(0, 2000).replace("ok", common),
                        "stream",
                        "-",
                        "--target",
                        "state",
                        "--learner",
                        learner,
                        "-o",
                        model)
                    .exitCode())
            .isZero();
        double score =
            Double.parseDouble(
                Run.withInput("load,site\n0.1,north\n", "score", model, "-").lines().get(1));
        assertThat(score).isCloseTo(common.equals("zero") ? 1 : 0, within(0.2));
      }
    }
  }

  @Test
  void badRowsAreReportedAndChangeNothing() throws IOException {
    List<String> lines = new ArrayList<>(rows(0, 1000).lines().toList());
    lines.addAll(500, List.of("heavy,moon,odd", "0.5,moon", "0.5,moon,", "inf,moon,odd", ",,"));
    lines.add(5, "0.5,moon,odd,extra");
    Run dirty =
        Run.of(
            "stream",
            write("dirty.csv", String.join("\n", lines)),
            "--target",
            "state",
            "--trees",
            5,
            "-o",
            folder.resolve("dirty.cord"),
            "--json");
    Run clean =
        Run.of(
            "stream",
            write("clean.csv", rows(0, 1000)),
            "--target",
            "state",
            "--trees",
            5,
            "-o",
            folder.resolve("clean.cord"),
            "--json");
    assertThat(dirty.exitCode()).isZero();
    assertThat(dirty.err())
        .contains(
            "line 6 has 4 cells",
            "line 502, column 1 ('load'): 'heavy' is not a number",
            "line 503 has 2 cells",
            "line 504: the target is missing",
            "line 505: feature 'load' is Infinity");
    assertThat(dirty.out()).isEqualTo(clean.out().replace("\"skipped\":0", "\"skipped\":5"));
    assertThat(folder.resolve("dirty.cord")).hasSameBinaryContentAs(folder.resolve("clean.cord"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"arf", "linear"})
  void resumesOnTheSameInputOrOnNewInput(String learner) throws IOException {
    Function<String, Run> go =
        input ->
            Run.withInput(
                input,
                "stream",
                "-",
                "--target",
                "state",
                "--learner",
                learner,
                "--json",
                "--checkpoint",
                folder.resolve("run"));
    String unbroken = go.apply(rows(0, 5000)).out();
    Files.delete(folder.resolve("run"));
    assertThat(go.apply(rows(0, 300)).exitCode()).isZero();
    assertThat(go.apply(rows(0, 4100)).err()).contains("resuming after row 300 of the same input");

    byte[] saved = Files.readAllBytes(folder.resolve("run"));
    assertThat(go.apply(rows(0, 4000)).err()).contains("ends before row 4100");
    assertThat(go.apply(rows(0, 5000).replace("0.777,", "0.778,")).err())
        .contains("but then differ");
    assertThat(folder.resolve("run")).hasBinaryContent(saved);

    Run rest = go.apply(rows(4100, 5000));
    assertThat(rest.err()).contains("going on from 4100 rows with new input");
    assertThat(rest.out()).isEqualTo(unbroken).containsPattern("\"driftRows\":\\[(\\d+,)*40\\d\\d");
  }

  @Test
  void aCheckpointOfOtherOptionsIsRefused() throws IOException {
    Path data = write("rows.csv", rows(0, 100));
    Path run = folder.resolve("run");
    assertThat(
            Run.of("stream", data, "--target", "state", "--trees", 3, "--checkpoint", run).lines())
        .isNotEmpty();
    Run.of("stream", data, "--target", "state", "--trees", 4, "--checkpoint", run)
        .assertFailed(1, "steps setting is 3, not 4");
    Run.of("stream", data, "--target", "site", "--trees", 3, "--checkpoint", run)
        .assertFailed(1, "--target state");
    Run.of("stream", data, "--target", "state", "--checkpoint", write("other", "text"))
        .assertFailed(1, "not a saved Cordwood learner");
  }

  @Test
  void predictsValuesAndDrawsTheRun() throws IOException {
    Path chart = folder.resolve("run.svg");
    Run run =
        Run.of(
            "stream",
            write("rows.csv", rows(250, 3000)),
            "--target",
            "load",
            "--learner",
            "linear",
            "--schedule",
            "linear,0.05,0.01,1000",
            "--metric",
            "pinball@0.5",
            "--window",
            500,
            "--every",
            1000,
            "--chart",
            chart);
    assertThat(run.out())
        .contains("target    values", "pinball@0.5", "in the last 500")
        .containsPattern("rmse      0\\.[12]\\d* overall");
    assertThat(run.err()).contains("row 1000: pinball@0.5", "row 2000: pinball@0.5");
    assertThat(chart).content().contains("pinball@0.5 by row", "last 500", "<polyline");
  }

  @Test
  void fewWholeNumbersAreClassesUnlessTheLossSaysOtherwise() throws IOException {
    Path data = write("rows.csv", rows(250, 700).replace("fault", "10").replace("ok", "9.0"));
    assertThat(Run.of("stream", data, "--target", "state", "--trees", 5, "--json").out())
        .contains("\"classes\":[\"9\",\"10\"]", "accuracy");
    assertThat(
            Run.of("stream", data, "--target", "state", "--trees", 5, "--json", "--loss", "squared")
                .out())
        .contains("rmse");
    assertThat(Run.of("stream", data, "--target", "state", "--trees", 5, "--classes", "9,11").err())
        .contains("the target '10' is none of the classes '9, 11'", "only be counted");
  }

  @Test
  void readsLibsvmFromAFile() throws IOException {
    String lines =
        IntStream.range(0, 400)
            .mapToObj(i -> i == 9 ? "1 x:1" : i % 2 + " " + (i % 2 + 3) + ":1 0:" + i)
            .collect(Collectors.joining("\n"));
    Run run = Run.of("stream", write("rows.svm", lines), "--target", "label", "--json");
    assertThat(run.err()).contains("line 10: 'x:1' is not index:value");
    assertThat(number(run.out(), "rows")).isEqualTo(399);
    Run.withInput(lines, "stream", "-", "--target", "label").assertFailed(1, "save it as a file");
  }

  @Test
  void wrongCallsAndHopelessInputAreNamed() throws IOException {
    Path data = write("rows.csv", rows(250, 400));
    Run.of("stream", data, "--target", "state", "--learner", "oak")
        .assertFailed(2, "or fuzzy-artmap, not 'oak'");
    Run.of("stream", data, "--target", "state", "--learner", "hoeffding", "--trees", 3)
        .assertFailed(2, "--trees does not apply");
    Run.of("stream", data, "--target", "state", "--learner", "arf", "--trees", 0)
        .assertFailed(2, "number of trees");
    Run.of("stream", data, "--target", "state", "--learner", "arf", "--subspace", 9)
        .assertFailed(2, "from 1 to 2");
    Run.of("stream", data, "--target", "state", "--learner", "linear", "-o", "x.cord")
        .assertFailed(2, "has none");
    Run.of("stream", data, "--target", "state", "--schedule", "cosine")
        .assertFailed(2, "two rates");
    Run.of("stream", data, "--target", "state", "--checkpoint", data)
        .assertFailed(2, "replace the input");
    Run.of("stream", data, "--target", "site", "--metric", "auc").assertFailed(2, "does not suit");
    Run.of("stream", data, "--target", "load", "--learner", "arf", "--loss", "softmax")
        .assertFailed(1, "fractions");
    Run.of("stream", data, "--target", "state", "--loss", "squared")
        .assertFailed(1, "holds classes");
    Run.of("stream", data, "--target", "state", "--max-memory", 4).assertFailed(2, "such as 500k");
    Run.of("stream", data, "--target", "stat").assertFailed(1, "no column 'stat'");
    Run.withInput("a,b\n", "stream", "-", "--target", "b").assertFailed(1, "no rows");
  }

  @Test
  @Timeout(120)
  void learnsRowsAsTheyArriveAndKeepsThemWhenStoppedWhileThePipeIsSilent()
      throws IOException, InterruptedException {
    Path model = folder.resolve("model.cord");
    Process process =
        ProcessTest.launch(
            "stream",
            "-",
            "--target",
            "state",
            "--learner",
            "hoeffding",
            "--every",
            301,
            "--json",
            "-o",
            model);
    try {
      process.getOutputStream().write((rows(250, 551) + "0.12").getBytes(UTF_8));
      process.getOutputStream().flush();
      assertThat(process.errorReader().readLine()).contains("row 301: accuracy");
      process.toHandle().destroy();
      assertThat(number(process.inputReader().readLine(), "rows")).isEqualTo(301);
      assertThat(process.waitFor()).isEqualTo(143);
      assertThat(Run.of("inspect", model, "--provenance").out()).contains("\"rows\":301");
    } finally {
      process.destroyForcibly();
    }
  }

  private static double number(String json, String name) {
    Matcher found = Pattern.compile("\"" + name + "\":([-+.\\deE]+)").matcher(json);
    assertThat(found.find()).as(json).isTrue();
    return Double.parseDouble(found.group(1));
  }

  private Path write(String name, String content) throws IOException {
    return Files.writeString(folder.resolve(name), content);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 150, 700, 1990})
  void aStrayQuoteSpoilsOnlyItsOwnLine(int line) {
    List<String> lines = new ArrayList<>(rows(0, 2000).lines().toList());
    lines.set(1995, "0.1,\"far\nnorth\",ok");
    String clean = streamByTree(String.join("\n", lines)).out();
    lines.addAll(line, List.of("0.5,\"north,ok", "0.5,\"north\"ern,ok", "0.5,\"nor"));
    Run dirty = streamByTree(String.join("\n", lines));
    assertThat(dirty.err())
        .contains("line " + (line + 1) + " has a quote", "line " + (line + 3) + " has a quote");
    assertThat(dirty.out()).isEqualTo(clean.replace("\"skipped\":0", "\"skipped\":3"));
  }

  @Test
  void aFractionAmongTheFirstClassesIsABadRow() {
    Run run = streamByTree("load,state\n1,0\n2,1\n3,0.5\n4,1\n");
    assertThat(run.err()).contains("line 4: the target '0.5' is none of the classes");
    assertThat(number(run.out(), "rows")).isEqualTo(3);
  }

  @Test
  void tinyWeightsAndFloodsOfClassesOrBadRowsAreSaidOnce() {
    assertThat(
            streamByTree("load,w,state\n" + "1,0.001,a\n2,0.003,b\n".repeat(300), "--weight", "w")
                .err())
        .hasLineCount(1)
        .contains("the first weights average 0.00199");
    String start = "load,site,state\n" + "1,,a\n2,,b\n".repeat(100);
    String classes =
        IntStream.range(0, 50).mapToObj(i -> "1,,c" + i + "\n").collect(Collectors.joining());
    assertThat(streamByTree(start + classes).err()).hasLineCount(11);
    assertThat(streamByTree(start + "1,north,a\n".repeat(200)).err())
        .hasLineCount(101)
        .contains("--categorical");
  }

  private static Run streamByTree(String rows, String... options) {
    return Run.withInput(
        rows,
        Stream.concat(
                Stream.of("stream", "-", "--target", "state", "--learner", "hoeffding", "--json"),
                Stream.of(options))
            .toArray());
  }
}
