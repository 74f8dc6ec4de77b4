package dev.cordwood.spark.scoring;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/// Finds out whether [PlannerRoute] works in this Spark.
///
/// The JVM links a call when it first runs, so loading the classes proves little. These queries
/// take each branch of [ExtractCalls] on the driver, and both the operator and the bare expression
/// to an executor. A new branch needs a query here.
final class PlannerTrial {
  private static final String FUNCTION = "cordwood_trial";

  /// It would shuffle, so it is only planned.
  private static final String GROUPED =
      """
      select F(sum(F(id))), max(F(id)) filter (where id > 0), transform(array(1), x -> F(x))
      from range(4) a
      where exists (select 1 from range(4) b where b.id = a.id and F(b.id) > 0)
      group by id % 2
      order by F(min(id))
      """;

  private PlannerTrial() {}

  /// Throws whatever shows that it does not.
  static void run(SparkSession spark, RouteTrial trial) {
    List.of(
            ScoreCall.class,
            ScoreInBlocks.class,
            ScoreInBlocksExec.class,
            ExtractCalls.class,
            BlockPlanning.class)
        .forEach(PlannerTrial::requireComplete);
    // A rule that fails must not stay in the user's session.
    SparkSession scratch = ((org.apache.spark.sql.classic.SparkSession) spark).cloneSession();
    ScoringRoute route = new PlannerRoute();
    route.register(scratch, FUNCTION, trial.prediction(scratch));
    requireOperator(scratch.sql(calling(GROUPED)));
    Dataset<Row> scored =
        trial
            .scored(scratch, route)
            .where(calling("x < 9 and F(x + 1) > 0"))
            .selectExpr("*", calling("if(F(x) > x % 2, F(x * 1.1), 0)"));
    requireOperator(scored);
    trial.check(scored);
  }

  /// Spark may have added an abstract method that only some queries call.
  private static void requireComplete(Class<?> type) {
    for (Method method : type.getMethods()) {
      if (Modifier.isAbstract(method.getModifiers())) {
        throw new AbstractMethodError(type.getSimpleName() + " lacks " + method);
      }
    }
  }

  private static void requireOperator(Dataset<Row> query) {
    if (!query.queryExecution().executedPlan().toString().contains("ScoreInBlocks")) {
      throw new IllegalStateException("the planner left the operator out");
    }
  }

  private static String calling(String template) {
    return template.replace("F(", FUNCTION + "(");
  }
}
