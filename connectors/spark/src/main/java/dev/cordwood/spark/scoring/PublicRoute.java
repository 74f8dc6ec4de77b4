package dev.cordwood.spark.scoring;

import dev.cordwood.spark.rows.Columns;
import dev.cordwood.spark.rows.PlannerAccess;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SequencedMap;
import java.util.stream.IntStream;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/// Scores without the planner: a data frame in blocks by `mapPartitions`, and an SQL function row
/// by row, as a UDF.
final class PublicRoute implements ScoringRoute {
  @Override
  public Dataset<Row> score(
      Dataset<?> rows, List<String> inputs, SequencedMap<String, Query> outputs) {
    StructType schema = rows.schema();
    // Spark refuses a name that several columns have.
    StructType features =
        rows.select(inputs.stream().map(Columns::named).toArray(Column[]::new)).schema();
    List<DataType> types = Arrays.stream(features.fields()).map(StructField::dataType).toList();
    int[] ordinals = inputs.stream().mapToInt(schema::fieldIndex).toArray();
    List<Query> queries = List.copyOf(outputs.values());
    MapPartitionsFunction<Row, Row> scoring =
        own ->
            new ScoredExternalRows(
                own,
                ordinals,
                queries.stream().map(query -> new BlockScorer.Call(query, types)).toList());

    List<StructField> fields = new ArrayList<>(List.of(schema.fields()));
    for (var output : outputs.entrySet()) {
      fields.add(new StructType().add(output.getKey(), output.getValue().type(), false).apply(0));
    }
    // Columns go by their places, since names may repeat.
    StructType byPlace = new StructType();
    for (StructField field : fields) {
      byPlace = byPlace.add("_" + byPlace.size(), field.dataType(), field.nullable());
    }
    Dataset<Row> scored = rows.toDF().mapPartitions(scoring, Encoders.row(byPlace));
    return scored.select(
        IntStream.range(0, fields.size())
            .mapToObj(i -> restored(scored.schema().apply(i), fields.get(i)))
            .toArray(Column[]::new));
  }

  @Override
  public void register(SparkSession spark, String name, Query query) {
    String ofOneArgument = "cordwood_struct_" + name;
    register(spark, ofOneArgument, new ScoreFunction(query));
    try {
      ArgumentPacking.register(spark, name, ofOneArgument);
    } catch (LinkageError unlinked) {
      PlannerAccess.warnOnce(
          "its SQL functions take one argument: a vector, an array, or struct(feature, ...)",
          unlinked);
      register(spark, name, new ScoreFunction(query));
    }
  }

  /// An encoder drops metadata, that of nested fields too.
  private static Column restored(StructField encoded, StructField original) {
    Column column = functions.col(encoded.name());
    DataType type = original.dataType();
    boolean lostNested =
        !encoded.dataType().equals(type)
            && DataType.equalsStructurally(encoded.dataType(), type, false);
    return (lostNested ? column.cast(type) : column).as(original.name(), original.metadata());
  }

  private static void register(SparkSession spark, String name, ScoreFunction function) {
    spark.udf().register(name, functions.udf(function, function.type()).asNonNullable());
  }
}
