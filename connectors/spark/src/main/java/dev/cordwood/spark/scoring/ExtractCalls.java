package dev.cordwood.spark.scoring;

import static dev.cordwood.spark.rows.Seqs.list;
import static dev.cordwood.spark.rows.Seqs.seq;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.ConditionalExpression;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.LambdaFunction;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateExpression;
import org.apache.spark.sql.catalyst.optimizer.ColumnPruning;
import org.apache.spark.sql.catalyst.plans.logical.Aggregate;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.Sort;
import org.apache.spark.sql.catalyst.plans.logical.Subquery;
import org.apache.spark.sql.catalyst.rules.Rule;

/// Moves calls out of projections, filters, sorts and aggregates, into a [ScoreInBlocks] below.
///
/// It runs after Spark's own rules, so they push filters and prune columns as if scoring were any
/// other expression. A call that only some rows reach, in a branch or a lambda, stays where it is.
final class ExtractCalls extends Rule<LogicalPlan> {
  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    // A correlated subquery comes by again as a join.
    if (plan instanceof Subquery subquery && subquery.correlated()) {
      return plan;
    }
    LogicalPlan rewritten = rewriteTree(plan);
    return rewritten.fastEquals(plan) ? plan : ColumnPruning.apply(rewritten);
  }

  private static LogicalPlan rewriteTree(LogicalPlan tree) {
    LogicalPlan plan = tree.mapChildren(ExtractCalls::rewriteTree);
    return list(plan.expressions()).stream().anyMatch(ExtractCalls::hasCall) ? rewrite(plan) : plan;
  }

  private static LogicalPlan rewrite(LogicalPlan plan) {
    return switch (plan) {
      case Project project -> extract(project);
      case Sort sort -> extract(sort);
      case Filter filter -> extract(otherTestsFirst(filter));
      case Aggregate aggregate -> rewriteAggregate(aggregate);
      default -> plan;
    };
  }

  private static LogicalPlan extract(LogicalPlan plan) {
    LogicalPlan child = plan.children().head();
    NewColumns arguments = new NewColumns("argument");
    NewColumns results = new NewColumns("score");
    UnaryOperator<Expression> replace =
        call ->
            results.columnFor(
                call.mapChildren(
                    argument ->
                        argument instanceof Attribute ? argument : arguments.columnFor(argument)));
    LogicalPlan replaced = plan.mapExpressions(root -> replaceCalls(root, replace));
    if (results.isEmpty()) {
      return plan;
    }
    // An argument may hold a call of its own.
    LogicalPlan input =
        arguments.isEmpty()
            ? child
            : extract(new Project(seq(arguments.after(named(child))), child));
    List<ScoreCall> calls = results.sources().stream().map(ScoreCall.class::cast).toList();
    LogicalPlan scored =
        replaced.withNewChildren(
            seq(List.of(new ScoreInBlocks(seq(calls), seq(results.columns()), input))));
    return scored.output().equals(plan.output()) ? scored : new Project(seq(named(plan)), scored);
  }

  private static Expression replaceCalls(Expression expression, UnaryOperator<Expression> replace) {
    return switch (expression) {
      case ScoreCall unused -> replace.apply(expression);
      case LambdaFunction unused -> expression;
      case AggregateExpression aggregate when aggregate.filter().isDefined() -> expression;
      case ConditionalExpression conditional ->
          (Expression)
              conditional.withNewAlwaysEvaluatedInputs(
                  seq(
                      list(conditional.alwaysEvaluatedInputs()).stream()
                          .map(input -> replaceCalls(input, replace))
                          .toList()));
      default -> expression.mapChildren(child -> replaceCalls(child, replace));
    };
  }

  /// Rows that fail another test need no score, and a scan may be able to skip them.
  private static Filter otherTestsFirst(Filter filter) {
    Map<Boolean, List<Expression>> tests =
        conjuncts(filter.condition()).collect(Collectors.groupingBy(ExtractCalls::hasCall));
    if (tests.size() == 1 || !filter.condition().deterministic()) {
      return filter;
    }
    return new Filter(
        conjunction(tests.getOrDefault(true, List.of())),
        new Filter(conjunction(tests.getOrDefault(false, List.of())), filter.child()));
  }

  private static Stream<Expression> conjuncts(Expression condition) {
    return condition instanceof And both
        ? Stream.concat(conjuncts(both.left()), conjuncts(both.right()))
        : Stream.of(condition);
  }

  private static Expression conjunction(List<Expression> tests) {
    return tests.stream().reduce(And::new).orElseThrow();
  }

  /// Calls inside aggregate functions score the input. The others score the groups, so they move to
  /// a projection above.
  private static LogicalPlan rewriteAggregate(Aggregate aggregate) {
    List<Expression> keys = list(aggregate.groupingExpressions());
    NewColumns grouped = new NewColumns("grouped");
    List<NamedExpression> below = new ArrayList<>();
    List<NamedExpression> above = new ArrayList<>();
    for (NamedExpression column : list(aggregate.aggregateExpressions())) {
      if (scoresGroups((Expression) column, keys)) {
        above.add((NamedExpression) overGroups((Expression) column, keys, grouped));
      } else {
        below.add(column);
        above.add(column.toAttribute());
      }
    }
    if (below.size() == above.size()) {
      return extract(aggregate);
    }
    Aggregate inner =
        new Aggregate(seq(keys), seq(grouped.after(below)), aggregate.child(), aggregate.hint());
    return extract(new Project(seq(above), extract(inner)));
  }

  private static boolean scoresGroups(Expression expression, List<Expression> keys) {
    return !isGrouped(expression, keys)
        && (expression instanceof ScoreCall
            || list(expression.children()).stream().anyMatch(child -> scoresGroups(child, keys)));
  }

  private static Expression overGroups(
      Expression expression, List<Expression> keys, NewColumns grouped) {
    return isGrouped(expression, keys)
        ? grouped.columnFor(expression)
        : expression.mapChildren(child -> overGroups(child, keys, grouped));
  }

  private static boolean isGrouped(Expression expression, List<Expression> keys) {
    return expression instanceof AggregateExpression
        || keys.stream().anyMatch(expression::semanticEquals);
  }

  private static boolean hasCall(Expression expression) {
    return expression.exists(part -> part instanceof ScoreCall);
  }

  private static List<NamedExpression> named(LogicalPlan plan) {
    return List.copyOf(list(plan.output()));
  }
}
