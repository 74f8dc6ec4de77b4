package dev.cordwood.trainer.tuning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.cordwood.trainer.Calibration;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.metric.Metrics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NamedSettingsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        """
        {"loss": "logistic", "rounds": 50, "learningRate": 0.05, "max-leaves": 63, "L2": 2,
         "min_leaf_hessian": 3, "row-share": 0.8, "feature-share": 0.5, "seed": 7, "metric": "log-loss"}
        """,
        """
        {"objective": "binary:logistic", "n_estimators": 50.0, "eta": 5e-2, "max_leaves": 63, "lambda": 2,
         "min_child_weight": 3, "subsample": 0.8, "colsample_bytree": 0.5, "random_state": 7,
         "eval_metric": ["logloss"], "max_depth": 0, "reg_alpha": null}
        """,
        """
        \uFEFF# LightGBM's names\r
        objective = binary\r
        num_iterations = 50 # trees\r
        learning_rate=0.05
        num_leaves: 63
        lambda_l2 = 2

        min_sum_hessian_in_leaf = 3
        bagging_fraction = 0.8
        feature_fraction = 0.5
        seed = 7
        metric = "binary_logloss"
        max_depth = -1
        """
      })
  void everyLibrarysNamesGiveOneTrainer(String text) {
    GbdtTrainer expected =
        GbdtTrainer.builder()
            .loss(Loss.logistic())
            .rounds(50)
            .learningRate(0.05)
            .maxLeaves(63)
            .l2(2)
            .minLeafHessian(3)
            .rowShare(0.8)
            .featureShare(0.5)
            .seed(7)
            .metric(Metrics.logLoss())
            .build();
    assertThat(NamedSettings.parse(text).applyTo(GbdtTrainer.builder()).build())
        .hasToString(expected.toString());
  }

  @Test
  void listsAndPairsSurviveAFile(@TempDir Path folder) {
    NamedSettings settings =
        NamedSettings.of(
            Map.of(
                "loss",
                "focal",
                "focal-alpha",
                List.of(1, 2.5),
                "increasing",
                "a, c",
                "interaction",
                List.of(List.of("a", "b"), List.of("c")),
                "class_weight",
                Map.of("<=50K", 2),
                "calibration",
                Calibration.ISOTONIC,
                "goss",
                true,
                "seed",
                Long.MIN_VALUE));
    settings.save(folder.resolve("settings.json"));
    NamedSettings loaded = NamedSettings.load(folder.resolve("settings.json"));
    GbdtTrainer expected =
        GbdtTrainer.builder()
            .loss(Loss.focal(2, 1, 2.5))
            .monotone(0, 1)
            .monotone(2, 1)
            .interaction(0, 1)
            .interaction(2)
            .classWeight("<=50K", 2)
            .calibration(Calibration.ISOTONIC)
            .goss(0.2, 0.1)
            .seed(Long.MIN_VALUE)
            .build();
    assertThat(loaded).isEqualTo(settings);
    assertThat(loaded.applyTo(GbdtTrainer.builder(), Rows.SCHEMA).build())
        .hasToString(expected.toString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          num_leafs = 3                 | did you mean 'num_leaves'?
          learnig-rate = 3              | did you mean 'learning-rate'?
          tree_method = hist            | the settings are learner, loss
          gamma = 1                     | write min-gain for XGBoost's, or focal-gamma
          max_features = sqrt           | give split-feature-share a share
          rounds = 2.5                  | rounds must be a whole number
          l2 = NaN                      | l2 must be a number, not 'NaN'
          depth-wise = 2                | must be true or false
          eta = -1                      | the learning rate must be
          delta = 2                     | delta needs the setting loss = pseudo-huber
          increasing = a                | needs a schema
          class-weight = 3              | balanced or CLASS=WEIGHT
          learner = random-forest       | GbdtTrainer.randomForest()
          rounds                        | line 1 is not of the form
          {"eta": 1, "learning_rate": 2} | given twice, as 'eta' and 'learning_rate'
          {"eta": [1,                   | malformed in line 1
          {"eta": 1} {}                 | more after
          """)
  void aMistakeIsNamed(String text, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> NamedSettings.parse(text).applyTo(GbdtTrainer.builder()))
        .withMessageContaining(message);
  }

  @Test
  void otherSpellingsOfALossAndAMetricCount() {
    assertThat(NamedSettings.parse("objective = MSE\nmetric = l2").asMap())
        .isEqualTo(Map.of("loss", "squared", "metric", "rmse"));
  }

  @Test
  void anEmptyFileIsNotTakenForTheDefaults(@TempDir Path folder) throws IOException {
    Path empty = Files.createFile(folder.resolve("best.json"));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> NamedSettings.load(empty))
        .withMessageContaining("best.json: it is empty");
  }

  @Test
  void everyNameFindsItsOwnSetting() {
    for (Setting setting : Setting.values()) {
      assertThat(SettingNames.find(setting.toString())).isEqualTo(setting);
      assertThat(setting.aliases()).allMatch(alias -> SettingNames.find(alias) == setting);
    }
  }
}
