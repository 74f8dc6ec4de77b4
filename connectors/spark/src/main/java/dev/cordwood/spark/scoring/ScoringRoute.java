package dev.cordwood.spark.scoring;

import java.util.List;
import java.util.SequencedMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/// A way to put scoring into Spark's queries. [RouteChoice] picks one, and all give the same
/// answers.
public interface ScoringRoute {
  /// The rows, with a column appended for each of the `outputs`. `inputs` are the exact names of
  /// the columns that hold the features.
  Dataset<Row> score(Dataset<?> rows, List<String> inputs, SequencedMap<String, Query> outputs);

  /// Makes an SQL function of the features.
  void register(SparkSession spark, String name, Query query);
}
