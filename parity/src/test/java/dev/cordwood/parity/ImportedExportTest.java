package dev.cordwood.parity;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import ai.onnxruntime.OrtException;
import dev.cordwood.engine.ExportFormat;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.model.InvalidRowException;
import dev.cordwood.testkit.SharedFolder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/// Models and pipelines of other libraries keep their answers when they are exported.
@ExtendWith(NeedsOpenMp.class)
class ImportedExportTest {
  private static final int DOCUMENTS = Integer.getInteger("documents", 40);

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "jpmml-xgboost/softprob-dart-vector-base-v34/model.ubj, LIGHTGBM",
    "jpmml-xgboost/dart-early-stop-v34/model.json, ONNX_COLUMNS",
    "jpmml-xgboost/hinge-v34/model.ubj, XGBOOST",
    "jpmml-lightgbm/rf-multiclass/model.txt, ONNX",
    "catboost-inference/multilabel/model.cbm, LIGHTGBM",
    "petrify/sklearn-forest-classifier/model.onnx, XGBOOST"
  })
  void publicModelsAgree(String name, ExportFormat format) throws OrtException {
    try (Forest forest = Forest.load(SharedFolder.resolve("corpus", name))) {
      new ExportCheck(forest, folder).agreesIn(format);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"median", "max", "selectFirst", "majorityVote", "simplemax", "cloglog"})
  void stepsAfterTheTreesBecomeOperators(String shape) throws OrtException {
    int compared = 0;
    for (int seed = 0; seed < DOCUMENTS / 10; seed++) {
      PmmlDice dice = new PmmlDice(seed);
      RandomPmmlFields fields = new RandomPmmlFields(dice);
      compared += compare(new RandomPmmlModels(dice, fields).document(shape, true), fields);
    }
    assertThat(compared).isPositive();
  }

  @Test
  void stepsBeforeTheTreesBecomeOperators() throws OrtException {
    int compared = 0;
    for (int seed = 0; seed < DOCUMENTS; seed++) {
      PmmlDice dice = new PmmlDice(seed);
      RandomPmmlFields fields = new RandomPmmlFields(dice);
      compared += compare(new RandomPmmlExpressions(dice, fields).document(), fields);
    }
    assertThat(compared).isGreaterThan(DOCUMENTS / 2);
  }

  /// Returns 1 if the pipeline has only operations that ONNX takes, and answers some row.
  private int compare(String document, RandomPmmlFields fields) throws OrtException {
    Path file = folder.resolve("pipeline.onnx");
    try (Forest forest = Forest.load(document.getBytes(UTF_8));
        Scorer scorer = Scorer.builder(forest).warmUp(false).build()) {
      try {
        forest.export(file, ExportFormat.ONNX);
      } catch (IllegalArgumentException refused) {
        assertThat(refused).hasMessageContaining("the pipeline's operation");
        return 0;
      }
      double[] rows =
          Stream.generate(fields::row)
              .limit(40)
              .map(values -> numbers(forest, values))
              .filter(row -> isAnswered(scorer, row))
              .flatMapToDouble(Arrays::stream)
              .toArray();
      if (rows.length == 0) {
        return 0;
      }
      ExportCheck.assertClose(
          document,
          OnnxRun.of(file, forest, rows).predictions(),
          ExportCheck.score(forest, Output.PREDICTION, rows));
      return 1;
    }
  }

  private static double[] numbers(Forest forest, Map<String, Object> values) {
    return IntStream.range(0, forest.featureCount())
        .mapToDouble(
            feature ->
                switch (values.get(forest.featureName(feature))) {
                  case null -> Double.NaN;
                  case Object label when forest.takesLabels(feature) ->
                      forest.categoryCode(feature, label.toString());
                  case Number number -> number.doubleValue();
                  case Object other -> other.equals(true) ? 1 : 0;
                })
        .toArray();
  }

  private static boolean isAnswered(Scorer scorer, double[] row) {
    double[] results = new double[scorer.outputWidth()];
    try {
      scorer.predict(row, 1, results);
      return !Double.isNaN(results[0]);
    } catch (InvalidRowException rejected) {
      return false;
    }
  }
}
