package dev.cordwood.spark.scoring;

import static dev.cordwood.spark.rows.Seqs.seq;

import java.util.ArrayList;
import java.util.List;
import java.util.SequencedMap;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.analysis.UnresolvedAttribute;
import org.apache.spark.sql.classic.ExpressionUtils;
import org.apache.spark.sql.functions;

/// Scores by an expression and an operator of its own, which Spark optimises around. They extend
/// the planner's internal classes.
final class PlannerRoute implements ScoringRoute {
  @Override
  public Dataset<Row> score(
      Dataset<?> rows, List<String> inputs, SequencedMap<String, Query> outputs) {
    BlockPlanning.install(rows.sparkSession());
    List<UnresolvedAttribute> features = inputs.stream().map(UnresolvedAttribute::quoted).toList();
    List<Column> columns = new ArrayList<>(List.of(functions.col("*")));
    outputs.forEach(
        (name, query) ->
            columns.add(ExpressionUtils.column(new ScoreCall(query, seq(features))).as(name)));
    return rows.select(seq(columns));
  }

  @Override
  public void register(SparkSession spark, String name, Query query) {
    BlockPlanning.install(spark);
    spark
        .sessionState()
        .functionRegistry()
        .createOrReplaceTempFunction(
            name, arguments -> new ScoreCall(query, arguments), "java_udf");
  }
}
