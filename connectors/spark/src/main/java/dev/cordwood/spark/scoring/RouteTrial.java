package dev.cordwood.spark.scoring;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.engine.Forest;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/// Scores four rows on the cluster with a forest of one split, whose answers are known.
final class RouteTrial {
  private static final int ROWS = 4;

  /// Gives 10 for an `x` below 2, from its first leaf, and else 20.
  private static final String STUMP =
      """
      tree
      version=v4
      num_class=1
      num_tree_per_iteration=1
      max_feature_idx=0
      objective=regression
      feature_names=x
      feature_infos=[0:3]
      tree_sizes=1

      Tree=0
      num_leaves=2
      num_cat=0
      split_feature=0
      threshold=1.5
      decision_type=2
      left_child=-1
      right_child=-2
      leaf_value=10 20

      end of trees
      """;

  private final SharedForest stump;

  RouteTrial() {
    try (Forest forest = Forest.load(STUMP.getBytes(UTF_8))) {
      this.stump = new SharedForest(forest);
    }
  }

  Query prediction(SparkSession spark) {
    return stump.query(spark, Result.PREDICTION, 0);
  }

  /// The columns `x`, `prediction` and `leaf`: a result of each type.
  Dataset<Row> scored(SparkSession spark, ScoringRoute route) {
    SequencedMap<String, Query> outputs = new LinkedHashMap<>();
    outputs.put("prediction", prediction(spark));
    outputs.put("leaf", stump.query(spark, Result.LEAF, 0));
    return route.score(spark.range(0, ROWS, 1, 1).toDF("x"), List.of("x"), outputs);
  }

  /// Runs the job. Any column after those of [#scored] must hold the prediction too.
  ///
  /// @throws IllegalStateException if an answer is wrong
  void check(Dataset<Row> scored) {
    List<Row> rows = scored.collectAsList();
    if (rows.size() != ROWS || !rows.stream().allMatch(RouteTrial::isRight)) {
      throw new IllegalStateException("a trial gave wrong answers: " + rows);
    }
  }

  private static boolean isRight(Row row) {
    int leaf = row.getLong(0) < 2 ? 0 : 1;
    boolean right = row.<Vector>getAs(2).apply(0) == leaf;
    for (int column = 1; column < row.size(); column++) {
      right &= column == 2 || row.getDouble(column) == 10 * (leaf + 1);
    }
    return right;
  }
}
