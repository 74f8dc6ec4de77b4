package dev.cordwood.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.data.Verification.Cause.Kind;
import dev.cordwood.engine.ExportFormat;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Each test plays a training side that does one thing otherwise.
class VerificationTest {
  private static final int ROWS = 600;
  private static final int WIDTH = 4;
  private static final String HEADER = "months,monthly_fee,support_calls,usage_gb,p";

  /// One split in float64: `x <= 0.1` gives 1, and else 2.
  private static final String FINE_SPLIT =
      """
      tree
      version=v4
      num_class=1
      num_tree_per_iteration=1
      max_feature_idx=0
      objective=regression
      feature_names=x
      feature_infos=[0:1]

      Tree=0
      num_leaves=2
      num_cat=0
      split_feature=0
      threshold=0.1
      decision_type=2
      left_child=-1
      right_child=-2
      leaf_value=1 2

      end of trees
      """;

  private final Forest churn = Forest.load(Samples.CHURN);
  private final double[] rows = randomRows();
  private final List<String> warnings = new ArrayList<>();

  @AfterEach
  void close() {
    churn.close();
  }

  @Test
  void theModelsOwnScoresAgreeAndOneWrongValueIsFoundWithoutAMadeUpCause() {
    double[] expected = scores(rows);
    Verification same = verify(rows, expected);
    assertThat(same.passed()).isTrue();
    assertThat(same.rowCount()).isEqualTo(ROWS);
    assertThat(warnings).isEmpty();

    expected[41] += 2e-5;
    expected[500] -= 0.25;
    expected[7] += 0.9e-5;
    Verification found = verify(rows, expected);
    assertThat(found.differingRows()).isEqualTo(2);
    assertThat(found.worstRows()).map(Verification.Difference::row).containsExactly(501L, 42L);
    assertThat(found.largestDifference()).isCloseTo(0.25, within(1e-9));
    assertThat(found.causes()).isEmpty();
    assertThat(builder(churn).build().verify(table(rows, expected), List.of("p"), 0.3).passed())
        .isTrue();
  }

  @Test
  void unrelatedValuesHaveNoCause() {
    Verification found = verify(rows, new SplittableRandom(2).doubles(ROWS).toArray());
    assertThat(found.differingRows()).isEqualTo(ROWS);
    assertThat(found.testedRows()).isBetween(200, 210);
    assertThat(found.worstRows()).hasSize(10);
    assertThat(found.causes()).isEmpty();
  }

  @Test
  void otherRoundsAndOutputs() {
    assertCause(verify(rows, scores(rows, it -> it.rounds(13))), Kind.ROUNDS, "--rounds 13");
    assertCause(
        builder(churn).rounds(5).build().verify(table(rows, scores(rows)), List.of("p")),
        Kind.ROUNDS,
        "--rounds all");
    assertCause(verify(rows, scores(rows, it -> it.output(Output.MARGIN))), Kind.OUTPUT, "margin");
    assertCause(verify(rows, scores(rows, it -> it.output(Output.LABEL))), Kind.OUTPUT, "label");
    Verification both = verify(rows, scores(rows, it -> it.output(Output.MARGIN).rounds(7)));
    assertCause(both, Kind.ROUNDS, "--output margin", "--rounds 7");
  }

  @Test
  void resultsThatWereChangedAfterwards() {
    assertCause(verifyChanged(p -> 1 - p), Kind.CLASS_ORDER, "other class");
    assertCause(verifyChanged(p -> p + 0.5), Kind.OFFSET, "values are shifted by 0.5");
    assertCause(verifyChanged(p -> 100 * p), Kind.OFFSET, "times 100");
    assertCause(
        verifyChanged(p -> 1 / (1 + (1 - p) / p * Math.exp(0.25))),
        Kind.OFFSET,
        "margins are shifted by -0.25");
    assertCause(verifyChanged(p -> Math.rint(p * 1000) / 1000), Kind.ROUNDED_EXPECTED, "3 decimal");
    assertCause(
        verifyChanged(p -> new BigDecimal(p).round(new MathContext(2)).doubleValue()),
        Kind.ROUNDED_EXPECTED,
        "2 significant");
  }

  @Test
  void missingMarkers() {
    for (double marker : new double[] {-999, 12345}) {
      double[] marked = changed(rows, value -> Double.isNaN(value) ? marker : value);
      assertCause(verify(marked, scores(rows)), Kind.MISSING_MARKER, "--missing=" + (int) marker);
      assertThat(
              builder(churn.withMissingValue(marker))
                  .build()
                  .verify(table(marked, scores(rows)), List.of("p"))
                  .passed())
          .isTrue();
    }
    double[] filled = changed(rows, value -> Double.isNaN(value) ? 0 : value);
    assertCause(verify(rows, scores(filled)), Kind.MISSING_MARKER, "as if they were 0");
    double[] marked = changed(rows, value -> Double.isNaN(value) ? 9999 : value);
    assertCause(
        builder(churn.withMissingValue(9999))
            .build()
            .verify(table(marked, scores(marked)), List.of("p")),
        Kind.MISSING_MARKER,
        "--missing=nan");
  }

  @Test
  void twoCausesAreToldApart() {
    double[] marked = changed(rows, value -> Double.isNaN(value) ? 9999 : value);
    Verification found = verify(marked, scores(rows, it -> it.rounds(9)));
    assertThat(found.causes())
        .map(Verification.Cause::kind)
        .containsExactly(Kind.ROUNDS, Kind.MISSING_MARKER);
    assertThat(found.worstRows()).allMatch(row -> row.cause().isPresent());
  }

  @Test
  void swappedColumns() {
    double[] swapped = rows.clone();
    for (int start = 0; start < rows.length; start += WIDTH) {
      swapped[start] = rows[start + 1];
      swapped[start + 1] = rows[start];
    }
    assertCause(verify(rows, scores(swapped)), Kind.COLUMN_ORDER, "'months' and 'monthly_fee'");
    String renamed = text(rows, scores(rows)).replace("months,monthly_fee", "monthly_fee,months");
    assertCause(verify(churn, renamed), Kind.COLUMN_ORDER, "--by-position");
  }

  @Test
  void inputsThatWereRoundedAcrossAThreshold() {
    double[] written = changed(rows, value -> Math.rint(value * 10) / 10);
    assertCause(verify(written, scores(rows)), Kind.ROUNDED_INPUTS, "rounded across a threshold");
    try (Forest fine = Forest.load(FINE_SPLIT.getBytes(UTF_8))) {
      assertCause(verify(fine, "x,p\n0.1,2\n0.05,1\n0.7,2"), Kind.FLOAT32, "as float32");
      assertCause(verify(fine, "x,p\n" + (double) 0.1f + ",1\n0.7,2"), Kind.FLOAT32, "in 'x'");
    }
  }

  @Test
  void aValueOnAThresholdOfAConvertedModel(@TempDir Path folder) {
    Path converted = folder.resolve("model.onnx");
    try (Forest source = Forest.load(FINE_SPLIT.replace("=0.1", "=0.5").getBytes(UTF_8))) {
      source.export(converted, ExportFormat.ONNX);
    }
    try (Forest forest = Forest.load(converted)) {
      assertCause(verify(forest, "x,p\n0.5,2\n0.2,1\n0.7,2"), Kind.FLOAT32, "in 'x'", "ONNX");
      assertThat(verify(forest, "x,p\n0.498,1\n0.502,1").causes()).isEmpty();
    }
  }

  @Test
  void missingCellsThatBecameALabel() {
    String categorical =
        FINE_SPLIT
                .replace("num_cat=0", "num_cat=1\ncat_boundaries=0 1\ncat_threshold=1")
                .replace("threshold=0.1", "threshold=0")
                .replace("decision_type=2", "decision_type=1")
                .replace("[0:1]", "0:1")
            + "pandas_categorical:[[\"None\", \"basic\"]]\n";
    try (Forest forest = Forest.load(categorical.getBytes(UTF_8))) {
      assertCause(
          verify(forest, "x,p\nbasic,2\n,1\n,1"), Kind.LABELS, "in 'x', as if they were 'None'");
    }
  }

  @Test
  void labelsThatWereSpeltOrReadOtherwise() {
    try (Forest forest = Forest.load(Path.of("../examples/cancellation.json"));
        Scorer scorer = Scorer.builder(forest).build()) {
      List<String> plans = forest.categories(0);
      StringBuilder table = new StringBuilder("plan,months,support_calls,p\n");
      for (int row = 0; row < 120; row++) {
        int plan = row % plans.size();
        float score = scorer.predictOne(new float[] {plan, row % 47, row % 5});
        table.append("%s,%d,%d,%s\n".formatted(plans.get(plan), row % 47, row % 5, score));
      }
      String right = table.toString();
      assertThat(verify(forest, right).passed()).isTrue();
      assertCause(
          verify(forest, right.replace("family", "Famly").replace("student", "STUDENT")),
          Kind.LABELS,
          "spelt otherwise");
      assertCause(
          verify(forest, right.replace("student", "pupil")),
          Kind.LABELS,
          "'pupil' in 'plan'",
          "'student'");
      String codes = right;
      for (int code = 0; code < plans.size(); code++) {
        codes = codes.replace(plans.get(code), Integer.toString(code));
      }
      assertCause(verify(forest, codes), Kind.LABELS, "--category-codes");
    }
  }

  @Test
  void aCheckThatCouldNotFailDoesNotPassInSilence() {
    double[] expected = scores(rows);
    expected[3] = Double.NaN;
    Verification found = verify(churn, text(rows, expected) + "\n1,2,3,4,\n,,,,\n");
    assertThat(List.of(found.rowCount(), found.differingRows(), found.rowsWithoutExpected()))
        .containsExactly(ROWS + 1L, 2L, 2L);
    assertThat(warnings).last().asString().contains("left out rows", "(1)");

    assertThatThrownBy(() -> verify(churn, HEADER + "\n"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("no rows");
    try (Forest tiny = Forest.load(FINE_SPLIT.replace("=1 2", "=1e-7 2e-7").getBytes(UTF_8))) {
      assertThat(verify(tiny, "x,p\n0,0").passed()).isTrue();
      assertThat(warnings).last().asString().contains("lower it with --tolerance");
    }
    for (double tolerance : new double[] {-1, Double.NaN, Double.POSITIVE_INFINITY}) {
      assertThatIllegalArgumentException()
          .isThrownBy(
              () -> builder(churn).build().verify(table(rows, expected), List.of("p"), tolerance));
    }
  }

  @Test
  void expectedColumnsAreNeverFeatures() {
    TableScorer byName = builder(churn).build();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> byName.verify(table(rows, scores(rows)), List.of("months")))
        .withMessageContaining("one of the model's features");
    TableScorer byPosition =
        builder(churn).matcher(ColumnMatcher.standard().byPosition(true)).build();
    assertThat(byPosition.verify(table(rows, scores(rows)), List.of("5")).passed()).isTrue();
    assertThatThrownBy(() -> byPosition.verify(Samples.of("a,b,c,p\n1,2,3,0.5"), List.of("p")))
        .hasMessageContaining("3 columns to match by position");
  }

  private static void assertCause(Verification found, Kind kind, String... words) {
    assertThat(found.passed()).isFalse();
    assertThat(found.causes())
        .singleElement()
        .satisfies(
            cause -> {
              assertThat(cause.description()).contains(words);
              assertThat(cause.kind()).isEqualTo(kind);
              assertThat(cause.explainedRows()).isEqualTo(found.testedRows());
            });
  }

  private Verification verifyChanged(DoubleUnaryOperator change) {
    return verify(rows, changed(scores(rows), change));
  }

  private Verification verify(double[] values, double[] expected) {
    return verify(churn, text(values, expected));
  }

  private Verification verify(Forest forest, String table) {
    return builder(forest).build().verify(Samples.of(table), List.of("p"));
  }

  private TableScorer.Builder builder(Forest forest) {
    return TableScorer.builder(Predictor.of(forest)).threads(2).listener(warnings::add);
  }

  private double[] scores(double[] values) {
    return scores(values, UnaryOperator.identity());
  }

  private double[] scores(double[] values, UnaryOperator<Scorer.Builder> settings) {
    try (Scorer scorer = settings.apply(Scorer.builder(churn)).build()) {
      double[] scores = new double[ROWS];
      scorer.predict(values, ROWS, scores);
      return scores;
    }
  }

  private static double[] changed(double[] values, DoubleUnaryOperator change) {
    return Arrays.stream(values).map(change).toArray();
  }

  private static TableSource table(double[] values, double[] expected) {
    return Samples.of(text(values, expected));
  }

  private static String text(double[] values, double[] expected) {
    return IntStream.range(0, ROWS)
        .mapToObj(
            row ->
                Arrays.stream(values, row * WIDTH, (row + 1) * WIDTH)
                        .mapToObj(value -> value + ",")
                        .collect(Collectors.joining())
                    + expected[row])
        .collect(Collectors.joining("\n", HEADER + "\n", ""));
  }

  private static double[] randomRows() {
    SplittableRandom random = new SplittableRandom(1);
    double[] highest = {70, 120, 6, 80};
    double[] rows = new double[ROWS * WIDTH];
    Arrays.setAll(
        rows,
        cell -> random.nextInt(12) == 0 ? Double.NaN : random.nextDouble(highest[cell % WIDTH]));
    return rows;
  }
}
