package dev.cordwood.spark.scoring;

import static dev.cordwood.spark.rows.Seqs.list;

import dev.cordwood.engine.ModelException;
import dev.cordwood.spark.rows.ExternalRows;
import dev.cordwood.spark.rows.FeatureReader;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.analysis.TypeCheckResult;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenContext;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenFallback;
import org.apache.spark.sql.catalyst.expressions.codegen.ExprCode;
import org.apache.spark.sql.types.DataType;
import org.jspecify.annotations.Nullable;
import scala.collection.immutable.IndexedSeq;
import scala.collection.immutable.Seq;

/// A forest's result for its arguments. [BlockPlanning] takes most calls out of their expressions,
/// and one that it leaves scores a row at a time.
@SuppressWarnings("serial") // Spark's sequences and expressions are serializable.
public final class ScoreCall extends Expression
    implements CodegenFallback, CaseClass, Serializable {
  private static final long serialVersionUID = 1;

  private record OneRow(List<Expression> arguments, BlockScorer scorer) {}

  final Query query;
  private final Seq<Expression> arguments;
  private transient @Nullable OneRow oneRow;

  public ScoreCall(Query query, Seq<Expression> arguments) {
    this.query = query;
    this.arguments = arguments;
  }

  List<DataType> argumentTypes() {
    return list(arguments).stream().map(Expression::dataType).toList();
  }

  @Override
  public @Nullable Object eval(InternalRow input) {
    if (oneRow == null) {
      BlockScorer.Call call = new BlockScorer.Call(query, argumentTypes());
      oneRow = new OneRow(list(arguments), new BlockScorer(List.of(call), 1));
    }
    OneRow state = oneRow;
    Object[] values = state.arguments().stream().map(argument -> argument.eval(input)).toArray();
    return ExternalRows.internal(state.scorer().scoreOne(new GenericInternalRow(values)));
  }

  @Override
  public ExprCode doGenCode(CodegenContext context, ExprCode result) {
    return CodegenFallback.super.doGenCode(context, result);
  }

  @Override
  public TypeCheckResult checkInputDataTypes() {
    try {
      FeatureReader unused = new BlockScorer.Call(query, argumentTypes()).reader();
      return super.checkInputDataTypes();
    } catch (IllegalArgumentException | ModelException unsuitable) {
      return new TypeCheckResult.TypeCheckFailure(unsuitable.getMessage());
    }
  }

  @Override
  public DataType dataType() {
    return query.type();
  }

  @Override
  public boolean nullable() {
    return false;
  }

  /// Keeps the optimiser from copying the call into a filter.
  @Override
  public boolean expensive() {
    return true;
  }

  @Override
  public boolean stateful() {
    return true;
  }

  @Override
  public String prettyName() {
    return "cordwood_" + query.result().label();
  }

  @Override
  public String toString() {
    return list(arguments).stream()
        .map(Expression::toString)
        .collect(Collectors.joining(", ", prettyName() + "(", ")"));
  }

  @Override
  public Seq<Expression> children() {
    return arguments;
  }

  @Override
  public Expression withNewChildrenInternal(IndexedSeq<Expression> children) {
    return new ScoreCall(query, children);
  }

  @Override
  public List<Object> fields() {
    return List.of(query, arguments);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ScoreCall call && fields().equals(call.fields());
  }

  @Override
  public int hashCode() {
    return fields().hashCode();
  }
}
