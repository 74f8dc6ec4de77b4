package dev.cordwood.spark;

import static dev.cordwood.spark.Frames.uniform;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.ModelException;
import dev.cordwood.testkit.Depth;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.classification.RandomForestClassifier;
import org.apache.spark.ml.feature.Binarizer;
import org.apache.spark.ml.feature.Bucketizer;
import org.apache.spark.ml.feature.Imputer;
import org.apache.spark.ml.feature.IndexToString;
import org.apache.spark.ml.feature.MaxAbsScalerModel;
import org.apache.spark.ml.feature.MinMaxScalerModel;
import org.apache.spark.ml.feature.Normalizer;
import org.apache.spark.ml.feature.OneHotEncoderModel;
import org.apache.spark.ml.feature.PCAModel;
import org.apache.spark.ml.feature.RobustScalerModel;
import org.apache.spark.ml.feature.StandardScalerModel;
import org.apache.spark.ml.feature.StringIndexerModel;
import org.apache.spark.ml.feature.TargetEncoder;
import org.apache.spark.ml.feature.Tokenizer;
import org.apache.spark.ml.feature.VarianceThresholdSelectorModel;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.feature.VectorIndexer;
import org.apache.spark.ml.feature.VectorSlicer;
import org.apache.spark.ml.linalg.DenseMatrix;
import org.apache.spark.ml.linalg.DenseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.regression.DecisionTreeRegressor;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Imported pipelines give Spark's own answers, on rows with nulls, NaN and unseen labels.
class SparkPipelineTest {
  private static final int ROWS = 400;

  @TempDir static Path saved;
  private static Dataset<Row> training;
  private static Dataset<Row> fresh;

  /// Has most kinds of stage, and keeps every row.
  private static PipelineModel lenient;

  @BeforeAll
  static void fitAndSave() throws IOException {
    training = rows(0, 4);
    fresh = rows(ROWS, 5).drop("y", "grade");
    // Stages are made rather than fitted where they can be, since each fit is several jobs.
    Vector rising = Vectors.dense(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11);
    Vector mixed = Vectors.dense(0.5, -1, 0, 2, 0.1, 3, 0, -2, 1, 0.3, 4);
    StandardScalerModel standard = new StandardScalerModel("standard", rising, mixed);
    standard.set(standard.withMean(), true);
    RobustScalerModel robust = new RobustScalerModel("robust", rising, mixed);
    robust.set(robust.withCentering(), true);
    PCAModel pca =
        new PCAModel(
            "pca", new DenseMatrix(2, 1, new double[] {0.6, -0.8}), new DenseVector(new double[1]));
    pca.set(pca.k(), 1);
    lenient =
        fit(
            new TargetEncoder()
                .setInputCol("kind")
                .setOutputCol("kind_mean")
                .setLabelCol("y")
                .setTargetType("continuous")
                .setSmoothing(2)
                .setHandleInvalid("keep"),
            new Imputer().setInputCols(names("x", "visits")).setOutputCols(names("x2", "filled")),
            new StringIndexerModel(names("low", "middle", "high"))
                .setInputCol("grade")
                .setOutputCol("label"),
            new PipelineModel(
                "inner",
                new Transformer[] {
                  indexer("keep"),
                  new OneHotEncoderModel("hot", new int[] {5})
                      .setInputCol("plan_index")
                      .setOutputCol("plan_hot")
                }),
            new Binarizer().setInputCol("z").setOutputCol("z_high").setThreshold(0.6),
            pca.setInputCol("v").setOutputCol("v_main"),
            new Normalizer().setInputCol("v").setOutputCol("v_unit"),
            assembler(
                "keep",
                "all",
                "plan_hot",
                "kind_mean",
                "x2",
                "filled",
                "z_high",
                "v_main",
                "v_unit"),
            standard.setInputCol("all").setOutputCol("a"),
            robust.setInputCol("a").setOutputCol("b"),
            new MinMaxScalerModel("minMax", mixed, rising)
                .setInputCol("b")
                .setOutputCol("c")
                .setMin(-1),
            new MaxAbsScalerModel("maxAbs", rising).setInputCol("c").setOutputCol("d"),
            new VarianceThresholdSelectorModel(
                    "selector", new int[] {0, 1, 2, 4, 5, 6, 7, 8, 9, 10})
                .setFeaturesCol("d")
                .setOutputCol("chosen"),
            new RandomForestClassifier()
                .setFeaturesCol("chosen")
                .setProbabilityCol("answer")
                .setNumTrees(5)
                .setMaxDepth(4),
            new IndexToString()
                .setInputCol("prediction")
                .setOutputCol("word")
                .setLabels(names("most", "fewer", "fewest")));
    lenient.save(saved.resolve("lenient").toString());
  }

  @Test
  void aLivePipelineGivesSparksAnswers() {
    assertThat(answers(ForestModel.fromSpark(lenient), fresh))
        .satisfies(own -> assertClose(own, answers(lenient, fresh)))
        .hasSize(ROWS);
  }

  @Test
  void itsFolderGivesTheSameForestOverTheUsersColumns() {
    try (Forest live = ForestModel.fromSpark(lenient).toForest();
        Forest folder = Forest.load(saved.resolve("lenient"))) {
      assertThat(bytesOf(folder)).isEqualTo(bytesOf(live));
      assertThat(folder.featureNames())
          .containsExactly("plan", "kind", "x", "visits", "z", "v[0]", "v[1]");
      assertThat(folder.categories(0)).containsExactlyInAnyOrder("p0", "p1", "p2", "p3");
      assertThat(folder.classNames()).containsExactly("most", "fewer", "fewest");
    }
  }

  @Test
  void aVectorThatThePipelineMadeIsNotTakenForItsInput() {
    Dataset<Row> assembled = fresh.selectExpr("array(1, 2, 3, 4, 5, 6, 7) as features");
    assertThatThrownBy(() -> ForestModel.fromSpark(lenient).transform(assembled))
        .hasMessageContaining("there is no column 'plan'");
  }

  @Test
  void rowsThatSparkSkipsHaveNoAnswer() {
    PipelineModel skipping =
        fit(
            indexer("skip"),
            new Bucketizer()
                .setInputCol("x")
                .setOutputCol("band")
                .setSplits(new double[] {0, 0.3, 0.5, Double.POSITIVE_INFINITY})
                .setHandleInvalid("skip"),
            new VectorSlicer().setInputCol("v").setOutputCol("first").setIndices(new int[] {0}),
            assembler("skip", "all", "plan_index", "band", "visits", "kind", "first"),
            new VectorIndexer()
                .setInputCol("all")
                .setOutputCol("features")
                .setHandleInvalid("skip"),
            tree());
    Map<Long, double[]> own = answers(ForestModel.fromSpark(skipping), fresh);
    own.values().removeIf(answer -> Double.isNaN(answer[0]));
    assertClose(own, answers(skipping, fresh));
    assertThat(own).hasSizeBetween(ROWS / 5, ROWS * 3 / 4);
  }

  @Test
  void aRowThatSparkRefusesFailsTheJobWithItsColumnAndStage() {
    PipelineModel strict =
        new PipelineModel(
            "strict",
            new Transformer[] {
              indexer("error"),
              assembler(
                  "error",
                  "chosen",
                  Stream.generate(() -> "plan_index").limit(10).toArray(String[]::new)),
              FittedModels.treesOf(lenient)
            });
    ForestModel model = ForestModel.fromSpark(strict);
    assertThat(answers(model, fresh.where("plan = 'p1'"))).isNotEmpty();
    assertThatThrownBy(() -> answers(model, fresh))
        .hasMessageContaining(
            "the model refuses a row: 'plan' is missing or was not seen in training, which"
                + " StringIndexer refuses");
  }

  @Test
  void whatCannotBeScoredIsRefusedByItsStage() {
    assertRefused(
        "the stage 'Tokenizer' is not supported before",
        new Tokenizer().setInputCol("plan"),
        lenient);
    assertRefused(
        "the stage 'Binarizer' is not supported after",
        lenient,
        new Binarizer().setInputCol("prediction"));
    assertRefused(
        "Normalizer: it takes a vector whose size the pipeline does not show",
        new Normalizer().setInputCol("v").setOutputCol("unit"),
        new VectorSlicer().setInputCol("unit").setOutputCol("chosen").setIndices(new int[] {1}),
        FittedModels.treesOf(lenient));
    assertRefused("it has a second model", lenient, FittedModels.treesOf(lenient));
    assertRefused(
        "takes 10 elements from 'chosen', and the stages before it show 2; put a VectorSizeHint",
        assembler("error", "chosen", "x", "v"),
        FittedModels.treesOf(lenient));
  }

  @Test
  void alteredStagesAreRefusedOrRead() throws IOException {
    Path folder = saved.resolve("altered");
    List<Path> parts = new ArrayList<>();
    try (Stream<Path> files = Files.walk(saved.resolve("lenient"))) {
      for (Path file : files.sorted().toList()) {
        Path copy = Files.copy(file, folder.resolve(saved.resolve("lenient").relativize(file)));
        if (copy.getFileName().toString().startsWith("part-")) {
          parts.add(copy);
        }
      }
    }
    Random random = new Random(1);
    int trials = Depth.cases(120);
    int refused = 0;
    for (int trial = 0; trial < trials; trial++) {
      Path part = parts.get(random.nextInt(parts.size()));
      byte[] sound = Files.readAllBytes(part);
      alter(part, sound.clone(), random);
      try {
        Forest.load(folder).close();
      } catch (ModelException refusal) {
        assertThat(refusal.getMessage()).startsWith(folder.toString()).doesNotContain("\n");
        refused++;
      }
      Files.write(part, sound);
    }
    assertThat(refused).isBetween(1, trials - 1);
  }

  /// Metadata stays JSON, so that the change reaches the stage's own reader.
  private static void alter(Path part, byte[] bytes, Random random) throws IOException {
    if (part.toString().endsWith(".parquet")) {
      bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
      Files.write(part, bytes);
      return;
    }
    String text = Files.readString(part);
    List<MatchResult> values =
        Pattern.compile("(?<=[:\\[])(\"[^\"]*\"|[\\w.-]+)").matcher(text).results().toList();
    MatchResult value = values.get(random.nextInt(values.size()));
    List<String> odd = List.of("-1", "0", "2147483647", "\"x\"", "\"../v\"", "[]", "null");
    Files.writeString(
        part,
        text.substring(0, value.start())
            + odd.get(random.nextInt(odd.size()))
            + text.substring(value.end()));
  }

  private static Dataset<Row> rows(int firstId, int labelCount) {
    Dataset<Row> plain =
        Cluster.spark()
            .range(firstId, firstId + ROWS, 1, 1)
            .selectExpr(
                "id",
                "if(id % 11 = 0, null, concat('p', id % " + labelCount + ")) as plan",
                "int(" + uniform(1) + " * " + labelCount + ") as kind",
                "if(id % 7 = 0, null, if(id % 9 = 0, double('NaN'), " + uniform(2) + ")) as x",
                "if(id % 6 = 0, null, int(sqrt(" + uniform(3) + ") * 4)) as visits",
                "double(" + uniform(4) + ") as z",
                "double(" + uniform(5) + ") as w")
            .selectExpr(
                "*",
                "nanvl(nvl(x, 0), 0) + nvl(visits, 2) / 2 + int(plan <=> 'p1') + kind % 2 + z - w as y")
            .selectExpr("*", "if(y < 2.4, 'low', if(y < 3.3, 'middle', 'high')) as grade");
    return assembler("error", "v", "z", "w").transform(plain).drop("w").cache();
  }

  private static StringIndexerModel indexer(String handleInvalid) {
    return new StringIndexerModel(names("p2", "p0", "p3", "p1"))
        .setInputCol("plan")
        .setOutputCol("plan_index")
        .setHandleInvalid(handleInvalid);
  }

  private static VectorAssembler assembler(String handleInvalid, String output, String... inputs) {
    return new VectorAssembler()
        .setInputCols(inputs)
        .setOutputCol(output)
        .setHandleInvalid(handleInvalid);
  }

  private static DecisionTreeRegressor tree() {
    return new DecisionTreeRegressor().setLabelCol("y").setPredictionCol("answer");
  }

  private static String[] names(String... names) {
    return names;
  }

  /// One stage at a time, since an unfitted target encoder does not declare its output.
  private static PipelineModel fit(PipelineStage... stages) {
    List<Transformer> fitted = new ArrayList<>();
    Dataset<Row> rows = training;
    for (PipelineStage stage : stages) {
      fitted.add(
          stage instanceof Estimator<?> estimator ? estimator.fit(rows) : (Transformer) stage);
      rows = fitted.getLast().transform(rows);
    }
    return new PipelineModel("fitted", fitted);
  }

  /// By the rows' ids.
  private static Map<Long, double[]> answers(Transformer model, Dataset<Row> rows) {
    Map<Long, double[]> answers = new HashMap<>();
    for (Row row : model.transform(rows).select("id", "answer").collectAsList()) {
      answers.put(
          row.getLong(0),
          row.get(1) instanceof Vector vector ? vector.toArray() : new double[] {row.getDouble(1)});
    }
    return answers;
  }

  private static void assertClose(Map<Long, double[]> own, Map<Long, double[]> sparks) {
    assertThat(own.keySet()).isEqualTo(sparks.keySet());
    own.forEach(
        (id, answer) ->
            assertThat(answer).as("row %d", id).containsExactly(sparks.get(id), within(1e-6)));
  }

  private static void assertRefused(String words, Transformer... stages) {
    assertThatThrownBy(() -> ForestModel.fromSpark(new PipelineModel("refused", stages)))
        .isInstanceOf(ModelException.class)
        .hasMessageContaining(words);
  }

  private static byte[] bytesOf(Forest forest) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    forest.save(bytes);
    return bytes.toByteArray();
  }
}
