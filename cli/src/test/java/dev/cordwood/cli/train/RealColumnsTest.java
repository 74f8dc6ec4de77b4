package dev.cordwood.cli.train;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.cli.Run;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Row;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.ValueFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Tables as people keep them: with dates, money, ids, named classes and gaps.
class RealColumnsTest {
  private static final Path FILES = Path.of("src/test/resources/dev/cordwood/cli/train");

  @TempDir Path folder;

  @Test
  void theDayAfterTheLastIsScoredAsTheLast() {
    assertThat(train(FILES.resolve("dates.csv")).err()).contains("'day' for dates", "regression");
    assertThat(numbers(Run.of("score", model(), FILES.resolve("dates_next.csv"))))
        .containsExactly(new double[] {99, 99}, within(1.0));
  }

  @Test
  void aParquetTimestampIsOrderedToo() {
    assertThat(train(FILES.resolve("stamp.parquet")).err()).contains("'when' for dates");
    try (Forest forest = Forest.load(model())) {
      assertThat(forest.valueFormat(0)).contains(ValueFormat.DATE);
      assertThat(forest.categories(0)).isEmpty();
    }
    String firstRow = "when,x\n2024-01-01T01:00+01:00,0.43599490214200376\n";
    assertThat(numbers(Run.withInput(firstRow, "score", model(), "-")))
        .containsExactly(numbers(Run.of("score", model(), FILES.resolve("stamp.parquet")))[0]);
  }

  @Test
  void everySpellingUnitAndZoneOfADateIsOneValue() {
    train(FILES.resolve("dates.csv"));
    String spellings =
        "day\n2024-02-20\n20 Feb 2024\n20/02/2024\n2024-02-19T19:00:00-05:00\n1708387200\n";
    double[] scores = numbers(Run.withInput(spellings, "score", model(), "-"));
    assertThat(scores[0]).isCloseTo(50, within(1.0));
    assertThat(scores).hasSize(5).containsOnly(scores[0]);
    assertThat(Run.withInput("day\n20240220\n", "score", model(), "-").err())
        .contains("plain numbers for dates");
    Run millis = Run.withInput("{\"day\":1708387200000}", "score", model(), "-");
    assertThat(millis.err()).contains("milliseconds");
    assertThat(Double.parseDouble(millis.out().lines().toList().getLast())).isEqualTo(scores[0]);
    try (Forest forest = Forest.load(model());
        Scorer scorer = Scorer.builder(forest).build()) {
      Row row = forest.newRow();
      assertThat(scorer.predictOne(row.set("day", "Feb 20, 2024"))).isEqualTo((float) scores[0]);
      assertThat(scorer.predictOne(row.set("day", 1708387200000L))).isEqualTo((float) scores[0]);
    }
    Run.withInput("day\n$5\n", "score", model(), "-").assertFailed(1, "line 2", "is not a date");
  }

  @Test
  void aLateDateSettlesTheOrderAndTheModelKeepsIt() throws IOException {
    train(days("dd/MM/yyyy", 60));
    assertThat(numbers(Run.withInput("day\n01/02/2024\n02/01/2024\n", "score", model(), "-")))
        .containsExactly(new double[] {31, 1}, within(0.5));
    // The table's own proof, and the user's word, come first.
    assertThat(numbers(Run.withInput("day\n01/02/2024\n01/31/2024\n", "score", model(), "-")))
        .containsExactly(new double[] {1, 30}, within(0.5));
    assertThat(
            numbers(
                Run.withInput("day\n01/02/2024\n", "score", model(), "-", "--date-order", "mdy")))
        .containsExactly(new double[] {1}, within(0.5));
  }

  @Test
  void datesWhoseOrderNothingShowsStayCategoriesUntilItIsGiven() throws IOException {
    Path table = days("dd/MM/yyyy", 12);
    assertThat(train(table).err())
        .containsOnlyOnce("warning")
        .contains("categories", "--date-order dmy");
    assertThat(train(table, "--date-order", "dmy").err())
        .contains("for dates")
        .doesNotContain("warning");
  }

  @Test
  void oneWordAmongDatesIsNamed() throws IOException {
    Path table = days("yyyy-MM-dd", 20);
    Files.writeString(table, Files.readString(table) + "soon,1\n");
    assertThat(train(table).err()).containsOnlyOnce("warning").contains("categories", "'soon'");
  }

  @Test
  void moneyAndPercentagesAreNumbers() {
    train(FILES.resolve("money.csv"));
    String rows = "price,pct\n\"$700,001\",70%\n700001,0.7\n\"700,001 USD\",70 %\n";
    double[] scores = numbers(Run.withInput(rows, "score", model(), "-"));
    assertThat(scores[0]).isCloseTo(0.7, within(0.02));
    assertThat(scores).containsOnly(scores[0]);
  }

  @Test
  void aTargetOfMoneyIsARegression() throws IOException {
    Path table = table("x,y", 100, row -> row + ",$" + row);
    assertThat(train(table).err()).contains("regression");
  }

  @Test
  void aCheckpointOrModelThatTookDatesAsCategoriesGoesOnSo() throws IOException {
    Path dates = FILES.resolve("dates.csv");
    Path checkpoint = folder.resolve("run.cord");
    train(dates, "--categorical", "day", "--rounds", 3, "--checkpoint", checkpoint);
    Path first = Files.copy(model(), folder.resolve("first.cord"));
    assertThat(train(dates, "--rounds", 6, "--checkpoint", checkpoint).err())
        .contains("resuming after round 3")
        .doesNotContain("--numeric");
    assertThat(categoriesOfFirstFeature()).hasSize(100);
    train(dates, "--rounds", 2, "--on-top-of", first);
    assertThat(categoriesOfFirstFeature()).hasSize(100);
  }

  @Test
  void aModelOnTopOfOneWithDatesKeepsTheirOrder() throws IOException {
    Path table = days("dd/MM/yyyy", 60);
    train(table, "--rounds", 50);
    Path first = Files.copy(model(), folder.resolve("first.cord"));
    train(table, "--rounds", 50, "--on-top-of", first);
    assertThat(numbers(Run.withInput("day\n01/02/2024\n", "score", model(), "-")))
        .containsExactly(new double[] {31}, within(0.5));
  }

  @Test
  void thePositiveClassIsNamedAndCanBeChosen() throws IOException {
    Path table = FILES.resolve("posclass.csv");
    assertThat(train(table).err()).contains("probability of 'ok'", "--positive fraud");
    double[] ok = numbers(Run.of("score", model(), table));
    List<String> labels = Run.of("score", model(), table, "--output", "label").lines();
    assertThat(train(table, "--positive", "fraud").err()).contains("probability of 'fraud'");
    assertThat(numbers(Run.of("score", model(), table)))
        .containsExactly(Arrays.stream(ok).map(chance -> 1 - chance).toArray(), within(1e-4));
    assertThat(Run.of("score", model(), table, "--output", "label").lines()).isEqualTo(labels);
    run(table, "--positive", "bad").assertFailed(2, "'bad'", "'fraud' and 'ok'");
    run(FILES.resolve("dates.csv"), "--positive", "1").assertFailed(2, "two classes");
    run(Files.writeString(folder.resolve("empty.csv"), "x,y\n"), "--positive", "fraud")
        .assertFailed(1, "has no rows");
  }

  @Test
  void minusOneAndOneAreNotedAsLikelyClasses() {
    Path table = FILES.resolve("pm1.csv");
    assertThat(train(table).err()).contains("regression", "--loss logistic");
    assertThat(train(table, "--loss", "logistic").err()).contains("probability of '1'");
    assertThat(train(table, "--positive", "-1").err()).contains("probability of '-1'");
    assertThat(numbers(Run.withInput("x\n0.01\n0.99\n", "score", model(), "-")))
        .containsExactly(new double[] {1, 0}, within(0.01));
  }

  @Test
  void aMissingTargetNamesTheOptionThatSkipsIt() throws IOException {
    Path gap = FILES.resolve("gap.csv");
    run(gap).assertFailed(1, "the target is missing", "--skip-incomplete");
    assertThat(train(gap, "--skip-incomplete").err())
        .contains(
            "lack a target, weight or offset (1)",
            "on " + (Files.readAllLines(gap).size() - 2) + " rows");
  }

  @Test
  void evaluateSkipsTheRowsThatTrainDoes() throws IOException {
    Path gap = FILES.resolve("gap.csv");
    train(gap, "--skip-incomplete");
    Run.of("evaluate", model(), gap, "--target", "y")
        .assertFailed(1, "the target is missing", "--skip-incomplete");
    Path whole =
        Files.write(
            folder.resolve("whole.csv"),
            Files.readAllLines(gap).stream().filter(line -> !line.endsWith(",")).toList());
    Run skipping = Run.of("evaluate", model(), gap, "--target", "y", "--skip-incomplete");
    assertThat(skipping.err()).contains("lack a target, weight or offset (1)");
    assertThat(skipping.out().lines())
        .containsExactlyElementsOf(Run.of("evaluate", model(), whole, "--target", "y").lines());
  }

  @Test
  void theAdviceOnThePositiveClassCanBePasted() throws IOException {
    Path table = table("x,y", 50, row -> row + (row < 25 ? ",<=50K" : ",>50K"));
    assertThat(train(table).err()).contains("--positive '<=50K' changes that");
  }

  @Test
  void monthsByNameAreInOrderOfTime() throws IOException {
    DateTimeFormatter format = DateTimeFormatter.ofPattern("MMM yyyy", Locale.US);
    train(
        table(
            "month,y",
            480,
            row -> LocalDate.of(2023, 1, 1).plusMonths(row / 20).format(format) + "," + row / 20));
    assertThat(numbers(Run.withInput("month\n2023-11-01\nMarch 2025\n", "score", model(), "-")))
        .containsExactly(new double[] {10, 23}, within(0.1));
  }

  @Test
  void aMisspeltClassShows() throws IOException {
    Path table = table("x,y", 50, row -> row + "," + (row == 7 ? "Ok" : row < 25 ? "ok" : "fraud"));
    assertThat(train(table).err()).contains("3 classes, by the softmax loss: 'Ok', 'fraud', 'ok'");
    run(table, "--positive", "fraud").assertFailed(2, "two classes", "'Ok', 'fraud', 'ok'");
  }

  @Test
  void aClassIsWeighedAsTheTableSpellsIt() throws IOException {
    Path table = table("x,y", 60, row -> "0," + (row < 15 ? "True" : "False"));
    train(table, "--class-weight", "True=3");
    assertThat(numbers(Run.withInput("x\n0\n", "score", model(), "-")))
        .containsExactly(new double[] {0.5}, within(1e-6));
  }

  @Test
  void anUnknownClassIsNotSkipped() throws IOException {
    Path other = Files.writeString(folder.resolve("other.csv"), "x,y\n1,ok\n2,\n3,odd\n");
    Run run = run(FILES.resolve("posclass.csv"), "--skip-incomplete", "--validation", other, "-q");
    run.assertFailed(1, "other.csv, data row 3", "none of the classes");
  }

  @Test
  void idsAreWarnedOf() throws IOException {
    Path table =
        table(
            "orderId,name,price,shop_id,y",
            200,
            row -> "%d,n%d,%d,%d,%d".formatted(7 * row, row, 3 * row, row % 9, row % 2));
    assertThat(train(table).err().lines().filter(line -> line.contains("looks like an id")))
        .satisfiesExactly(
            line -> assertThat(line).contains("'orderId'", "--ignore 1"),
            line -> assertThat(line).contains("'name'", "--ignore 2"));
  }

  @Test
  void idsHaveManyNames() throws IOException {
    Path table =
        table(
            "userid,order_no,RowNumber,InvoiceNo,Unnamed: 0,paid,max_bid,y",
            50,
            row -> (row + ",").repeat(7) + row % 2);
    assertThat(train(table).err().lines().filter(line -> line.contains("looks like an id")))
        .hasSize(5)
        .noneMatch(line -> line.contains("'paid'") || line.contains("'max_bid'"));
  }

  @Test
  void aSplitWithoutAHoldoutIsPointedOut() throws IOException {
    Path table = days("yyyy-MM-dd", 9);
    assertThat(train(table, "--split-by-time", "day").err()).contains("no rows are held out");
    assertThat(train(table, "--split-by-time", "day", "--interval", 0.5).err())
        .doesNotContain("held out");
  }

  @Test
  void aGroupThatDividesTheRowsIsNoFeature() throws IOException {
    Path table = table("who,x,y", 400, row -> "p%d,%d,%d".formatted(row % 40, row % 7, row % 7));
    assertThat(train(table, "--split-by-group", "who", "--validation-share", 0.25).err())
        .contains("and 1 features", "validation");
    run(table, "--split-by-group", "who", "--split", "random").assertFailed(2, "only one of");
  }

  @Test
  void theLatestDaysAreHeldOut() throws IOException {
    train(days("dd/MM/yyyy", 60), "--split-by-time", "day", "--validation-share", 0.5);
    assertThat(numbers(Run.withInput("day\n2024-02-29\n", "score", model(), "-")))
        .containsExactly(new double[] {29}, within(1.0));
  }

  /// Twenty rows a day from 2024-01-01, whose target counts the days.
  private Path days(String pattern, int count) throws IOException {
    DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern);
    return table(
        "day,y",
        20 * count,
        row -> LocalDate.of(2024, 1, 1).plusDays(row / 20).format(format) + "," + row / 20);
  }

  private Path table(String header, int rowCount, IntFunction<String> line) throws IOException {
    return Files.write(
        folder.resolve("table.csv"),
        Stream.concat(Stream.of(header), IntStream.range(0, rowCount).mapToObj(line)).toList());
  }

  private List<String> categoriesOfFirstFeature() {
    try (Forest forest = Forest.load(model())) {
      return forest.categories(0);
    }
  }

  private Path model() {
    return folder.resolve("model.cord");
  }

  private Run train(Path table, Object... options) {
    Run run = run(table, options);
    assertThat(run.exitCode()).as(run.err()).isZero();
    return run;
  }

  private Run run(Path table, Object... options) {
    return Run.of(
        Stream.concat(
                Stream.of("train", table, "--target", "y", "-o", model()), Arrays.stream(options))
            .toArray());
  }

  private static double[] numbers(Run run) {
    return run.lines().stream().skip(1).mapToDouble(Double::parseDouble).toArray();
  }
}
