package dev.cordwood.spark.scoring;

import static dev.cordwood.spark.rows.Seqs.list;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.spark.Cluster;
import dev.cordwood.spark.ForestModel;
import dev.cordwood.spark.Frames;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF4;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// The SQL function gives what a plain function around the engine gives, wherever it is called.
class BlockPlanningTest {
  private static final String FEATURES = String.join(", ", Frames.CHURN_FEATURES);
  private static final int ROWS = 3000;

  @TempDir static Path folder;
  private static SparkSession spark;
  private static ForestModel model;

  /// Made in each process that uses it.
  private static final class Reference {
    static Scorer scorer;

    static synchronized double label(String file, Number... features) {
      if (scorer == null) {
        scorer = Scorer.builder(Forest.load(Path.of(file))).output(Output.LABEL).build();
      }
      return scorer.predictOne(
          Arrays.stream(features)
              .mapToDouble(value -> value == null ? Double.NaN : value.doubleValue())
              .toArray());
    }
  }

  @BeforeAll
  static void registerFunctions() {
    spark = Cluster.spark();
    String table = folder.resolve("customers").toString();
    Frames.customers(ROWS, 1).selectExpr("*", "string(id) as note").write().parquet(table);
    spark.read().parquet(table).createOrReplaceTempView("t");
    model = ForestModel.fromFile(Frames.CHURN);
    model.register(spark, "churn");
    String file = Path.of(Frames.CHURN).toAbsolutePath().toString();
    UDF4<Number, Number, Number, Number, Double> plain =
        (a, b, c, d) -> Reference.label(file, a, b, c, d);
    spark.udf().register("plain", plain, DataTypes.DoubleType);
  }

  /// `F` is the function and `X` the features.
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0 | select id, F(X) + F(months, 90, null, usage_gb * 2) from t
          0 | select id, F(F(X) * 70, monthly_fee, 3, 0) from t where id < 900 and F(X) = 1
          0 | select id % 3, sum(F(X)), F(min(months) + id % 3 * 30, 99, avg(F(X)) + 3, 0) from t group by id % 3
          0 | select F(X), count(*) from t group by 1
          0 | select id from t order by F(X) desc, id limit 5
          0 | select a.id from t a join (select id, F(X) s from t) b on a.id = b.id + 1 where s = 1
          0 | select id from t a where exists (select 1 from t b where b.id = a.id + 1 and F(X) = 1)
          0 | select id from t where id - 1 in (select id from t where F(months, 99, 4, 0) = 1)
          0 | select id, if(F(X) = 1, 'go', 'stay') from t
          1 | select id, if(months = 0, -1, F(60 / months, monthly_fee, 4, 0)) from t
          1 | select id, transform(array(1, 60), m -> F(m, monthly_fee, 4, 0)) from t
          """)
  void givesThePlainFunctionsAnswers(int callsLeftInPlace, String template) {
    String query = template.replace("X", FEATURES);
    Dataset<Row> ours = spark.sql(query.replace("F(", "churn("));
    assertThat(sorted(ours))
        .isNotEmpty()
        .isEqualTo(sorted(spark.sql(query.replace("F(", "plain("))));
    assertThat(
            nodes(ours.queryExecution().optimizedPlan())
                .filter(node -> !(node instanceof ScoreInBlocks))
                .flatMap(node -> list(node.expressions()).stream())
                .filter(expression -> expression.exists(part -> part instanceof ScoreCall)))
        .hasSize(callsLeftInPlace);
  }

  @Test
  void anArrayIsTakenLikeColumns() {
    String query = "select count(*) from t where churn(array(X)) = plain(X)";
    assertThat(spark.sql(query.replace("X", FEATURES)).head().getLong(0)).isEqualTo(ROWS);
  }

  @Test
  void scansStayPrunedAndFilteredAndRowsGoInBlocks() {
    Dataset<Row> scored = model.transform(spark.table("t")).where("id >= 100").select("prediction");
    assertThat(scored.collectAsList()).hasSize(ROWS - 100);
    SparkPlan plan = scored.queryExecution().executedPlan();
    assertThat(plan.toString())
        .contains("GreaterThanOrEqual(id,100)")
        .doesNotContain("note", "cordwood_probability");
    SparkPlan scoring = plan.find(node -> node instanceof ScoreInBlocksExec).get();
    assertThat(scoring.longMetric("numOutputRows").value()).isEqualTo(ROWS - 100);
    assertThat(scoring.longMetric("numBlocks").value()).isEqualTo(3);
  }

  @Test
  void eachExecutorOpensOneBroadcastOnceAndRunsVectorKernels() {
    List<Query> queries =
        List.of(
            query(model.transform(spark.table("t"))),
            query(spark.sql("select churn(" + FEATURES + ") from t")));
    assertThat(queries.getFirst().cord().id()).isEqualTo(queries.getLast().cord().id());
    List<String> seen = new ArrayList<>();
    for (Query query : queries) {
      seen.addAll(
          JavaSparkContext.fromSparkContext(spark.sparkContext())
              .parallelize(Collections.nCopies(6, 0), 6)
              .map(
                  unused -> {
                    Scorer scorer = query.open().scorer(Result.PREDICTION, 0);
                    return "executor %s, scorer %d, %s"
                        .formatted(
                            SparkEnv.get().executorId(),
                            System.identityHashCode(scorer),
                            scorer.kernels());
                  })
              .collect());
    }
    assertThat(seen.stream().distinct())
        .hasSize(Cluster.EXECUTORS)
        .allMatch(line -> line.matches("executor \\d.*-bit vectors; batch: (sweep|tiles) .*"));
  }

  @Test
  void wrongArgumentsFailTheAnalysis() {
    assertThatThrownBy(() -> spark.sql("select churn(id, note, 1, 2) from t"))
        .isInstanceOf(AnalysisException.class)
        .hasMessageContaining("feature 'monthly_fee' takes numbers, and was given string");
  }

  private static Query query(Dataset<Row> scored) {
    return nodes(scored.queryExecution().optimizedPlan())
        .filter(ScoreInBlocks.class::isInstance)
        .map(node -> ((ScoreInBlocks) node).additions.calls().head().query)
        .findFirst()
        .orElseThrow();
  }

  private static Stream<LogicalPlan> nodes(LogicalPlan plan) {
    return Stream.concat(
        Stream.of(plan), list(plan.children()).stream().flatMap(BlockPlanningTest::nodes));
  }

  private static List<String> sorted(Dataset<Row> rows) {
    return rows.collectAsList().stream().map(Row::toString).sorted().toList();
  }
}
