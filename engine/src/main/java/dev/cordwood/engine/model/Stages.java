package dev.cordwood.engine.model;

import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.ExpressionGraph;
import dev.cordwood.engine.expression.Operation;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;

/// What remains of a pipeline once all that can be has been folded into its trees.
///
/// @param checks the rules for a row's values; the first that it fails decides
/// @param derived the further columns that the trees read, after a row's own
/// @param scores what enters the link, as functions of the margins; none if the margins do
/// @param labels the label output, where the source computes it apart from the scores
/// @param steps the source's steps, for people to read
public record Stages(
    List<RowCheck> checks,
    List<Expression> derived,
    List<Expression> scores,
    List<Expression> labels,
    List<PipelineStep> steps) {

  public static final Stages NONE =
      new Stages(List.of(), List.of(), List.of(), List.of(), List.of());

  public Stages {
    checks = List.copyOf(checks);
    derived = List.copyOf(derived);
    scores = List.copyOf(scores);
    labels = List.copyOf(labels);
    steps = List.copyOf(steps);
    Limits.check(Math.max(scores.size(), labels.size()), Limits.MAX_OUTPUTS, "outputs");
    if (scores.isEmpty() && !labels.isEmpty()) {
      throw Refusal.damaged("its steps give labels and no scores");
    }
  }

  /// Whether the trees and the link are all there is to scoring.
  public boolean isEmpty() {
    return checks.isEmpty() && derived.isEmpty() && scores.isEmpty();
  }

  /// The derived columns, and then the test of each check.
  public List<Expression> beforeTrees() {
    List<Expression> all = new ArrayList<>(derived);
    checks.forEach(check -> all.add(check.fails()));
    return all;
  }

  /// The scores, and then the labels.
  public List<Expression> afterTrees() {
    List<Expression> all = new ArrayList<>(scores);
    all.addAll(labels);
    return all;
  }

  /// The columns of a row that some expressions read. It is asked for each of thousands of derived
  /// values, for which sorting their closures would be too slow.
  public static BitSet columnsOf(List<Expression> expressions) {
    BitSet columns = new BitSet();
    BitSet seen = new BitSet();
    Deque<Expression> pending = new ArrayDeque<>(expressions);
    while (!pending.isEmpty()) {
      Expression each = pending.pop();
      if (each.operation() == Operation.INPUT) {
        columns.set(each.index());
      }
      for (Expression operand : each.operands()) {
        if (!seen.get(operand.number())) {
          seen.set(operand.number());
          pending.push(operand);
        }
      }
    }
    return columns;
  }

  void requireFit(int featureCount, int marginCount) {
    if (!isEmpty()) {
      requireReadable(beforeTrees(), featureCount, 0);
      requireReadable(afterTrees(), featureCount, marginCount);
    }
    for (RowCheck check : checks) {
      if (check.column() < RowCheck.NO_COLUMN || check.column() >= featureCount) {
        throw Refusal.damaged("a check names feature " + check.column() + " of " + featureCount);
      }
    }
  }

  private static void requireReadable(List<Expression> results, int features, int margins) {
    for (Expression each : ExpressionGraph.closure(results)) {
      if ((each.operation() == Operation.INPUT && each.index() >= features)
          || (each.operation() == Operation.MARGIN && each.index() >= margins)) {
        throw Refusal.damaged(
            "a step reads " + each.operation() + " " + each.index() + ", which it does not have");
      }
    }
  }
}
