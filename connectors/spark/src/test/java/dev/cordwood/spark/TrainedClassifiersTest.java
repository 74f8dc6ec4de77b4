package dev.cordwood.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Scorer;
import dev.cordwood.trainer.Calibration;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrainedClassifiersTest {
  private static final int ROWS = 300;

  @ParameterizedTest
  @CsvSource({"2, NONE", "3, NONE", "2, ISOTONIC", "3, SIGMOID"})
  void aForestGivesTheScorersProbabilities(int classes, Calibration method) {
    float[] values = new float[ROWS];
    float[] targets = new float[ROWS];
    for (int row = 0; row < ROWS; row++) {
      values[row] = row;
      targets[row] = (row * classes / ROWS + (row % 7 == 0 ? 1 : 0)) % classes;
    }
    GbdtTrainer.Builder trainer =
        GbdtTrainer.randomForest()
            .rounds(5)
            .maxDepth(3)
            .calibration(method)
            .loss(classes == 2 ? Loss.logistic() : Loss.softmax());
    List<Row> rows =
        IntStream.range(0, ROWS)
            .mapToObj(row -> RowFactory.create(Vectors.dense(new double[] {row})))
            .toList();
    StructType schema = new StructType().add("features", SQLDataTypes.VectorType());
    try (Forest forest = trainer.build().train(Dataset.of(values, 1, targets));
        Scorer scorer = Scorer.builder(forest).build()) {
      int width = scorer.outputWidth();
      float[] expected = new float[ROWS * width];
      scorer.predict(values, ROWS, expected);
      List<Row> scored =
          ForestModel.fromForest(forest)
              .transform(Cluster.spark().createDataFrame(rows, schema))
              .collectAsList();
      for (int row = 0; row < ROWS; row++) {
        Vector chances = scored.get(row).getAs("probability");
        assertThat(chances.apply(classes - 1))
            .isCloseTo(expected[row * width + width - 1], within(1e-6));
        assertThat(scored.get(row).<Double>getAs("prediction")).isEqualTo(chances.argmax());
      }
    }
  }
}
