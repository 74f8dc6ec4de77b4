package dev.cordwood.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.table.TableWriter;
import dev.cordwood.testkit.Programs;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// Every command reads the same table from one CSV file, from a partitioned folder and from JSON.
class DataSetsTest {
  private static final int ROWS = 120;
  private static final String CHURN = "../examples/churn.json";

  @TempDir static Path shared;

  @BeforeAll
  static void writeTables() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    StringBuilder csv = new StringBuilder("x,y,note,zone\n");
    StringBuilder json = new StringBuilder();
    for (int zone = 0; zone < 3; zone++) {
      StringBuilder part = new StringBuilder("x,y,note\n");
      for (int row = 0; row < ROWS / 3; row++) {
        int x = random.nextInt(100);
        int y = x + 30 * zone > 80 ? 1 : 0;
        String note = y == 1 ? "very good" : "rather poor";
        csv.append("%d,%d,%s,%d\n".formatted(x, y, note, zone));
        part.append("%d,%d,%s\n".formatted(x, y, note));
        json.append(
            "{\"x\":%d,\"y\":%d,\"note\":\"%s\",\"zone\":%d}\n".formatted(x, y, note, zone));
      }
      Path folder = Files.createDirectories(shared.resolve("parts/zone=" + zone));
      Files.writeString(folder.resolve("part-0.csv"), part);
    }
    Files.writeString(shared.resolve("rows.csv"), csv);
    Files.writeString(shared.resolve("rows.jsonl"), json);
  }

  /// What some calls print. `DATA` stands for the table, and `OUT` starts a name in a new folder.
  private static String outputOf(String calls, String data) throws IOException {
    Path out = Files.createTempDirectory(shared, "out");
    String input = data.equals("-") ? Files.readString(shared.resolve("rows.jsonl")) : "";
    String table = data.equals("-") ? data : shared + "/" + data;
    StringBuilder printed = new StringBuilder();
    for (String call : calls.split("; ", -1)) {
      Run run =
          Run.withInput(
              input,
              List.of(call.split(" ", -1)).stream()
                  .map(word -> word.replace("DATA", table).replace("OUT", out.toString()))
                  .toArray());
      assertThat(run.exitCode()).as("%s on %s: %s", call, data, run.err()).isZero();
      printed.setLength(0);
      printed.append(run.out());
    }
    return printed.toString();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "train DATA --target y --ignore note --rounds 3 -o OUT/m; score OUT/m DATA --keep zone",
        "train DATA --target y --rounds 3 -o OUT/m; evaluate OUT/m DATA --target y",
        "train DATA --target y --ignore note --learner fourier-svm -o OUT/m; score OUT/m DATA",
        "stream DATA --target y --learner hoeffding -o OUT/m; score OUT/m DATA",
        "sort DATA --by x,zone",
        "cluster DATA --method fuzzy-art --ignore note",
        "outliers train DATA --ignore note -o OUT/m; outliers score OUT/m DATA --ignore note",
        "federate survey DATA --target y --ignore note -o OUT/u; federate start OUT/u -o OUT/s; "
            + "federate learn OUT/s DATA --target y -o OUT/m; federate predict OUT/m DATA",
        "incremental create OUT/p DATA --target y; incremental insert OUT/p DATA --update; "
            + "incremental predict OUT/p DATA",
        "terms DATA --text note --target y"
      })
  void everyFormGivesTheSameResult(String calls) throws IOException {
    String expected = outputOf(calls, "rows.csv");
    assertThat(expected.lines()).hasSizeGreaterThan(3);
    for (String data : List.of("parts", "parts/*/*.csv", "rows.jsonl", "-")) {
      assertThat(outputOf(calls, data)).as(data).isEqualTo(expected);
    }
  }

  @Test
  void anOutputMustNotBecomeAPart(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("p.csv"), "a\n2\n1\n");
    Run.of("sort", folder, "--by", "a", "-o", folder.resolve("sorted.csv"))
        .assertFailed(2, "would be a part of the input");
    Run.of("train", folder, "--target", "a", "-o", folder.resolve("m.cord"))
        .assertFailed(2, "would be a part of the input");
    for (int run = 0; run < 2; run++) {
      Run.of("sort", folder, "--by", "a", "-o", folder.resolve("_sorted.csv")).lines();
      assertThat(folder.resolve("_sorted.csv")).hasContent("a\n1\n2");
    }
  }

  @Test
  void aJsonArrayMayHoldTheFeaturesAndAKeptNumberStaysOne() {
    String records =
        """
        {"id":7,"who":{"name":"8","vip":true},"tags":["a"],"v":[57,100.76,1,23.8]}
        {"id":null,"tags":["a","b","c","d"],"v":[25,73.48,1,0]}
        """;
    List<String> scores = Run.of("score", CHURN, "../examples/customers.csv").lines();
    assertThat(
            Run.withInput(
                    records,
                    "score",
                    CHURN,
                    "-",
                    "--by-position",
                    "--ignore=tags",
                    "--keep=id,who",
                    "--format=jsonl")
                .lines())
        .containsExactly(
            "{\"id\":7,\"who.name\":\"8\",\"who.vip\":true,\"prediction\":" + scores.get(1) + "}",
            "{\"id\":null,\"who.name\":null,\"who.vip\":null,\"prediction\":"
                + scores.get(2)
                + "}");
  }

  @Test
  void aKeptIntegerMayBeSpelledOtherwiseInALaterPart(@TempDir Path folder) throws IOException {
    Path parts = Files.createDirectory(folder.resolve("parts"));
    try (OutputStream out = Files.newOutputStream(parts.resolve("p0"))) {
      TableWriter writer =
          TableWriter.parquet(out, List.of("id"), Set.of(0), List.of("a", "b", "c", "d"));
      writer.write(writer.encode(1, (row, column) -> "5", new float[4]));
      writer.finish();
    }
    Files.writeString(parts.resolve("p1"), "id,a,b,c,d\n6.0,0,0,0,0\n");
    Path scores = folder.resolve("scores.parquet");
    Run.of("score", CHURN, parts, "--by-position", "--keep=id", "-o", scores).lines();
    assertThat(Run.of("sort", scores, "--by=id").out()).contains("\n5,", "\n6,");
    Files.writeString(parts.resolve("p2"), "id,a,b,c,d\nx7,0,0,0,0\n");
    Run.of("score", CHURN, parts, "--by-position", "--keep=id", "-o", scores)
        .assertFailed(1, "'id' is one of integers", "'x7'");
    assertThat(Run.of("score", CHURN, parts, "--by-position", "--keep=id").out()).contains("x7,");
  }

  @Test
  void aGlobThatTheShellHasExpandedIsExplained() {
    Run.of("sort", shared.resolve("rows.csv"), shared.resolve("rows.jsonl"), "--by", "x")
        .assertFailed(2, "folder, or a glob in quotes");
  }

  @Test
  void datesAndMoneyAreNumbersToTreesAndOnRequestToOthers(@TempDir Path folder) throws IOException {
    Path table = folder.resolve("t.csv");
    Files.writeString(
        table,
        IntStream.range(0, 400)
            .mapToObj(
                row ->
                    "%s,\"$%d,000\",%d\n"
                        .formatted(
                            LocalDate.of(2024, 1, 1).plusDays(row / 4), row / 4 + 1, row / 4))
            .collect(Collectors.joining("", "day,price,y\n", "")));
    Path model = folder.resolve("m.cord");
    Run.of("cluster", table, "--method", "fuzzy-art").assertFailed(1, "holds dates", "--numeric 1");

    Run training = Run.of("train", table, "--target", "y", "--numeric", "day", "-o", model);
    assertThat(training.err()).contains("'day' for dates", "'price' for amounts");
    Run later =
        Run.withInput("{\"day\":\"2024-06-01\",\"price\":\"$150,000\"}", "score", model, "-");
    assertThat(later.err()).isEmpty();
    assertThat(Double.parseDouble(later.out().lines().toList().getLast()))
        .isCloseTo(97, within(3.0));
  }

  @Test
  void aWideTableScoresInASmallHeapOnManyProcessors(@TempDir Path folder) throws IOException {
    int width = 25_000;
    int rows = 600;
    Path training = folder.resolve("train.svm");
    Files.writeString(training, "0 0:0\n1 %d:1\n".formatted(width - 1).repeat(20));
    Path model = folder.resolve("m.cord");
    assertThat(
            Run.of("train", training, "--target", "label", "--rounds", 2, "-o", model).exitCode())
        .isZero();
    Path table = folder.resolve("wide.csv");
    try (Writer out = Files.newBufferedWriter(table)) {
      out.write(line(width, column -> "f" + column));
      String zeros = "0,".repeat(width - 1);
      for (int row = 0; row < rows; row++) {
        out.write(zeros + row % 2 + "\n");
      }
    }
    String labels =
        Programs.outputOf(
            ProcessTest.commandWith(
                List.of("-Xmx128m", "-XX:+UseSerialGC", "-XX:ActiveProcessorCount=64"),
                "score",
                model,
                table,
                "--output=label"));
    assertThat(labels).endsWith("label\n" + "0\n1\n".repeat(rows / 2));
  }

  private static String line(int width, IntFunction<String> cell) {
    return IntStream.range(0, width).mapToObj(cell).collect(Collectors.joining(",", "", "\n"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cluster DATA --method fuzzy-art --ignore note",
        "stream DATA --target y --ignore note --learner hoeffding -o OUT/m; score OUT/m DATA"
      })
  void theNameOfAJsonObjectLeavesOutAllInsideIt(String call) throws IOException {
    String rows = Files.readString(shared.resolve("rows.jsonl"));
    Files.writeString(
        shared.resolve("nested.jsonl"),
        rows.replaceAll("(\"[a-z]+ [a-z]+\")", "{\"a\":$1,\"b\":[$1]}"));
    assertThat(outputOf(call, "nested.jsonl")).isEqualTo(outputOf(call, "rows.jsonl"));
  }
}
