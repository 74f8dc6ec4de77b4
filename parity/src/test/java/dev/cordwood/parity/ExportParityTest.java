package dev.cordwood.parity;

import static dev.cordwood.engine.ExportFormat.LIGHTGBM;
import static dev.cordwood.engine.ExportFormat.ONNX;
import static dev.cordwood.engine.ExportFormat.ONNX_COLUMNS;
import static dev.cordwood.engine.ExportFormat.XGBOOST;
import static dev.cordwood.parity.ExportParityTest.Target.AMOUNT;
import static dev.cordwood.parity.ExportParityTest.Target.CLASS;
import static dev.cordwood.parity.ExportParityTest.Target.VALUE;
import static dev.cordwood.parity.ExportParityTest.Target.YES;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Named.named;

import ai.onnxruntime.OnnxJavaType;
import ai.onnxruntime.OrtException;
import dev.cordwood.engine.ExportFormat;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.ModelBuilder;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.TreeNode;
import dev.cordwood.peers.LightgbmPeer;
import dev.cordwood.trainer.Calibration;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/// XGBoost, LightGBM and ONNX Runtime give an exported forest's answers.
@ExtendWith(NeedsOpenMp.class)
class ExportParityTest {
  private static final EdgeRows ROWS = new EdgeRows(1500);

  enum Target {
    VALUE,
    AMOUNT,
    YES,
    CLASS;

    List<String> classes() {
      return switch (this) {
        case VALUE, AMOUNT -> List.of();
        case YES -> List.of("-1", "1");
        case CLASS -> List.of("low", "middle", "high");
      };
    }

    double of(double signal) {
      return switch (this) {
        case VALUE -> signal;
        case AMOUNT -> Math.exp(signal / 4);
        case YES -> signal > 0 ? 1 : 0;
        case CLASS -> signal < -1 ? 0 : signal < 1 ? 1 : 2;
      };
    }
  }

  @TempDir Path folder;

  static Stream<Arguments> boosters() {
    return Stream.of(
        Arguments.of(named("squared", boosted(Loss.squared())), VALUE),
        Arguments.of(named("absolute", boosted(Loss.absolute())), VALUE),
        Arguments.of(named("gamma", boosted(Loss.gamma())), AMOUNT),
        Arguments.of(named("logistic", boosted(Loss.logistic())), YES),
        Arguments.of(named("softmax", boosted(Loss.softmax())), CLASS),
        Arguments.of(
            named("calibrated", boosted(Loss.logistic()).calibration(Calibration.SIGMOID)), YES),
        Arguments.of(
            named(
                "stopped early",
                boosted(Loss.squared())
                    .rounds(60)
                    .learningRate(1)
                    .validationShare(0.3)
                    .earlyStopping(3)),
            VALUE),
        Arguments.of(named("random forest", bagged(Loss.logistic())), YES));
  }

  @ParameterizedTest
  @MethodSource("boosters")
  void everyFormatHoldsATrainedForest(GbdtTrainer.Builder trainer, Target target)
      throws OrtException {
    try (Forest forest = train(trainer, target)) {
      ExportCheck check = new ExportCheck(forest, folder);
      for (ExportFormat format : ExportFormat.values()) {
        check.agreesIn(format);
        try (Forest reread = Forest.load(check.file(format))) {
          assertThat(reread.featureNames()).isEqualTo(forest.featureNames());
          assertThat(reread.categories(EdgeRows.MANY_CATEGORIES))
              .startsWith(forest.categories(EdgeRows.MANY_CATEGORIES).toArray(String[]::new));
        }
      }
      check.lightgbmAgreesOnShapValues();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "objective=regression reg_sqrt=true",
        "objective=binary sigmoid=0.7 zero_as_missing=true",
        "objective=multiclassova num_class=2 sigmoid=2",
        "objective=cross_entropy_lambda use_missing=false",
        "objective=binary boosting=rf bagging_freq=1 bagging_fraction=0.5 categorical_feature=5,6"
      })
  void lightgbmsOwnModelsKeepTheirLinksAndMargins(String settings) throws OrtException {
    try (Forest forest = fromLightgbm(settings)) {
      ExportCheck check = new ExportCheck(forest, folder);
      check.agreesIn(ONNX);
      check.agreesIn(LIGHTGBM);
      check.lightgbmAgreesOnShapValues();
      try (LightgbmPeer peer = new LightgbmPeer(check.file(LIGHTGBM))) {
        ExportCheck.assertClose(
            "margins",
            peer.margins(check.rows),
            ExportCheck.score(forest, Output.MARGIN, check.rows));
      }
    }
  }

  @Test
  void onlyLightgbmHoldsLinearLeaves() throws OrtException {
    try (Forest forest = fromLightgbm("objective=regression linear_tree=true")) {
      new ExportCheck(forest, Arrays.copyOf(ROWS.values, 100 * EdgeRows.WIDTH), folder)
          .agreesIn(LIGHTGBM);
      assertRefused(forest, "linear leaves", XGBOOST, ONNX);
    }
  }

  @Test
  void onlyOnnxHoldsAnIsotonicCalibration() throws OrtException {
    for (Loss loss : List.of(Loss.logistic(), Loss.softmax())) {
      Target target = loss.name().equals("softmax") ? CLASS : YES;
      try (Forest forest = train(boosted(loss).calibration(Calibration.ISOTONIC), target)) {
        new ExportCheck(forest, folder).agreesIn(ONNX);
        assertRefused(forest, "isotonic", XGBOOST, LIGHTGBM);
      }
    }
  }

  @Test
  void quantilesNeedSortingOutsideOnnx() throws OrtException {
    try (Forest forest = train(boosted(Loss.quantiles(0.45, 0.5, 0.55)), VALUE)) {
      ExportCheck check = new ExportCheck(forest, folder);
      check.agreesIn(ONNX);
      assertThat(forest.export(check.file(LIGHTGBM), LIGHTGBM))
          .anyMatch(each -> each.contains("sort"));
      double[] given = check.predictionsIn(LIGHTGBM);
      double[] sorted = given.clone();
      IntStream.range(0, given.length / 3)
          .forEach(row -> Arrays.sort(sorted, 3 * row, 3 * row + 3));
      assertThat(sorted).isNotEqualTo(given);
      ExportCheck.assertClose(
          "sorted", sorted, ExportCheck.score(forest, Output.PREDICTION, check.rows));
    }
  }

  @Test
  void votesNeedDividingOutsideOnnx() throws OrtException {
    try (Forest forest = train(bagged(Loss.softmax()), CLASS)) {
      ExportCheck check = new ExportCheck(forest, folder);
      check.agreesIn(ONNX);
      assertThat(forest.export(check.file(LIGHTGBM), LIGHTGBM))
          .anyMatch(each -> each.contains("mean vote"));
      double[] votes = check.predictionsIn(LIGHTGBM);
      double[] shares = new double[votes.length];
      Arrays.setAll(shares, i -> votes[i] / Arrays.stream(votes, i / 3 * 3, i / 3 * 3 + 3).sum());
      ExportCheck.assertClose(
          "shares", shares, ExportCheck.score(forest, Output.PREDICTION, check.rows));
    }
  }

  @Test
  void thousandsOfLabelsKeepTheirSidesAndTheirTypes() throws OrtException, IOException {
    double[] odd = IntStream.range(0, 1500).mapToDouble(i -> 2 * i + 1).toArray();
    TreeNode small =
        TreeNode.categorySplit(1, new double[] {1}, TreeNode.leaf(1), TreeNode.leaf(2));
    TreeNode tree =
        TreeNode.categorySplit(0, odd, small, TreeNode.leaf(4)).withMissingGoesLeft(true);
    try (Forest forest =
        new ModelBuilder(4)
            .categories(0, IntStream.range(0, 3000).mapToObj(code -> "é " + code).toList())
            .categories(1, List.of("-7", "2.5"))
            .categories(2, List.of("False", "True"))
            .categories(3, List.of("007", "8"))
            .addTree(tree)
            .build()) {
      ExportCheck check = new ExportCheck(forest, folder);
      for (ExportFormat format : ExportFormat.values()) {
        check.agreesIn(format);
      }
      assertThat(Files.readString(check.file(LIGHTGBM)))
          .contains("pandas_categorical:[[\"\\u00E9 0\",")
          .endsWith("],[-7,2.5],[false,true],[\"007\",\"8\"]]\n");
    }
  }

  @Test
  void onnxTakesFloat64OnlyWhereAThresholdNeedsIt() throws OrtException {
    for (boolean rounds : new boolean[] {true, false}) {
      TreeNode tree = TreeNode.split(0, 0.1, TreeNode.leaf(1, 2), TreeNode.leaf(3, 4));
      try (Forest forest =
          new ModelBuilder(1).baseMargins(10, 20).float32Inputs(rounds).addTree(tree).build()) {
        ExportCheck check = new ExportCheck(forest, folder);
        for (ExportFormat format : ExportFormat.values()) {
          check.agreesIn(format);
        }
        assertThat(OnnxRun.of(check.file(ONNX), forest, check.rows).firstInputType())
            .isEqualTo(rounds ? OnnxJavaType.FLOAT : OnnxJavaType.DOUBLE);
      }
    }
  }

  @Test
  void outputsMayHaveDifferentNumbersOfTrees() throws OrtException {
    TreeNode tree = TreeNode.split(0, 1, TreeNode.leaf(1), TreeNode.leaf(3));
    try (Forest forest =
        new ModelBuilder(1)
            .baseMargins(1, 2, 3)
            .link(ModelBuilder.LinkFunction.SOFTMAX)
            .addTree(2, tree)
            .addTree(2, tree)
            .addTree(0, TreeNode.leaf(1))
            .build()) {
      for (ExportFormat format : ExportFormat.values()) {
        new ExportCheck(forest, folder).agreesIn(format);
      }
    }
  }

  @Test
  void aMarkerIsPartOfTheGraphAndAWarningForLightgbm() throws OrtException {
    TreeNode tree =
        TreeNode.split(0, 0.1, TreeNode.leaf(1), TreeNode.leaf(3)).withMissingGoesLeft(false);
    try (Forest forest = new ModelBuilder(1).addTree(tree).build().withMissingValue(-999.9)) {
      ExportCheck check = new ExportCheck(forest, new double[] {-999.9, -999.9f, -999, 1}, folder);
      check.agreesIn(ONNX);
      check.agreesIn(ONNX_COLUMNS);
      assertThat(check.predictionsIn(ONNX)).containsExactly(3, 3, 1, 3);
      assertThat(forest.export(check.file(LIGHTGBM), LIGHTGBM))
          .anyMatch(each -> each.contains("NaN in place of -999.9"));
    }
  }

  private void assertRefused(Forest forest, String what, ExportFormat... formats) {
    for (ExportFormat format : formats) {
      Path file = folder.resolve("refused");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> forest.export(file, format))
          .withMessageContaining(what);
      assertThat(file).doesNotExist();
    }
  }

  private static GbdtTrainer.Builder boosted(Loss loss) {
    return GbdtTrainer.builder().loss(loss).rounds(8).learningRate(0.5).threads(1);
  }

  private static GbdtTrainer.Builder bagged(Loss loss) {
    return GbdtTrainer.randomForest().loss(loss).rounds(5).maxDepth(6).threads(1);
  }

  private static Forest train(GbdtTrainer.Builder trainer, Target target) {
    Schema schema =
        Schema.of(List.of("a", "b", "time", "label", "e", "few", "many"))
            .withCategories(EdgeRows.FEW_CATEGORIES, List.of())
            .withCategories(
                EdgeRows.MANY_CATEGORIES, IntStream.range(0, 70).mapToObj(i -> "c" + i).toList())
            .withClasses(target.classes());
    return trainer
        .build()
        .train(Dataset.of(ROWS.values, EdgeRows.WIDTH, ROWS.labels(target::of)).withSchema(schema));
  }

  private static Forest fromLightgbm(String settings) {
    return Forest.load(
        LightgbmPeer.train(ROWS.values, ROWS.labels(YES::of), settings, 6).getBytes(UTF_8));
  }
}
