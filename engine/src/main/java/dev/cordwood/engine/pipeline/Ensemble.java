package dev.cordwood.engine.pipeline;

import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.engine.model.TreeSink;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.Precision;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/// Trees in a pipeline, whose splits test expressions and whose sums are expressions.
///
/// A split's column is a number that [#addFeature] gave. Category splits compare exactly. Trees are
/// read only when the pipeline is built, so the function that gives their nodes must work until
/// then.
public final class Ensemble implements TreeSink {
  record SourceTree(int output, int round, int idCount, int root, IntFunction<Node> nodes) {}

  final String step;
  final Precision sums;
  final List<Double> bases;
  final List<Expression> features = new ArrayList<>();
  final List<SourceTree> trees = new ArrayList<>();

  private final List<Expression> margins;

  Ensemble(String step, Precision sums, List<Double> bases, List<Expression> margins) {
    this.step = step;
    this.sums = sums;
    this.bases = List.copyOf(bases);
    this.margins = List.copyOf(margins);
  }

  /// Gives splits a further column to test. Columns count from 0.
  public int addFeature(Expression feature) {
    features.add(feature);
    return features.size() - 1;
  }

  @Override
  public void addTree(int output, int round, int idCount, int root, IntFunction<Node> nodes) {
    if (output < PackedForest.ALL_OUTPUTS || output >= bases.size()) {
      throw Refusal.damaged("a tree adds to output " + output + " of " + bases.size());
    }
    trees.add(new SourceTree(output, round, idCount, root, nodes));
  }

  /// For each output, its base plus its leaves.
  public List<Expression> margins() {
    return margins;
  }

  Expression feature(int column) {
    if (column < 0 || column >= features.size()) {
      throw Refusal.damaged(
          "feature " + column + " is out of range for " + features.size() + " features");
    }
    return features.get(column);
  }

  /// The output that one of its [#margins] stands for.
  int outputOf(Expression margin) {
    return margin.index() - margins.getFirst().index();
  }
}
