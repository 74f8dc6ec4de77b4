package dev.cordwood.engine.importer.pmml;

import dev.cordwood.engine.importer.pmml.fields.Condition;
import dev.cordwood.engine.importer.pmml.fields.Condition.Truth;
import dev.cordwood.engine.importer.pmml.fields.DataType;
import dev.cordwood.engine.importer.pmml.fields.Document;
import dev.cordwood.engine.importer.pmml.fields.Element;
import dev.cordwood.engine.importer.pmml.fields.NumberSet;
import dev.cordwood.engine.importer.pmml.fields.Value;
import dev.cordwood.engine.importer.pmml.fields.ValueOperations;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/// Turns the predicates of one node's children, and the tree's strategies, into a list of yes-or-no
/// questions. The first that is answered with yes gives the *exit*: a child, or one of the
/// constants here.
///
/// A question whose answer is known is not asked. So the children `x <= 2` and `x > 2`, with the
/// first as the default child, come to one: "is x at most 2 or missing?".
final class Branching {
  /// The node's own score.
  static final int SELF = -1;

  static final int NO_RESULT = -2;

  /// The row cannot be scored.
  static final int ERROR = -3;

  /// The next sibling decides.
  private static final int NEXT = -4;

  private static final int DEFAULT_CHILD = -5;

  /// Whether a field is in a set, or perhaps missing. `before` is what was known when it was asked.
  record Question(
      Value field, NumberSet set, boolean takesMissing, Knowledge before, Outcome yes) {}

  record Outcome(int exit, Knowledge known) {}

  record Plan(List<Question> questions, Outcome otherwise) {}

  private final Document document;
  private final int ifUnknown;
  private final boolean keepsLastScore;

  Branching(Document document, Element tree) {
    this.document = document;
    this.ifUnknown =
        switch (tree.choice("missingValueStrategy", "none")) {
          case "none" -> NEXT;
          case "lastPrediction" -> SELF;
          case "nullPrediction" -> NO_RESULT;
          case "defaultChild" -> DEFAULT_CHILD;
          case "weightedConfidence", "aggregateNodes" -> ERROR;
          default -> throw tree.unsupportedChoice("missingValueStrategy");
        };
    this.keepsLastScore =
        switch (tree.choice("noTrueChildStrategy", "returnNullPrediction")) {
          case "returnLastPrediction" -> true;
          case "returnNullPrediction" -> false;
          default -> throw tree.unsupportedChoice("noTrueChildStrategy");
        };
  }

  /// No subtree is the exit of two questions, so that the tree cannot grow exponentially.
  Plan plan(SourceNode node, Knowledge known) {
    Plan direct = askFields(node, known);
    return repeatsSubtree(node, direct) ? askComputedExit(node, known) : direct;
  }

  /// The plan before the root, which gives no result unless its own predicate is true.
  Plan enter(SourceNode root) {
    Value field = root.condition.field();
    Outcome refused = new Outcome(NO_RESULT, Knowledge.NONE);
    Outcome entered = new Outcome(0, Knowledge.NONE);
    if (field == null) {
      return new Plan(List.of(), root.condition.ifMissing() == Truth.TRUE ? entered : refused);
    }
    boolean takesMissing = root.condition.ifMissing() == Truth.TRUE;
    Knowledge before = Knowledge.NONE.of(field);
    return new Plan(
        List.of(new Question(field, root.condition.holds(), takesMissing, before, entered)),
        refused);
  }

  private Plan askFields(SourceNode node, Knowledge atNode) {
    List<Question> questions = new ArrayList<>();
    Knowledge known = atNode;
    for (int child = 0; child < node.children.size(); child++) {
      Condition condition = node.children.get(child).condition;
      Value field = condition.field();
      if (field == null) {
        if (condition.ifMissing() == Truth.TRUE) {
          return new Plan(questions, new Outcome(child, known));
        }
        continue;
      }

      Knowledge before = known.of(field);
      NumberSet possible = before.possible();
      int ifMissing = before.mayBeMissing() ? exitIfMissing(node, child, field) : NEXT;
      if (ifMissing != NEXT && ifMissing != child) {
        Outcome missing = new Outcome(ifMissing, known.with(field, NumberSet.NONE, true));
        if (possible.isEmpty()) {
          return new Plan(questions, missing);
        }
        questions.add(new Question(field, NumberSet.NONE, true, before, missing));
        known = known.with(field, possible, false);
        before = known;
      }

      document.limits.countSetSteps(4L * (possible.rangeCount() + condition.holds().rangeCount()));
      NumberSet taken = possible.and(condition.holds());
      NumberSet left = possible.minus(taken);
      boolean takesMissing = ifMissing == child;
      boolean leavesMissing = before.mayBeMissing() && !takesMissing;
      Outcome yes = new Outcome(child, known.with(field, taken, takesMissing));
      if (left.isEmpty() && !leavesMissing) {
        return new Plan(questions, yes);
      } else if (!taken.isEmpty() || takesMissing) {
        questions.add(new Question(field, condition.holds(), takesMissing, before, yes));
        known = known.with(field, left, leavesMissing);
      }
    }
    return new Plan(questions, new Outcome(ifNoneIsTrue(node), known));
  }

  /// Where a row goes from this child on if the field is missing. If the later siblings would send
  /// it there too, it is left to them, which saves a question. A missing result is always told at
  /// once, since an ensemble can then often do without that question.
  private int exitIfMissing(SourceNode node, int child, Value field) {
    int own = exitAt(node, child);
    if (own == child) {
      return own;
    }
    int later = NEXT;
    int sibling = child + 1;
    for (; later == NEXT && sibling < node.children.size(); sibling++) {
      if (!node.children.get(sibling).condition.readsOnly(field)) {
        return own;
      }
      later = exitAt(node, sibling);
    }
    document.limits.countSetSteps(4L * (sibling - child));
    later = later == NEXT ? ifNoneIsTrue(node) : later;
    int exit = own == NEXT ? later : own;
    return exit == later && exit != NO_RESULT ? NEXT : exit;
  }

  /// What one child's predicate makes of a missing value.
  private int exitAt(SourceNode node, int child) {
    return switch (node.children.get(child).condition.ifMissing()) {
      case TRUE -> child;
      case FALSE -> NEXT;
      case UNKNOWN -> ifUnknown(node);
    };
  }

  private int ifUnknown(SourceNode node) {
    if (ifUnknown != DEFAULT_CHILD) {
      return ifUnknown;
    }
    return node.defaultChild == SourceNode.NO_CHILD ? ERROR : node.defaultChild;
  }

  private int ifNoneIsTrue(SourceNode node) {
    return keepsLastScore && !Double.isNaN(node.score) ? SELF : NO_RESULT;
  }

  private static boolean repeatsSubtree(SourceNode node, Plan plan) {
    BitSet seen = new BitSet();
    for (int i = 0; i <= plan.questions.size(); i++) {
      int exit = (i < plan.questions.size() ? plan.questions.get(i).yes : plan.otherwise).exit;
      if (exit >= 0 && !node.children.get(exit).children.isEmpty()) {
        if (seen.get(exit)) {
          return true;
        }
        seen.set(exit);
      }
    }
    return false;
  }

  /// Computes the exit for each row before the trees, and asks only which it is.
  private Plan askComputedExit(SourceNode node, Knowledge known) {
    document.pipeline.beginStep("Node");
    ValueOperations values = document.values;
    Value exit =
        values.of(values.in(DataType.FLOAT).constant(ifNoneIsTrue(node)), DataType.FLOAT, false);
    for (int child = node.children.size() - 1; child >= 0; child--) {
      Condition condition = node.children.get(child).condition;
      document.limits.countSetSteps(4L * exit.possible().rangeCount());
      exit = values.replace(exit, condition.isTrue(document.logic), child);
      if (ifUnknown != NEXT) {
        exit = values.replace(exit, condition.isUnknown(document.logic), ifUnknown(node));
      }
    }
    double[] exits = exit.possible().members();
    Knowledge before = known.of(exit);
    List<Question> questions = new ArrayList<>();
    for (int i = 0; i < exits.length - 1; i++) {
      Outcome yes = new Outcome((int) exits[i], known);
      questions.add(new Question(exit, NumberSet.below(exits[i], true), false, before, yes));
    }
    return new Plan(questions, new Outcome((int) exits[exits.length - 1], known));
  }
}
