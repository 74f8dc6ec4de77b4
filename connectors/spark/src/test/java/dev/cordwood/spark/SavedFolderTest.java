package dev.cordwood.spark;

import static dev.cordwood.engine.ModelException.Reason.DAMAGED;
import static dev.cordwood.engine.ModelException.Reason.UNRECOGNIZED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.ModelException;
import dev.cordwood.engine.importer.spark.SparkKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.Transformer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/// Folders that are not a sound tree model, read without Spark.
class SavedFolderTest {
  @TempDir static Path saved;
  private static Path pipeline;
  private static Path stage;

  @TempDir Path scratch;
  private Path model;

  @BeforeAll
  static void savePipeline() throws IOException {
    pipeline = saved.resolve("pipeline");
    new PipelineModel("pipeline", new Transformer[] {SparkModels.of(SparkKind.BOOSTED_REGRESSOR)})
        .save(pipeline.toString());
    try (Stream<Path> stages = Files.list(pipeline.resolve("stages"))) {
      stage = stages.findFirst().orElseThrow();
    }
  }

  @BeforeEach
  void copyStage() throws IOException {
    model = scratch.resolve("model");
    try (Stream<Path> files = Files.walk(stage)) {
      for (Path file : files.toList()) {
        Files.copy(file, model.resolve(stage.relativize(file)));
      }
    }
  }

  @Test
  void aPipelineOrATunerOfTreesAloneIsThoseTrees() throws IOException {
    Path tuner = Files.createDirectories(scratch.resolve("tuner/metadata")).getParent();
    Files.writeString(
        tuner.resolve("metadata/part-00000"),
        "{\"class\": \"org.apache.spark.ml.tuning.CrossValidatorModel\"}");
    Files.move(model, tuner.resolve("bestModel"));
    for (Path folder : List.of(pipeline, tuner)) {
      try (Forest forest = Forest.load(folder)) {
        assertThat(forest.treeCount()).isEqualTo(3);
        assertThat(forest.featureNames()).isEmpty();
      }
    }
  }

  @Test
  void otherFoldersAreRefused() {
    assertRefused(scratch, UNRECOGNIZED, "a folder that holds no saved Spark ML or MLflow model");
  }

  @Test
  void aSessionImportsTheFolderToo() {
    Cluster.spark();
    try (Forest forest = ForestModel.fromFile(stage.toString()).toForest()) {
      assertThat(forest.objective()).isEqualTo("GBTRegressionModel");
      assertThat(forest.treeCount()).isEqualTo(3);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"metadata", "data", "treesMetadata"})
  void aCutOrMissingPartIsNamed(String table) throws IOException {
    Path part = part(table);
    byte[] whole = Files.readAllBytes(part);
    Files.write(part, Arrays.copyOf(whole, whole.length / 2));
    assertRefused(model, DAMAGED, "is damaged: " + table);
    Files.delete(part);
    assertRefused(model, DAMAGED, "no file " + table + "/part-*");
  }

  @Test
  void aPartThatWasCopiedTwiceIsNoticed() throws IOException {
    Files.copy(part("data"), model.resolve("data/part-copy.parquet"));
    assertRefused(model, DAMAGED, "tree 0: a node is doubled");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "numTrees":3    | "numTrees":4    | weights for 3 trees and declares 4
          "numFeatures":4 | "numFeatures":1 | out of range for 1 features
          "numFeatures":4 | "other":4       | numFeatures is missing
          """)
  void metadataMustAgreeWithTheTables(String old, String replacement, String words)
      throws IOException {
    Path metadata = part("metadata");
    Files.writeString(metadata, Files.readString(metadata).replace(old, replacement));
    assertRefused(model, DAMAGED, words);
  }

  @Test
  @Timeout(60)
  void alteredParquetIsRefusedOrRead() throws IOException {
    Path part = part("data");
    byte[] sound = Files.readAllBytes(part);
    Random random = new Random(1);
    int refused = 0;
    for (int trial = 0; trial < 60; trial++) {
      byte[] altered = sound.clone();
      altered[random.nextInt(altered.length)] ^= (byte) (1 << random.nextInt(8));
      Files.write(part, altered);
      try {
        Forest.load(model).close();
      } catch (ModelException e) {
        refused++;
      }
    }
    assertThat(refused).isPositive();
  }

  private Path part(String table) throws IOException {
    try (Stream<Path> files = Files.list(model.resolve(table))) {
      return files
          .filter(file -> file.getFileName().toString().startsWith("part-"))
          .findFirst()
          .orElseThrow();
    }
  }

  private static void assertRefused(Path folder, ModelException.Reason reason, String words) {
    assertThatThrownBy(() -> Forest.load(folder))
        .hasMessageContaining(words)
        .isInstanceOfSatisfying(
            ModelException.class, refusal -> assertThat(refusal.reason()).isEqualTo(reason));
  }
}
