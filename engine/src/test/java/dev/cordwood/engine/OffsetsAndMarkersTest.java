package dev.cordwood.engine;

import static dev.cordwood.engine.Scoring.edit;
import static dev.cordwood.engine.TestModels.LIGHTGBM;
import static dev.cordwood.engine.TestModels.XGBOOST;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.cordwood.engine.model.ForestBuilder;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.surgery.ModelSurgery;
import dev.cordwood.testkit.Allocations;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// What a call does to rows before and after the trees.
class OffsetsAndMarkersTest {
  private static final double[] OFFSETS = {-3.7, 0.1, 1e4};

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7})
  void anOffsetGivesTheBitsOfAForestThatStartsThere(int seed) {
    RandomForests random = new RandomForests(seed, 40, 1, 20);
    int outputs = random.outputs;
    double[] rows = random.rows(700);
    double[] offsets = new double[700 * outputs];
    Arrays.setAll(offsets, i -> OFFSETS[i / outputs % OFFSETS.length] * (1 + i % outputs));
    try (Forest forest = random.build()) {
      double[][] moved = new double[OFFSETS.length][];
      Arrays.setAll(moved, i -> marginsFrom(forest, OFFSETS[i], rows));
      double[] expected = new double[offsets.length];
      Arrays.setAll(expected, i -> moved[i / outputs % OFFSETS.length][i]);
      for (Scorer.Builder settings : everyPath(forest)) {
        try (Scorer scorer = settings.output(Output.MARGIN).build()) {
          for (int count : new int[] {700, 2}) {
            double[] out = new double[count * outputs];
            scorer.predict(Matrix.rowMajor(rows, count).withOffsets(offsets), out);
            assertThat(Arrays.equals(out, Arrays.copyOf(expected, out.length))).isTrue();
          }
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7})
  void aMarkerGivesTheBitsOfNaN(int seed) {
    RandomForests random = new RandomForests(seed, 40, 1, 20);
    double[] rows = random.rows(700);
    double[] marked = Arrays.stream(rows).map(x -> Double.isNaN(x) ? -999.9 : x).toArray();
    assertThat(marked).contains(-999.9);
    try (Forest forest = random.build().withMissingValue(-999.9)) {
      for (Scorer.Builder settings : everyPath(forest)) {
        try (Scorer scorer = settings.output(Output.MARGIN).build()) {
          for (int count : new int[] {700, 2}) {
            double[] out = Scoring.score(scorer, marked, count);
            assertThat(Arrays.equals(out, Arrays.copyOf(random.margins(rows), out.length)))
                .isTrue();
          }
        }
      }
    }
  }

  @Test
  void anOffsetReplacesXgboostsBaseScoreInMarginsAndInTheBias() {
    String covered =
        edit(
            XGBOOST,
            "\"categories\":[1,3]",
            "\"sum_hessian\":[2.0,0.0,0.0,1.0,1.0],\"categories\":[1,3]");
    try (Forest forest = load(covered);
        Scorer scorer = Scorer.builder(forest).build();
        Scorer explainer = Scorer.builder(forest).output(Output.SHAP).build()) {
      Row row = forest.newRow().set("a", 0).set("b", "x").offset(100);
      float[] values = new float[3];
      explainer.predict(row, values);
      assertThat(scorer.predictOne(row)).isEqualTo(111);
      assertThat(values).containsExactly(-0.75f, -5, 116.75f);
      assertThat(explainer.resultNames()).containsExactly("shap_a", "shap_b", "bias");
      try (Scorer pairs = Scorer.builder(forest).output(Output.SHAP_INTERACTIONS).build()) {
        float[] matrix = new float[9];
        pairs.predict(row, matrix);
        assertThat(matrix).containsExactly(-0.75f, 0, 0, 0, -5, 0, 0, 0, 116.75f);
      }
      assertThat(scorer.predictOne(row.clear().set("a", 0).set("b", "x"))).isEqualTo(11.5f);
    }
  }

  @Test
  void badOffsetsAreRefusedByName() {
    try (Forest forest = load(LIGHTGBM);
        Forest averaged = load(edit(LIGHTGBM, "feature_names", "average_output\nfeature_names"));
        Scorer scorer = Scorer.builder(forest).build();
        Scorer averager = Scorer.builder(averaged).build()) {
      Matrix rows = Matrix.rowMajor(new float[6], 2);
      float[] out = new float[2];
      assertThatIllegalArgumentException()
          .isThrownBy(() -> scorer.predict(rows.withOffsets(new double[1]), out))
          .withMessageContaining("offsets holds 1 values");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> scorer.predict(rows.withOffsets(new double[] {0, Double.NaN}), out))
          .withMessageContaining("row 1 has the offset NaN");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> forest.newRow().offset(1, 2))
          .withMessageContaining("1 outputs, not 2");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> averager.predictOne(averaged.newRow().offset(1)))
          .withMessageContaining("sum of its trees");
    }
  }

  @Test
  void aWarmCallWithBothAllocatesNothing() {
    try (Forest forest = load(XGBOOST).withMissingValue(-1);
        Scorer scorer = Scorer.builder(forest).kernel("walk").build()) {
      Row row = forest.newRow().set("a", -1).offset(3);
      Allocations.assertNoneOnceWarm(() -> scorer.predictOne(row));
    }
  }

  private static List<Scorer.Builder> everyPath(Forest forest) {
    return List.of(
        Scorer.builder(forest),
        Scorer.builder(forest).threads(2),
        Scorer.builder(forest).kernel("plain"),
        Scorer.builder(forest).kernel("walk"));
  }

  private static double[] marginsFrom(Forest forest, double offset, double[] rows) {
    Metadata old = forest.model().metadata();
    Double[] bases = new Double[old.outputCount()];
    Arrays.setAll(bases, output -> old.baseMargins().get(output) + offset * (1 + output));
    Metadata metadata =
        new Metadata(
            "test", old.features(), old.objective(), old.arithmetic(), List.of(bases), 0, Map.of());
    ForestBuilder builder = new ForestBuilder(metadata);
    ModelSurgery.copy(forest.model(), forest.roundCount(), 0, 1, metadata, builder);
    try (Forest moved = new Forest(builder.build(), "moved")) {
      return Scoring.score(moved, Output.MARGIN, rows);
    }
  }

  private static Forest load(String model) {
    return Forest.load(model.getBytes(UTF_8));
  }
}
