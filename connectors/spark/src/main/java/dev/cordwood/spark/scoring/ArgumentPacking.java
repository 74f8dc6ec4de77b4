package dev.cordwood.spark.scoring;

import static dev.cordwood.spark.rows.Seqs.seq;

import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.analysis.UnresolvedFunction$;
import org.apache.spark.sql.catalyst.expressions.Expression;
import scala.collection.immutable.Seq;

/// Lets a UDF take any number of arguments, for which Spark has no public API. It extends none of
/// Spark's classes, so it links where [PlannerRoute] does not.
final class ArgumentPacking {
  private ArgumentPacking() {}

  /// Makes `name(a, b, ...)` stand for `udf(struct(a, b, ...))`.
  ///
  /// @throws LinkageError now rather than in a query
  static void register(SparkSession spark, String name, String udf) {
    Expression unused = packed(udf, seq(List.of()));
    spark
        .sessionState()
        .functionRegistry()
        .createOrReplaceTempFunction(name, arguments -> packed(udf, arguments), "java_udf");
  }

  private static Expression packed(String udf, Seq<Expression> arguments) {
    Expression struct = UnresolvedFunction$.MODULE$.apply("struct", arguments, false);
    return UnresolvedFunction$.MODULE$.apply(udf, seq(List.of(struct)), false);
  }
}
