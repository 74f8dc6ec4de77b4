package dev.cordwood.spark.scoring;

import static dev.cordwood.spark.rows.Seqs.list;
import static dev.cordwood.spark.rows.Seqs.seq;

import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.ExperimentalMethods;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.SparkStrategy;
import scala.collection.immutable.Seq;

/// Teaches a running session to score in blocks, so that users need no `spark.sql.extensions`.
final class BlockPlanning extends SparkStrategy {
  private static final BlockPlanning STRATEGY = new BlockPlanning();
  private static final ExtractCalls RULE = new ExtractCalls();

  private BlockPlanning() {}

  static synchronized void install(SparkSession spark) {
    ExperimentalMethods hooks = spark.experimental();
    // The strategy comes first, as another thread may be planning.
    hooks.extraStrategies_$eq(with(hooks.extraStrategies(), STRATEGY));
    hooks.extraOptimizations_$eq(with(hooks.extraOptimizations(), RULE));
  }

  private static <T> Seq<T> with(Seq<T> items, T item) {
    return seq(Stream.concat(list(items).stream(), Stream.of(item)).distinct().toList());
  }

  @Override
  public Seq<SparkPlan> apply(LogicalPlan plan) {
    return seq(
        plan instanceof ScoreInBlocks scoring
            ? List.of(
                new ScoreInBlocksExec(
                    scoring.additions.calls(),
                    scoring.additions.results(),
                    planLater(scoring.child)))
            : List.of());
  }
}
