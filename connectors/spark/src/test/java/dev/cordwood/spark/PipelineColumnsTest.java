package dev.cordwood.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.ModelBuilder;
import dev.cordwood.engine.ModelException;
import dev.cordwood.engine.TreeNode;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.Operation;
import dev.cordwood.engine.model.DecisionRule;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.engine.pipeline.Ensemble;
import dev.cordwood.engine.pipeline.PipelineBuilder;
import dev.cordwood.kernels.layout.Precision;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// The columns of models that are more than their trees.
class PipelineColumnsTest {
  private static final StructType INPUT = new StructType().add("x", DataTypes.DoubleType);

  @Test
  void aRegressorOfTwoMarginsAndOneScoreGivesANumber() {
    StructType schema =
        largerOfTwoMargins(DecisionRule.REGRESSION)
            .setRawPredictionCol("sums")
            .transformSchema(INPUT);
    assertThat(schema.apply("prediction").dataType()).isEqualTo(DataTypes.DoubleType);
    assertThat(schema.apply("sums").dataType()).isEqualTo(SQLDataTypes.VectorType());
  }

  @Test
  void marginsThatAreNotTheClassesAreLeftOut() {
    assertThat(largerOfTwoMargins(DecisionRule.BINARY).transformSchema(INPUT).fieldNames())
        .containsExactly("x", "prediction", "probability");
  }

  @Test
  void aColumnIsFoundUnderTheNameThatAConverterGaveIt() {
    StructType schema = new StructType().add("hours-per-week", DataTypes.DoubleType);
    try (Forest forest = largerOfTwoMargins(DecisionRule.REGRESSION).toForest()) {
      ForestModel model =
          ForestModel.fromForest(forest.withFeatureNames(List.of("hours_per_week")));
      assertThat(model.transformSchema(schema).fieldNames()).contains("prediction");
    }
  }

  @Test
  void anMlflowFolderLendsItsSignaturesNames(@TempDir Path folder) throws IOException {
    Cluster.spark();
    try (Forest unnamed = new ModelBuilder(1).addTree(TreeNode.leaf(1)).build()) {
      unnamed.save(folder.resolve("model"));
    }
    String description =
        "flavors:\n  onnx:\n    data: %s\nsignature:\n  inputs: '[{\"name\": \"x\"}]'\n";
    Files.writeString(folder.resolve("MLmodel"), description.formatted("model"));
    try (Forest forest = ForestModel.fromFile(folder.toString()).toForest()) {
      assertThat(forest.featureNames()).containsExactly("x");
    }
    Files.writeString(folder.resolve("MLmodel"), description.formatted("../model"));
    assertThatThrownBy(() -> ForestModel.fromFile(folder.toString()))
        .isInstanceOf(ModelException.class)
        .hasMessageContaining("does not lie within its folder");
  }

  private static ForestModel largerOfTwoMargins(DecisionRule decision) {
    PipelineBuilder pipeline = new PipelineBuilder("test");
    Ensemble trees = pipeline.addEnsemble(List.of(0.0, 0.0), Precision.FLOAT64);
    trees.addFeature(pipeline.addColumn("x").value());
    for (int output = 0; output < 2; output++) {
      trees.addTree(output, 0, 1, 0, id -> new Node(new Node.Leaf(0.5f), id));
    }
    Expression larger = pipeline.in(Precision.FLOAT64).apply(Operation.MAX, trees.margins());
    Objective objective = new Objective("test", decision, Link.IDENTITY);
    try (Forest forest =
        ForestAccess.forestOf(pipeline.build(List.of(larger), List.of(), objective), "test")) {
      assertThat(forest.outputCount()).isEqualTo(2);
      return ForestModel.fromForest(forest);
    }
  }
}
