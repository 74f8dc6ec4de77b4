package dev.cordwood.engine.importer.pmml;

import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.importer.pmml.Branching.Outcome;
import dev.cordwood.engine.importer.pmml.Branching.Plan;
import dev.cordwood.engine.importer.pmml.Branching.Question;
import dev.cordwood.engine.importer.pmml.fields.Element;
import dev.cordwood.engine.importer.pmml.fields.Logic;
import dev.cordwood.engine.importer.pmml.fields.NumberSet;
import dev.cordwood.engine.importer.pmml.fields.Scope;
import dev.cordwood.engine.model.Refusal;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;

/// Writes a `TreeModel`'s nodes as a [BinaryTree], with one split for each of [Branching]'s
/// questions.
final class TreeCompiler {
  /// A node of the document, and the node of the binary tree that it becomes.
  private record Task(SourceNode source, Knowledge known, int node) {}

  private record Sides(int yes, int no) {}

  private final Scope scope;
  private final Branching branching;
  private final BinaryTree tree;
  private final Deque<Task> pending = new ArrayDeque<>();
  private final BitSet errors = new BitSet();

  /// The nodes whose records some leaf already counts.
  private final BitSet counted = new BitSet();

  private TreeCompiler(Scope scope, Element model, List<String> classes) {
    this.scope = scope;
    this.branching = new Branching(scope.document, model);
    this.tree = new BinaryTree(classes);
  }

  /// Reads the nodes from the root, whose start was the last thing read.
  static BinaryTree read(Scope scope, ModelKind kind, Element model, Element root) {
    NodeReader reader = new NodeReader(scope, kind);
    SourceNode top = reader.read(root);
    if (kind.classifies() && reader.classes().isEmpty()) {
      throw model.damaged("none of its nodes has a class");
    }
    return new TreeCompiler(scope, model, reader.classes()).compile(top, model);
  }

  private BinaryTree compile(SourceNode root, Element model) {
    SourceNode above = new SourceNode(root.position);
    above.children = List.of(root);
    write(above, branching.enter(root), 0);
    while (!pending.isEmpty()) {
      Task task = pending.pop();
      write(task.source, branching.plan(task.source, task.known), task.node);
    }
    tree.trim();

    if (!errors.isEmpty()) {
      Expression fails = tree.reaches(errors, scope.document);
      if (!Logic.readsTrees(fails)) {
        scope.refuse(
            fails,
            "the row reaches a Node without a score, or lacks a value where the"
                + " missingValueStrategy %s names no single child"
                    .formatted(Refusal.quote(model.choice("missingValueStrategy", "none"))));
      }
    }
    return tree;
  }

  private void write(SourceNode source, Plan plan, int first) {
    int node = first;
    for (Question question : plan.questions()) {
      Sides sides = split(node, question);
      if (question.set().isEmpty()
          && question.takesMissing()
          && question.yes().exit() == Branching.NO_RESULT) {
        tree.markAsGuard(node);
      }
      follow(source, question.yes(), sides.yes);
      node = sides.no;
    }
    follow(source, plan.otherwise(), node);
  }

  private void follow(SourceNode source, Outcome outcome, int node) {
    int exit = outcome.exit();
    SourceNode reached = exit >= 0 ? source.children.get(exit) : source;
    if (exit >= 0 && !reached.children.isEmpty()) {
      pending.push(new Task(reached, outcome.known(), node));
    } else if (exit == Branching.NO_RESULT) {
      tree.emptyLeaf(node, reached);
    } else if (exit == Branching.ERROR || Double.isNaN(reached.score)) {
      tree.emptyLeaf(node, reached);
      errors.set(node);
    } else {
      tree.leaf(node, reached, counted.get(reached.position) ? 0 : reached.ownCover());
      counted.set(reached.position);
    }
  }

  /// The split need agree with the question only for the values that are still possible.
  private Sides split(int node, Question question) {
    Expression x = question.field().expression();
    NumberSet set = question.set();
    boolean takesMissing = question.takesMissing();
    NumberSet yes = question.before().possible().and(set);
    NumberSet no = question.before().possible().minus(set);
    if (yes.isEmpty() || no.isEmpty()) {
      boolean numbersSayYes = !yes.isEmpty();
      boolean missingLeft = takesMissing == numbersSayYes;
      return sides(tree.split(node, x, Double.POSITIVE_INFINITY, missingLeft), numbersSayYes);
    } else if (set.isListed()) {
      return sides(tree.split(node, x, set.members(), takesMissing), true);
    } else if (set.complement().isListed()) {
      return sides(tree.split(node, x, set.complement().members(), !takesMissing), false);
    }

    double[] edges = set.edges();
    if (edges.length == 1) {
      boolean lowSaysYes = set.contains(Double.NEGATIVE_INFINITY);
      return sides(
          tree.split(node, x, Math.nextDown(edges[0]), takesMissing == lowSaysYes), lowSaysYes);
    } else if (yes.max() < no.min()) {
      return sides(tree.split(node, x, yes.max(), takesMissing), true);
    } else if (no.max() < yes.min()) {
      return sides(tree.split(node, x, no.max(), !takesMissing), false);
    }
    scope.document.pipeline.beginStep("CompoundPredicate");
    return sides(
        tree.split(node, scope.document.logic.membership(x, set), 0.5, !takesMissing), false);
  }

  private static Sides sides(int left, boolean leftSaysYes) {
    return leftSaysYes ? new Sides(left, left + 1) : new Sides(left + 1, left);
  }
}
