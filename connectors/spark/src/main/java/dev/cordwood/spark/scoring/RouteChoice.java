package dev.cordwood.spark.scoring;

import dev.cordwood.spark.rows.PlannerAccess;
import java.util.Map;
import java.util.WeakHashMap;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.SparkSession;

/// Chooses the planner's route where a [RouteTrial] shows that it works, and else the public one. A
/// vendor's fork, or a later release, may have changed the classes that the first extends.
public final class RouteChoice {
  private static final Map<SparkContext, ScoringRoute> CHOSEN = new WeakHashMap<>();

  private RouteChoice() {}

  /// The first call for a Spark context runs one small job.
  ///
  /// @throws IllegalArgumentException if the session is the JVM client of Spark Connect
  public static ScoringRoute of(SparkSession spark) {
    if (spark.getClass().getName().startsWith("org.apache.spark.sql.connect.")) {
      throw new IllegalArgumentException(
          "Cordwood's Java API needs the driver's own session; through Spark Connect, use its"
              + " Python package");
    }
    if (!PlannerAccess.isAllowed(spark)) {
      return new PublicRoute();
    }
    synchronized (CHOSEN) {
      return CHOSEN.computeIfAbsent(spark.sparkContext(), unused -> choose(spark));
    }
  }

  private static ScoringRoute choose(SparkSession spark) {
    RouteTrial trial = new RouteTrial();
    try {
      PlannerTrial.run(spark, trial);
      return new PlannerRoute();
    } catch (Exception | LinkageError | AssertionError failure) {
      // Scala throws its checked exceptions undeclared, and its planner asserts.
      if (failure instanceof InterruptedException) {
        throw failure;
      }
      // If this throws too, the fault is the cluster's, and the next call tries both again.
      ScoringRoute route = new PublicRoute();
      trial.check(trial.scored(spark, route));
      PlannerAccess.warnOnce("it scores more slowly, by mapPartitions and UDFs", failure);
      return route;
    }
  }
}
