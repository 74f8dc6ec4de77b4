package dev.cordwood.engine;

import static dev.cordwood.engine.ModelException.Reason.DAMAGED;
import static dev.cordwood.engine.ModelException.Reason.UNSUPPORTED;
import static dev.cordwood.engine.OnnxFile.FLOAT;
import static dev.cordwood.engine.OnnxFile.INT64;
import static dev.cordwood.engine.OnnxFile.STRING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.engine.importer.onnx.OnnxImporter;
import dev.cordwood.engine.model.DecisionRule;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Model;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OnnxPipelineTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "one-hot",
        "imputed-labels",
        "pca",
        "sigmoid",
        "isotonic",
        "stacking",
        "isolation",
        "adaboost",
        "median"
      })
  void exportsGiveTheRuntimesAnswers(String name) {
    exported(name).assertGivesTheLibrarysAnswers();
  }

  @ParameterizedTest
  @ValueSource(strings = {"arithmetic", "shapes", "labels"})
  void operatorsGiveTheRuntimesAnswers(String family) {
    new LibraryModel("onnx/operators-" + family + ".onnx").assertGivesTheLibrarysAnswers();
  }

  @ParameterizedTest
  @ValueSource(strings = {"one-hot", "sigmoid"})
  void aClassifierOfOneLogitFoldsIntoAPlainForest(String name) {
    Metadata metadata = metadataOf(exported(name).bytes());
    assertThat(metadata.needsPipeline()).isFalse();
    assertThat(metadata.outputCount()).isEqualTo(1);
    assertThat(metadata.objective().decision()).isEqualTo(DecisionRule.BINARY_LOGIT);
    assertThat(metadata.objective().classes()).containsExactly("0", "1");
  }

  @Test
  void anIntegerColumnHasLabelsOnlyIfItIsNothingButEncoded() {
    try (Forest forest = exported("one-hot").load()) {
      assertThat(forest.featureNames()).containsExactly("age", "fee", "plan", "shop", "visits");
      assertThat(IntStream.range(0, 5).filter(forest::takesLabels)).containsExactly(2, 3);
      assertThat(forest.categoryCode(3, Long.toString((1L << 60) + 1))).isEqualTo(1);
    }
  }

  @Test
  void anIsolationForestHasTwoClassesAndOneMargin() {
    try (Forest forest = exported("isolation").load()) {
      assertThat(forest.classNames()).containsExactly("-1", "1");
      assertThat(forest.predictsProbabilities()).isFalse();
      assertThat(forest.outputCount()).isEqualTo(1);
    }
  }

  @Test
  void matricesAreNamedByPlaceAndUnreadTextIsLeftOut() {
    OnnxFile file =
        new OnnxFile()
            .input("note", STRING, 1)
            .input("unread", FLOAT, 1)
            .input("v", FLOAT, 2)
            .input("w", FLOAT, 1)
            .node("x = Concat v w", "axis", 1)
            .stump("y", "x", 1);
    try (Forest forest = load(file)) {
      assertThat(forest.featureNames()).containsExactly("unread", "v[0]", "v[1]", "w");
      assertThat(Scoring.score(forest, Output.PREDICTION, 0, 0, 1, 0, 1, 1, 0, 1))
          .containsExactly(2, 1);
    }
  }

  @Test
  void aRowTakesTheNamesThatTheConverterChanged() {
    OnnxFile file =
        new OnnxFile()
            .input("hours_per_week", FLOAT, 1)
            .input("_2nd", FLOAT, 1)
            .node("x = Add hours_per_week _2nd")
            .stump("y", "x", 0);
    try (Forest forest = load(file)) {
      assertThat(forest.featureIndex("hours-per-week")).isEqualTo(0);
      assertThat(forest.featureIndex("2nd")).isEqualTo(1);
    }
  }

  @Test
  void missingTextIsTheEmptyStringAndAnUnknownCategoryCanBeRefused() {
    OnnxFile file =
        new OnnxFile()
            .input("plan", STRING, 1)
            .input("age", FLOAT, 1)
            .node("x = OneHotEncoder plan", "cats_strings", List.of("", "pro"), "zeros", 0)
            .stump("y", "x", 0);
    try (Forest forest = load(file);
        Scorer scorer = Scorer.builder(forest).build()) {
      Row row = forest.newRow();
      assertThat(scorer.predictOne(row)).isEqualTo(2);
      assertThat(scorer.predictOne(row.set("plan", ""))).isEqualTo(2);
      assertThat(scorer.predictOne(row.set("plan", "pro"))).isEqualTo(1);
      assertThatThrownBy(() -> scorer.predictOne(row.set("plan", "new")))
          .isInstanceOf(IllegalArgumentException.class)
          .hasMessageContaining("'plan' is missing or an unknown category");
    }
  }

  @Test
  void aFactorAfterAnExponentialGoesIntoTheMargin() {
    OnnxFile file =
        matrix(1)
            .stump("m", "x", 0)
            .node("e = Exp m")
            .node("c = Constant", "value_float", 3f)
            .node("y = Mul c e");
    try (Forest forest = load(file)) {
      assertThat(Scoring.score(forest, Output.MARGIN, 0)[0])
          .isCloseTo(1 + Math.log(3), within(1e-6));
      assertThat(Scoring.score(forest, Output.PREDICTION, 0)[0])
          .isCloseTo(3 * Math.E, within(1e-6));
    }
  }

  @Test
  void aLoneTreeKeepsItsLeavesAndItsBase() {
    try (Forest forest = load(matrix(1).stump("y", "x", 0, "base_values", List.of(0.1f)))) {
      assertThat(forest.tree(0).toText()).containsPattern("leaf \\d+ = 1(\\.0)?\\s");
      assertThat(Scoring.score(forest, Output.MARGIN, 0)[0]).isCloseTo(1.1, within(1e-7));
    }
  }

  @Test
  void aSparseModelMayHaveMillionsOfColumns() {
    OnnxFile file = matrix(5_000_000).node("z = Cast x", "to", 11).stump("y", "z", 4_999_999);
    assertThat(metadataOf(file.output("y", FLOAT).bytes()).features().count()).isEqualTo(5_000_000);
  }

  @Test
  void operatorsThatNoWantedOutputNeedsAreIgnored() {
    OnnxFile file = matrix(1).node("z = Erf x").output("z", FLOAT).stump("y", "x", 0);
    try (Forest forest =
        Forest.load(file.node("n = NonZero x").output("y", FLOAT).output("n", INT64).bytes())) {
      assertThat(Scoring.score(forest, Output.PREDICTION, 0, 1)).containsExactly(1, 2);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "z = ReduceMean x zero, UNSUPPORTED, operator 'ReduceMean' at node 'z': it mixes the rows",
    "z = Gather x zero, UNSUPPORTED, operator 'Gather' at node 'z': it mixes the rows",
    "z = Reshape x two-rows, UNSUPPORTED, operator 'Reshape' at node 'z': it mixes the rows",
    "z = MatMul x x, UNSUPPORTED, only products with a constant matrix",
    "z = Erf x, UNSUPPORTED, operator 'Erf' at node 'z': Cordwood cannot compute it",
    "z = Abs text, UNSUPPORTED, operator 'Abs' at node 'z': it takes text as a number",
    "z = Add x nothing, DAMAGED, nothing before it gives 'nothing'",
    "z = Add x, DAMAGED, operator 'Add' at node 'z': it lacks input 1",
    "z = Add x three, DAMAGED, 'the shapes [N, 2] and [3] do not broadcast'",
    "z = ArrayFeatureExtractor x three, DAMAGED, index 2 is out of range"
  })
  void whatCannotBeScoredIsNamed(String step, ModelException.Reason reason, String words) {
    OnnxFile file =
        matrix(2)
            .input("text", STRING, 1)
            .constant("zero", 0)
            .constant("two-rows", 2, -1)
            .constant("three", 0, 1, 2)
            .node(step)
            .stump("y", "z", 0);
    Scoring.assertRefused(folder, file.output("y", FLOAT).bytes(), reason, words);
  }

  @ParameterizedTest
  @CsvSource({
    "post_transform, PROBIT, no step can follow the transform PROBIT",
    "aggregate_function, MAX, steps after trees that take the MAX"
  })
  void someEnsemblesMustComeLast(String attribute, String value, String words) {
    OnnxFile file = matrix(1).stump("m", "x", 0, attribute, value).node("y = Neg m");
    Scoring.assertRefused(folder, file.output("y", FLOAT).bytes(), UNSUPPORTED, words);
  }

  @Test
  void aScalerMustFitItsInput() {
    OnnxFile file =
        matrix(3)
            .node("z = Scaler x", "offset", List.of(1f, 2f), "scale", List.of(1f))
            .stump("y", "z", 0);
    Scoring.assertRefused(
        folder, file.output("y", FLOAT).bytes(), DAMAGED, "offset has 2 entries instead of 3");
  }

  private static OnnxFile matrix(int width) {
    return new OnnxFile().input("x", FLOAT, width);
  }

  private static Forest load(OnnxFile file) {
    return Forest.load(file.output("y", FLOAT).bytes());
  }

  private static Metadata metadataOf(byte[] file) {
    try (Model model = OnnxImporter.read(ByteBuffer.wrap(file))) {
      return model.metadata();
    }
  }

  private static LibraryModel exported(String name) {
    return new LibraryModel("onnx/pipeline-" + name + ".onnx");
  }
}
