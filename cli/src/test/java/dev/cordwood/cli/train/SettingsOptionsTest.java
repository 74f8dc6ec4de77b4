package dev.cordwood.cli.train;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.cli.Run;
import dev.cordwood.cli.tables.LossOptions;
import dev.cordwood.data.TableSource;
import dev.cordwood.data.TrainingTable;
import dev.cordwood.engine.Forest;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.tuning.NamedSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine.Model.CommandSpec;

class SettingsOptionsTest {
  private Customers table;

  @BeforeEach
  void writeTable(@TempDir Path folder) throws IOException {
    table = Customers.in(folder);
  }

  @Test
  void aFileGivesWhatOptionsDoAndTheyWinOverIt() throws IOException {
    Files.writeString(
        table.file("lightgbm.conf"),
        "objective = binary\nnum_leaves = 9\nnum_iterations = 50\nlambda_l2 = 7\nincreasing = x\n");
    table.succeed(
        "train",
        "--settings @lightgbm.conf --rounds 5 --set reg_lambda=2 --set increasing=day -o @named.cord");
    table.succeed(
        "train",
        "--loss logistic --max-leaves 9 --rounds 5 --l2 2 --increasing day -o @plain.cord");
    assertThat(table.file("named.cord")).hasSameBinaryContentAs(table.file("plain.cord"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        """
        {"loss": "focal", "focal-gamma": 1, "focal-alpha": [1, 2], "rounds": 6, "eta": 0.5, "depth-wise": true,
         "max-leaves": 5, "max-depth": 3, "max-bins": 20, "min-leaf-rows": 4, "min-leaf-hessian": 0.1, "min-gain": 0.01,
         "l1": 0.1, "l2": 0.2, "feature-share": 0.8, "split-feature-share": 0.9, "goss": true, "goss-top": 0.3,
         "increasing": ["x"], "decreasing": ["z"], "interaction": [["x", "z"], ["day"]], "class-weight": {"yes": 2},
         "validation-share": 0.2, "early-stopping": 3, "metric": "auc", "calibration": "sigmoid",
         "calibration-share": 0.2, "seed": -4}
        """,
        """
        {"learner": "random-forest", "loss": "logistic", "rounds": 3, "row-share": 0.7, "class-weight": "balanced"}
        """
      })
  void theCommandAndTheLibraryReadAFileAlike(String json) throws IOException {
    Path file = Files.writeString(table.file("settings.json"), json);
    Run run =
        Run.of(
            "train",
            table.file("rows.csv"),
            "--target",
            "y",
            "--settings",
            file,
            "-o",
            table.file("command.cord"));
    assertThat(run.exitCode()).as(run.err()).isZero();
    GbdtTrainer.Builder start =
        json.contains("forest") ? GbdtTrainer.randomForest() : GbdtTrainer.builder();
    try (TrainingTable rows =
            TrainingTable.builder(TableSource.of(table.file("rows.csv"))).target("y").open();
        Forest forest =
            NamedSettings.load(file).applyTo(start, rows.schema()).build().train(rows.dataset())) {
      forest.save(table.file("library.cord"));
    }
    assertThat(table.file("command.cord")).hasSameBinaryContentAs(table.file("library.cord"));
  }

  /// Otherwise `tune` would not write it, and its file would give another model.
  @Test
  void everyOptionOfTheTrainerIsASetting() {
    List<String> options =
        Stream.of(new BoostOptions(), new LossOptions())
            .flatMap(mixin -> CommandSpec.forAnnotatedObject(mixin).options().stream())
            .map(option -> option.longestName().substring(2))
            .toList();
    assertThat(NamedSettings.names())
        .map(name -> name.replace("focal-", ""))
        .containsExactlyInAnyOrderElementsOf(
            Stream.concat(options.stream(), Stream.of("learner", "rounds", "seed", "threads"))
                .toList());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          --set num_leafs=3                    | 2 | did you mean 'num_leaves'?
          --set eta                            | 2 | --set takes NAME=VALUE
          --set eta=1 --set eta=2              | 2 | eta twice
          --set eta=1 --learning-rate 2        | 2 | both --set and --learning-rate
          --set num_leaves=1                   | 2 | the number of leaves must be at least 2
          --set calibration=platt              | 2 | choose
          --set eta=1 --learner fourier-svm    | 2 | --learning-rate does not apply
          --settings @rows.csv                 | 2 | rows.csv: line 1 is not of the form
          --settings @absent.json              | 1 | absent.json
          """)
  void aMistakeIsNamed(String words, int exitCode, String message) {
    table.run("train", words + " -o @model.cord").assertFailed(exitCode, message);
  }
}
