package dev.cordwood.spark.scoring;

import dev.cordwood.spark.rows.ExternalRows;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;
import scala.collection.Seq;
import scala.jdk.javaapi.CollectionConverters;

/// A UDF of a forest's features: a struct of them, or one vector or array.
final class ScoreFunction implements UDF1<@Nullable Object, Object> {
  private static final long serialVersionUID = 1;

  private final Query query;

  /// A query may call one function with arguments of several types.
  private transient @Nullable Map<List<DataType>, BlockScorer> scorers;

  ScoreFunction(Query query) {
    this.query = query;
  }

  DataType type() {
    return query.type();
  }

  /// Each task has a copy of its own, but the driver's threads share one.
  @Override
  public synchronized Object call(@Nullable Object argument) {
    return switch (argument) {
      case Row struct ->
          score(
              struct, Arrays.stream(struct.schema().fields()).map(StructField::dataType).toList());
      case Seq<?> array ->
          score(
              RowFactory.create(asDoubles(array)),
              List.of(DataTypes.createArrayType(DataTypes.DoubleType)));
      case Vector vector -> score(RowFactory.create(vector), List.of(SQLDataTypes.VectorType()));
      case null -> score(RowFactory.create((Object) null), List.of(SQLDataTypes.VectorType()));
      default ->
          throw new IllegalArgumentException(
              "the function takes a vector, an array, or struct(feature, feature, ...)");
    };
  }

  private Object score(Row features, List<DataType> types) {
    if (scorers == null) {
      scorers = new HashMap<>();
    }
    return scorers
        .computeIfAbsent(
            types, unused -> new BlockScorer(List.of(new BlockScorer.Call(query, types)), 1))
        .scoreOne(ExternalRows.select(features, IntStream.range(0, types.size()).toArray()));
  }

  /// A UDF is not told the type of an array's elements.
  private static Seq<Double> asDoubles(Seq<?> array) {
    return CollectionConverters.asScala(
        CollectionConverters.asJava(array).stream().map(ScoreFunction::asDouble).toList());
  }

  private static double asDouble(@Nullable Object element) {
    return switch (element) {
      case null -> Double.NaN;
      case Number number -> number.doubleValue();
      case Boolean yes -> yes ? 1 : 0;
      default ->
          throw new IllegalArgumentException(
              "an array of features takes numbers, and was given '" + element + "'");
    };
  }
}
