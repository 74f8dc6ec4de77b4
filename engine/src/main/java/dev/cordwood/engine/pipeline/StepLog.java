package dev.cordwood.engine.pipeline;

import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.ExpressionGraph;
import dev.cordwood.engine.expression.Operation;
import dev.cordwood.engine.model.PipelineStep;
import dev.cordwood.engine.model.PipelineStep.Place;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/// Remembers which step made each expression, to tell afterwards which steps were folded.
final class StepLog {
  /// A step made the expressions from `first` up to the next step's.
  private record Entry(String name, int first) {}

  private final List<Entry> entries = new ArrayList<>();
  private final BitSet withChecks = new BitSet();
  private final BitSet withTrees = new BitSet();

  void begin(String name, int firstExpression) {
    entries.add(new Entry(name, firstExpression));
  }

  void noteCheck() {
    note(withChecks);
  }

  /// Gives the name of the current step.
  String noteTrees() {
    note(withTrees);
    return entries.isEmpty() ? "trees" : entries.getLast().name;
  }

  /// The steps in order of first appearance, with those that fared alike counted together.
  List<PipelineStep> placed(List<Expression> derived, List<Expression> unfolded) {
    BitSet before = workIn(ExpressionGraph.closure(derived));
    BitSet after = workIn(unfolded);
    Map<PipelineStep, Integer> counts = new LinkedHashMap<>();
    for (int step = 0; step < entries.size(); step++) {
      Place place;
      if (withTrees.get(step)) {
        place = Place.TREES;
      } else if (madeAny(step, before)) {
        place = Place.BEFORE_TREES;
      } else if (madeAny(step, after)) {
        place = Place.AFTER_TREES;
      } else {
        place = withChecks.get(step) ? Place.CHECKED : Place.FOLDED;
      }
      counts.merge(new PipelineStep(entries.get(step).name, place, 1), 1, Integer::sum);
    }
    List<PipelineStep> steps = new ArrayList<>();
    counts.forEach((step, count) -> steps.add(new PipelineStep(step.name(), step.place(), count)));
    return steps;
  }

  private void note(BitSet steps) {
    if (!entries.isEmpty()) {
      steps.set(entries.size() - 1);
    }
  }

  private boolean madeAny(int step, BitSet expressions) {
    int next = expressions.nextSetBit(entries.get(step).first);
    return next >= 0 && (step + 1 == entries.size() || next < entries.get(step + 1).first);
  }

  /// Steps share their constants and casts, so those say nothing of the step that came first.
  private static BitSet workIn(List<Expression> expressions) {
    BitSet numbers = new BitSet();
    for (Expression each : expressions) {
      if (!each.operands().isEmpty() && each.operation() != Operation.CAST) {
        numbers.set(each.number());
      }
    }
    return numbers;
  }
}
