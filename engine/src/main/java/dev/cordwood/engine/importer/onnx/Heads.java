package dev.cordwood.engine.importer.onnx;

import dev.cordwood.engine.expression.Calculator;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.Operation;
import dev.cordwood.engine.importer.onnx.TensorCell.Computed;
import dev.cordwood.engine.importer.onnx.TensorCell.Constant;
import dev.cordwood.engine.importer.onnx.TensorCell.Opaque;
import dev.cordwood.engine.importer.onnx.TensorCell.Text;
import dev.cordwood.engine.importer.onnx.TensorCell.Whole;
import dev.cordwood.engine.model.DecisionRule;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.engine.model.Pairing;
import dev.cordwood.engine.model.Refusal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// Finds the end of a graph that an [Objective] can express: a link, and a pairing of two classes.
/// What enters them is then the model's margin, as in the library that trained it.
///
/// Operators with a `post_transform` compute it like any other step, and leave a note here in case
/// nothing follows. A sigmoid or an exponential is recognised however it was written.
final class Heads {
  /// An objective, and what enters it.
  ///
  /// @param label the position of the class that the objective's rule chooses, if it has classes
  record Head(List<Expression> scores, Objective objective, @Nullable Expression label) {}

  private final Map<List<TensorCell>, Head> byResults = new HashMap<>();
  private final CellExpressions cells;

  Heads(CellExpressions cells) {
    this.cells = cells;
  }

  /// Gives a regressor's one output.
  List<Tensor> add(List<Expression> scores, Objective objective, ElementType type) {
    return List.of(results(new Head(scores, objective, null), type));
  }

  /// Gives a classifier's labels and scores.
  List<Tensor> addClassifier(List<Expression> scores, Objective objective, Operator classifier) {
    Calculator math = cells.floats;
    Expression position =
        switch (objective.decision()) {
          case BINARY -> math.less(math.constant(objective.threshold()), scores.getFirst());
          case BINARY_LOGIT -> math.less(math.constant(0), scores.getFirst());
          case MULTICLASS -> math.apply(Operation.ARGMAX, scores);
          case REGRESSION -> null;
        };
    boolean named = !classifier.texts("classlabels_strings").isEmpty();
    List<Constant> classes =
        OnnxObjective.classes(classifier).stream()
            .<Constant>map(name -> named ? new Text(name) : new Whole(Long.parseLong(name)))
            .toList();
    TensorCell label =
        position == null
            ? new Opaque("a label that runtimes disagree on", scores.getFirst())
            : CellExpressions.choice(position, classes);
    return List.of(
        new Tensor(named ? ElementType.STRING : ElementType.INT64, Shape.rowsOf(), List.of(label)),
        results(new Head(scores, objective, position), ElementType.FLOAT));
  }

  /// The head of a graph whose predictions are these cells. `name` is for an objective that no
  /// operator names.
  Head of(List<TensorCell> predictions, String name) {
    Head noted = byResults.get(keyOf(predictions));
    if (noted != null) {
      return new Head(uncast(noted.scores), noted.objective, noted.label);
    }
    List<Expression> results = uncast(cells.numbers(predictions));
    for (Link link : List.of(Link.SIGMOID, Link.EXP)) {
      List<Expression> margins =
          results.stream().flatMap(result -> beneath(link, result).stream()).toList();
      if (margins.size() == results.size()) {
        return new Head(uncast(margins), new Objective(name, DecisionRule.REGRESSION, link), null);
      }
    }
    return new Head(results, new Objective(name, DecisionRule.REGRESSION, Link.IDENTITY), null);
  }

  /// The head of `1 - p` and `p`, if the predictions are those.
  Optional<Head> ofComplements(List<Expression> predictions, String name) {
    Expression first = predictions.getFirst();
    if (predictions.size() != 2
        || first.operation() != Operation.SUBTRACT
        || !isOne(first.operand(0))
        || !uncast(first.operand(1)).equals(predictions.getLast())) {
      return Optional.empty();
    }
    Optional<Expression> logit = beneath(Link.SIGMOID, predictions.getLast());
    Objective objective =
        logit.isPresent()
            ? new Objective(name, DecisionRule.BINARY_LOGIT, Link.SIGMOID)
                .withPairing(Pairing.NEGATION)
            : new Objective(name, DecisionRule.BINARY, Link.IDENTITY)
                .withPairing(Pairing.COMPLEMENT);
    return Optional.of(
        new Head(List.of(uncast(logit.orElse(predictions.getLast()))), objective, null));
  }

  /// Results are float32 in the end, so a last cast changes nothing.
  static List<Expression> uncast(List<Expression> expressions) {
    return expressions.stream().map(Heads::uncast).toList();
  }

  private static Expression uncast(Expression expression) {
    boolean isCast = expression.operation() == Operation.CAST;
    return isCast ? expression.operand(0) : expression;
  }

  private Tensor results(Head head, ElementType type) {
    Calculator math = cells.in(type);
    Limits.check(head.scores.size(), Limits.MAX_OUTPUTS, "outputs");
    if (head.scores.isEmpty()) {
      throw Refusal.damaged("it has no outputs");
    }
    Expression first = head.scores.getFirst();
    List<Expression> paired =
        switch (head.objective.pairing()) {
          case NONE -> head.scores;
          case COMPLEMENT -> List.of(math.subtract(math.constant(1), first), first);
          case NEGATION -> List.of(math.apply(Operation.NEGATE, first), first);
          case ZERO -> List.of(first, math.constant(0));
        };
    Link link = head.objective.link();
    List<TensorCell> results =
        link == Link.PROBIT || link == Link.SOFTMAX_OF_NONZERO
            ? paired.stream().<TensorCell>map(x -> new Opaque("the transform " + link, x)).toList()
            : CellExpressions.of(type, math.link(link, paired));
    byResults.putIfAbsent(keyOf(results), head);
    return Tensor.rowOf(type, results);
  }

  private List<TensorCell> keyOf(List<TensorCell> results) {
    return results.stream()
        .map(cell -> cell instanceof Opaque ? cell : new Computed(uncast(cells.number(cell))))
        .toList();
  }

  /// What a link would turn into this result.
  private Optional<Expression> beneath(Link link, Expression result) {
    Calculator math = cells.doubles;
    if (link == Link.EXP) {
      // A positive factor is a base score, which XGBoost's converter applies last.
      return argumentOfExp(result)
          .or(
              () ->
                  withConstant(Operation.MULTIPLY, result)
                      .filter(factors -> factors.getLast().constant() > 0)
                      .flatMap(
                          factors ->
                              argumentOfExp(factors.getFirst())
                                  .map(
                                      x ->
                                          math.add(
                                              x, math.apply(Operation.LOG, factors.getLast())))));
    }
    if (result.operation() != Operation.DIVIDE || !isOne(result.operand(0))) {
      return Optional.empty();
    }
    return withConstant(Operation.ADD, result.operand(1))
        .filter(terms -> isOne(terms.getLast()))
        .flatMap(terms -> argumentOfExp(terms.getFirst()))
        .map(
            x ->
                x.operation() == Operation.NEGATE ? x.operand(0) : math.apply(Operation.NEGATE, x));
  }

  private static Optional<Expression> argumentOfExp(Expression x) {
    return x.operation() == Operation.EXP ? Optional.of(x.operand(0)) : Optional.empty();
  }

  /// The two operands of such an operation, if one is constant; that one comes last.
  private static Optional<List<Expression>> withConstant(Operation operation, Expression x) {
    if (x.operation() != operation) {
      return Optional.empty();
    }
    return Optional.of(x.operand(0).isConstant() ? x.operands().reversed() : x.operands())
        .filter(operands -> operands.getLast().isConstant());
  }

  private static boolean isOne(Expression x) {
    return x.isConstant() && x.constant() == 1;
  }
}
