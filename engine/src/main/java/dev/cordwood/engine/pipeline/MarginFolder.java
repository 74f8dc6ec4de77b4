package dev.cordwood.engine.pipeline;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.ExpressionGraph;
import dev.cordwood.engine.expression.Operation;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.kernels.layout.Precision;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/// Decides which of the arithmetic after the trees goes into their leaves.
///
/// Any function of one tree's result is a new value for each of its leaves, and a weighted sum of
/// ensembles is one ensemble. An isolation forest's path lengths and AdaBoost's votes so become
/// plain [TreeSum]s, which are the margins of the folded forest.
///
/// A sum's last scaling and offset are folded only if nothing but the link follows. Otherwise they
/// keep the source's rounding, to which a later comparison, as in calibration, may be sensitive.
final class MarginFolder {
  private final List<Ensemble> owners;

  /// For each term, the ensemble that it is a function of.
  private final Map<Expression, Ensemble> terms = new HashMap<>();

  private final Set<Ensemble> foldedByLeaf = new HashSet<>();

  /// Terms, and what adds several of them.
  private final Set<Expression> additive = new HashSet<>();

  /// What is additive, or that scaled and shifted.
  private final Set<Expression> linear = new HashSet<>();

  private final List<TreeSum> margins = new ArrayList<>();
  private final List<Expression> unfolded = new ArrayList<>();
  private final List<Expression> scores = new ArrayList<>();
  private final List<Expression> labels = new ArrayList<>();
  private long expanded;

  MarginFolder(
      ExpressionGraph graph,
      List<Ensemble> owners,
      List<Expression> sourceScores,
      List<Expression> sourceLabels) {
    this.owners = owners;
    List<Expression> results = new ArrayList<>(sourceScores);
    results.addAll(sourceLabels);
    ExpressionGraph.closure(results).forEach(this::classify);
    List<Expression> outer = ExpressionGraph.closure(results, additive::contains);
    // With fewer sums than scores, folding would add some trees twice.
    if (sourceLabels.isEmpty()
        && linear.containsAll(sourceScores)
        && outer.stream().filter(additive::contains).count() == sourceScores.size()) {
      sourceScores.forEach(score -> margins.add(expand(score)));
    } else {
      Map<Expression, Expression> rewritten = overNewMargins(outer, graph);
      sourceScores.forEach(score -> scores.add(requireNonNull(rewritten.get(score))));
      sourceLabels.forEach(label -> labels.add(requireNonNull(rewritten.get(label))));
    }
  }

  List<TreeSum> margins() {
    return margins;
  }

  /// As functions of the folded forest's margins; none if they are those margins.
  List<Expression> scores() {
    return scores;
  }

  List<Expression> labels() {
    return labels;
  }

  /// The source's expressions that are computed after the trees.
  List<Expression> unfolded() {
    return unfolded;
  }

  Ensemble ensembleOf(Expression term) {
    return requireNonNull(terms.get(term));
  }

  /// Those that the results depend on, in the source's order.
  List<Ensemble> ensembles() {
    Set<Ensemble> used = new HashSet<>(terms.values());
    return owners.stream().distinct().filter(used::contains).toList();
  }

  /// A float32 sum starts at its base, so it cannot stand for a constant that is added last.
  Precision sums() {
    boolean asSource =
        ensembles().stream().allMatch(ensemble -> ensemble.sums == Precision.FLOAT32)
            && margins.stream().allMatch(margin -> margin.constant() == 0);
    return asSource ? Precision.FLOAT32 : Precision.FLOAT64;
  }

  List<Double> bases() {
    List<Double> bases = new ArrayList<>();
    for (TreeSum margin : margins) {
      double base = margin.constant();
      for (Map.Entry<Expression, Double> term : margin.weights().entrySet()) {
        Ensemble ensemble = ensembleOf(term.getKey());
        if (!isFoldedByLeaf(ensemble)) {
          base += term.getValue() * ensemble.bases.get(ensemble.outputOf(term.getKey()));
        }
      }
      bases.add(base);
    }
    return bases;
  }

  /// Whether some of its terms are functions of its margins, which then go into the leaves with
  /// their bases. A tree that is only added keeps its own leaves.
  boolean isFoldedByLeaf(Ensemble ensemble) {
    return foldedByLeaf.contains(ensemble);
  }

  private void classify(Expression expression) {
    List<Expression> varying =
        expression.operands().stream().filter(operand -> !operand.isConstant()).toList();
    Ensemble owner =
        expression.operation() == Operation.MARGIN
            ? owners.get(expression.index())
            : soleTreeOf(varying);
    if (owner != null) {
      terms.put(expression, owner);
      if (!varying.isEmpty()) {
        foldedByLeaf.add(owner);
      }
    } else if (varying.isEmpty() || !linear.containsAll(varying) || weightsOf(expression) == null) {
      return;
    }
    linear.add(expression);
    if (owner != null || varying.size() > 1) {
      additive.add(expression);
    }
  }

  private @Nullable Ensemble soleTreeOf(List<Expression> operands) {
    Ensemble first = operands.isEmpty() ? null : terms.get(operands.getFirst());
    return first != null
            && first.trees.size() == 1
            && operands.stream().allMatch(operand -> first.equals(terms.get(operand)))
        ? first
        : null;
  }

  /// What a linear operation multiplies each of its operands by; null for any other.
  private static double @Nullable [] weightsOf(Expression expression) {
    double[] weights =
        switch (expression.operation()) {
          case CAST -> new double[] {1};
          case NEGATE -> new double[] {-1};
          case ADD -> new double[] {1, 1};
          case SUBTRACT -> new double[] {1, -1};
          case DOT -> expression.parameters();
          case MULTIPLY ->
              expression.operand(0).isConstant()
                  ? new double[] {0, constantOf(expression.operand(0))}
                  : new double[] {constantOf(expression.operand(1)), 0};
          case DIVIDE -> new double[] {1 / constantOf(expression.operand(1)), 0};
          default -> new double[] {Double.NaN};
        };
    for (double weight : weights) {
      if (!Double.isFinite(weight)) {
        return null;
      }
    }
    return weights;
  }

  private static double constantOf(Expression expression) {
    return expression.isConstant() ? expression.constant() : Double.NaN;
  }

  /// Hands weights down from users to operands, so that a shared operand is visited once.
  private TreeSum expand(Expression sum) {
    NavigableMap<Expression, Double> pending = new TreeMap<>(Map.of(sum, 1.0));
    Map<Expression, Double> weights = new LinkedHashMap<>();
    double constant = 0;
    while (!pending.isEmpty()) {
      Map.Entry<Expression, Double> next = pending.pollLastEntry();
      Expression each = next.getKey();
      if (each.isConstant()) {
        constant += next.getValue() * each.constant();
      } else if (terms.containsKey(each)) {
        weights.put(each, next.getValue());
      } else {
        double[] factors = requireNonNull(weightsOf(each));
        for (int i = 0; i < factors.length; i++) {
          pending.merge(each.operand(i), next.getValue() * factors[i], Double::sum);
        }
        expanded += factors.length;
        Limits.check(expanded, Limits.MAX_SUMMED_TERMS, "or more terms in its sums of trees");
      }
    }
    return new TreeSum(Collections.unmodifiableMap(weights), constant);
  }

  private Map<Expression, Expression> overNewMargins(
      List<Expression> outer, ExpressionGraph graph) {
    Map<Expression, Expression> rewritten = new HashMap<>();
    for (Expression each : outer) {
      if (additive.contains(each)) {
        Expression margin =
            graph.make(Operation.MARGIN, Precision.FLOAT64, List.of(), margins.size());
        margins.add(expand(each));
        rewritten.put(each, graph.in(each.precision()).cast(margin));
      } else {
        List<Expression> operands =
            each.operands().stream().map(old -> requireNonNull(rewritten.get(old))).toList();
        unfolded.add(each);
        rewritten.put(
            each, graph.make(each.operation(), each.precision(), operands, each.parameters()));
      }
    }
    return rewritten;
  }
}
