package dev.cordwood.engine.importer.onnx;

import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.ExpressionGraph;
import dev.cordwood.engine.expression.Operation;
import dev.cordwood.engine.expression.Routine;
import dev.cordwood.engine.importer.onnx.Heads.Head;
import dev.cordwood.engine.importer.onnx.TensorCell.Choice;
import dev.cordwood.engine.importer.onnx.TensorCell.Computed;
import dev.cordwood.engine.importer.onnx.TensorCell.Constant;
import dev.cordwood.engine.importer.onnx.TensorCell.Decimal;
import dev.cordwood.engine.importer.onnx.TensorCell.Opaque;
import dev.cordwood.engine.importer.onnx.TensorCell.Text;
import dev.cordwood.engine.model.DecisionRule;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.engine.model.Pairing;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// A graph's predictions and labels, in the terms that a pipeline is built from.
///
/// @param scores what enters the objective
/// @param labels none if the objective's own rule gives the graph's labels
record GraphResults(List<Expression> scores, List<Expression> labels, Objective objective) {
  /// `labels` may be empty. `name` is for an objective that no operator names.
  static GraphResults of(
      List<TensorCell> predictions, List<TensorCell> labels, String name, GraphEvaluation graph) {
    Head head = graph.heads.of(predictions, name);
    if (labels.isEmpty() || labels.getFirst() instanceof Opaque) {
      return new GraphResults(head.scores(), List.of(), head.objective());
    }
    Choice label = labels.size() == 1 ? asChoice(labels.getFirst(), graph.cells) : null;
    if (label != null && label.position().equals(head.label())) {
      return byRule(head, label);
    }

    List<Expression> results = Heads.uncast(graph.cells.numbers(predictions));
    // A pairing gives two predictions only to a model whose label follows from the one score.
    Head plain =
        head.objective().pairing() == Pairing.NONE
            ? head
            : new Head(results, new Objective(name, DecisionRule.REGRESSION, Link.IDENTITY), null);
    if (label != null && label.options().size() == results.size() && results.size() > 1) {
      Head classes = deciding(plain, DecisionRule.MULTICLASS);
      return isLargestOf(results, label.position()) && !isMean(results.getFirst())
          ? byRule(graph.heads.ofComplements(results, name).orElse(classes), label)
          : withOwnLabel(classes, label);
    }
    Head yesOrNo = deciding(plain, DecisionRule.BINARY);
    if (label != null && label.options().size() == 2 && results.size() == 1) {
      return withOwnLabel(yesOrNo, label);
    }
    return new GraphResults(
        yesOrNo.scores(),
        labels.stream().map(cell -> withoutName(cell, graph.cells)).toList(),
        yesOrNo.objective());
  }

  private static GraphResults byRule(Head head, Choice label) {
    return new GraphResults(head.scores(), List.of(), named(head.objective(), label));
  }

  private static GraphResults withOwnLabel(Head head, Choice label) {
    return new GraphResults(
        head.scores(), List.of(label.position()), named(head.objective(), label));
  }

  private static Objective named(Objective objective, Choice label) {
    List<String> names = label.options().stream().map(Constant::text).toList();
    return objective.withClasses(names, objective.threshold());
  }

  private static Head deciding(Head head, DecisionRule rule) {
    Objective old = head.objective();
    return new Head(head.scores(), new Objective(old.name(), rule, old.link()), null);
  }

  private static boolean isLargestOf(List<Expression> results, Expression position) {
    return position.operation() == Operation.ARGMAX
        && Heads.uncast(position.operands()).equals(results);
  }

  /// Votes often tie, and dividing each leaf instead of their sum would break ties otherwise than
  /// the runtime does. A label of the pipeline's own keeps the division last.
  private static boolean isMean(Expression result) {
    return result.operation() == Operation.DIVIDE && result.operand(1).isConstant();
  }

  /// A model names the classes of one label only. Of several, text is given by its position.
  private static Expression withoutName(TensorCell label, CellExpressions cells) {
    return label instanceof Choice choice
            && choice.options().stream().anyMatch(Text.class::isInstance)
        ? choice.position()
        : cells.number(label);
  }

  /// Arithmetic on one comparison, as in an isolation forest's -1 or 1, is a choice of two classes.
  private static @Nullable Choice asChoice(TensorCell label, CellExpressions cells) {
    if (!(label instanceof Computed computed)) {
      return label instanceof Choice choice ? choice : null;
    }
    List<Expression> comparisons =
        ExpressionGraph.closure(List.of(computed.expression())).stream()
            .filter(
                each ->
                    each.operation() == Operation.LESS
                        || each.operation() == Operation.LESS_OR_EQUAL)
            .toList();
    if (comparisons.isEmpty()) {
      return null;
    }
    Expression test = comparisons.getLast();
    List<Expression> sources =
        ExpressionGraph.closure(List.of(computed.expression()), test::equals);
    if (sources.stream().anyMatch(each -> each.operands().isEmpty() && !each.isConstant())) {
      return null;
    }
    Routine routine = new Routine(List.of(computed.expression()), test::equals);
    double[] registers = new double[2 * routine.registerCount()];
    registers[1] = 1;
    routine.run(registers, 2);
    double ifFalse = registers[2 * routine.resultRegister(0)];
    double ifTrue = registers[2 * routine.resultRegister(0) + 1];
    return new Choice(
        ifFalse < ifTrue ? test : cells.floats.not(test),
        List.of(new Decimal(Math.min(ifFalse, ifTrue)), new Decimal(Math.max(ifFalse, ifTrue))));
  }
}
