package dev.cordwood.spark.scoring;

import static dev.cordwood.spark.rows.Seqs.list;
import static dev.cordwood.spark.rows.Seqs.seq;

import java.io.Serializable;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.AttributeSet;
import org.apache.spark.sql.catalyst.expressions.Expression;
import scala.collection.immutable.Seq;

/// The columns that scoring appends to its input.
///
/// @param calls whose arguments are all columns of the input
/// @param results the column that each call fills
record AppendedColumns(Seq<ScoreCall> calls, Seq<Attribute> results) implements Serializable {
  Seq<Attribute> after(Seq<Attribute> input) {
    return seq(Stream.concat(list(input).stream(), list(results).stream()).toList());
  }

  AttributeSet produced() {
    Seq<Expression> columns = seq(list(results));
    return AttributeSet.apply(columns);
  }
}
