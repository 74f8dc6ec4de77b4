package dev.cordwood.engine;

import static dev.cordwood.engine.Scoring.edit;
import static dev.cordwood.engine.TestModels.LIGHTGBM;
import static dev.cordwood.engine.TestModels.XGBOOST;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/// In the LightGBM model, `a` above 1.5 adds 2 and else 1, and the code 1 of `b` adds 10 and any
/// other 20.
class NamedRowsTest {
  private static final LibraryModel COUNTERS = new LibraryModel("catboost/counters.cbm");

  @ParameterizedTest
  @EnumSource(names = {"PREDICTION", "MARGIN", "LEAF", "SHAP"})
  void eachRowGetsTheResultsOfALoneRow(Output output) {
    Random random = new Random(1);
    List<String[]> table =
        new LibraryModel("catboost/counters.csv")
            .text()
            .lines()
            .skip(1)
            .map(each -> each.split(","))
            .toList();
    try (Forest forest = COUNTERS.load();
        Scorer scorer = Scorer.builder(forest).output(output).threads(2).build()) {
      NamedRows rows = forest.newRows();
      Row lone = forest.newRow();
      int width = scorer.outputWidth();
      for (int count : new int[] {3, 700, 0, 1, 40}) {
        Consumer<Row> shared = someCells(forest, table, random);
        List<Consumer<Row>> own = new ArrayList<>();
        rows.clear();
        for (int row = 0; row < count; row++) {
          own.add(someCells(forest, table, random));
          own.get(row).accept(rows.add());
        }
        shared.accept(rows.shared());
        float[] all = new float[count * width];
        scorer.predict(rows, all);

        float[] one = new float[width];
        for (int row = 0; row < count; row++) {
          float[] inBatch = Arrays.copyOfRange(all, row * width, (row + 1) * width);
          shared.andThen(own.get(row)).accept(lone.clear());
          scorer.predict(lone, one);
          assertThat(inBatch).isEqualTo(one);
          scorer.predict(rows.get(row), one);
          assertThat(inBatch).isEqualTo(one);
        }
      }
    }
  }

  @Test
  void aRowMayOverrideASharedFeatureEvenWithAMissingValue() {
    try (Forest forest = load(LIGHTGBM);
        Scorer scorer = Scorer.builder(forest).build()) {
      NamedRows rows = forest.newRows();
      rows.shared().set("a", 2).set("b", "y");
      rows.add();
      rows.add().set(forest.featureIndex("a"), Double.NaN);
      rows.add().set(forest.featureIndex("b"), null);
      rows.add().set("a", true).set("b", "x");
      assertThat(scores(scorer, rows)).containsExactly(12, 11, 22, 21);

      rows.shared().set("a", 1);
      rows.get(3).clear();
      assertThat(scores(scorer, rows)).containsExactly(11, 11, 21, 11);

      rows.clear().add();
      assertThat(scores(scorer, rows)).containsExactly(21);
    }
  }

  /// An offset takes the place of XGBoost's base score, which is 0.5 here.
  @Test
  void aRowWithoutAnOffsetKeepsTheBaseScore() {
    try (Forest forest = load(XGBOOST);
        Scorer scorer = Scorer.builder(forest).build()) {
      NamedRows rows = forest.newRows();
      rows.add();
      rows.add().offset(100);
      rows.add();
      assertThat(scores(scorer, rows)).containsExactly(21.5f, 121, 21.5f);
      rows.shared().offset(7);
      assertThat(scores(scorer, rows)).containsExactly(28, 121, 28);
      rows.get(2).offset(Double.NaN);
      assertThatIllegalArgumentException()
          .isThrownBy(() -> scores(scorer, rows))
          .withMessageContaining("row 2 has the offset NaN");
    }
  }

  /// The cells of `a` show that it owns the list, against the usual reading or without one.
  @ParameterizedTest
  @CsvSource({"[0:2] -1:0:1", "-1:0:2 -1:0:1"})
  void sharedAndOwnCellsSettleLabelListsTogether(String infos) {
    try (Forest forest = load(edit(withLabels("\"l\",\"m\",\"h\""), "[0.5:3] -1:0:1", infos));
        Scorer scorer = Scorer.builder(forest).build()) {
      NamedRows rows = forest.newRows();
      rows.shared().set("a", "h");
      rows.add().set("b", 1);
      rows.add().set("b", 0);
      rows.add().set("a", "m").set("b", 1);
      rows.add().set("b", 1);
      assertThat(scores(scorer, rows)).containsExactly(12, 22, 11, 12);
    }
  }

  @Test
  void aWordIsRefusedWhereAnEarlierRowShowedThatNumbersBelong() {
    try (Forest forest = load(edit(withLabels("\"l\",\"m\""), "[0.5:3]", "[0:1]"));
        Scorer scorer = Scorer.builder(forest).build()) {
      NamedRows rows = forest.newRows();
      rows.add().set("a", "m").set("b", 1);
      rows.add().set("b", "typo");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> scores(scorer, rows))
          .withMessageContaining("no labels for feature 'b'");
    }
  }

  @ParameterizedTest
  @CsvSource({"[0.5:3] -1:0:1", "[0:1] -1:0:1"})
  void idsThatAreFinerThanFloat64StayApart(String infos) {
    long id = (1L << 60) + 1;
    try (Forest forest = load(edit(withLabels(id - 1 + "," + id), "[0.5:3] -1:0:1", infos));
        Scorer scorer = Scorer.builder(forest).build()) {
      NamedRows rows = forest.newRows();
      for (long each : new long[] {id, id - 1, id, id + 1, Long.MAX_VALUE}) {
        rows.add().set("b", each);
      }
      assertThat(scores(scorer, rows)).containsExactly(11, 21, 11, 21, 21);
    }
  }

  @Test
  void aLiveScorerLooksLabelsUpAgainAfterASwap() {
    try (LiveScorer live =
        LiveScorer.builder()
            .scorer(settings -> settings.warmUp(false))
            .allowNewCodes(true)
            .build(load(withLabels("\"7\",\"y\"")))) {
      NamedRows rows = live.newRows();
      rows.shared().set("b", "y");
      rows.add();
      rows.add().set("b", 7);
      rows.add().set("b", "z").set("a", 2);
      float[] out = new float[3];
      live.predict(rows, out);
      assertThat(out).containsExactly(11, 21, 22);

      live.swap(load(withLabels("\"y\",\"7\"")));
      live.predict(rows, out);
      assertThat(out).containsExactly(21, 11, 22);

      live.swap(load(withLabels("\"y\",\"z\"")));
      rows.get(0).set("b", "z");
      live.predict(rows, out);
      assertThat(out).containsExactly(11, 21, 12);

      try (Forest other = load(XGBOOST)) {
        assertThatIllegalArgumentException()
            .isThrownBy(() -> live.predict(other.newRows(), out))
            .withMessageContaining("other features");
      }
    }
  }

  @Test
  void refusesWhatALoneRowRefuses() {
    try (Forest forest = load(LIGHTGBM);
        Forest relabelled = load(withLabels("\"y\",\"x\""));
        Scorer scorer = Scorer.builder(forest).build()) {
      NamedRows rows = forest.newRows();
      Row row = rows.add().set("a", 2);
      assertThatIllegalArgumentException()
          .isThrownBy(() -> rows.shared().set("d", 1))
          .withMessageContaining("no feature 'd'");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> row.set("a", "x"))
          .withMessageContaining("no labels for feature 'a'");
      assertThatIndexOutOfBoundsException().isThrownBy(() -> row.set(3, 1.0));
      assertThatIndexOutOfBoundsException().isThrownBy(() -> row.set(-1, "x"));
      assertThatIndexOutOfBoundsException().isThrownBy(() -> rows.get(1));
      assertThatIllegalArgumentException()
          .isThrownBy(() -> scorer.predict(rows, new float[0]))
          .withMessageContaining("out holds 0 values");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> scores(scorer, relabelled.newRows()))
          .withMessageContaining("other features");
      assertThat(scores(scorer, rows)).containsExactly(22);
    }
  }

  /// Sets about half of the features of one of the table's rows, and sometimes an offset.
  private static Consumer<Row> someCells(Forest forest, List<String[]> table, Random random) {
    String[] cells = table.get(random.nextInt(table.size()));
    int[] features = random.ints(3, 0, forest.featureCount()).toArray();
    double offset = random.nextGaussian();
    return row -> {
      for (int feature : features) {
        if (forest.takesLabels(feature)) {
          row.set(forest.featureName(feature), cells[feature]);
        } else {
          row.set(feature, Double.parseDouble(cells[feature]));
        }
      }
      if (offset > 0.5) {
        row.offset(offset);
      }
    };
  }

  private static float[] scores(Scorer scorer, NamedRows rows) {
    float[] out = new float[rows.rowCount()];
    scorer.predict(rows, out);
    return out;
  }

  private static String withLabels(String labels) {
    return edit(LIGHTGBM, "\"x\", \"y\"", labels);
  }

  private static Forest load(String model) {
    return Forest.load(model.getBytes(UTF_8));
  }
}
