package dev.cordwood.engine.pipeline;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.expression.Calculator;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.model.DecisionRule;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.engine.model.Stages;
import dev.cordwood.kernels.layout.Precision;
import java.io.ByteArrayOutputStream;
import java.util.List;

/// Short ways to build and score small pipelines.
final class TestPipeline {
  static final Objective REGRESSION = new Objective("test", DecisionRule.REGRESSION, Link.IDENTITY);

  final PipelineBuilder builder = new PipelineBuilder("test");
  final Calculator math;

  TestPipeline(Precision precision) {
    this.math = builder.in(precision);
  }

  static Stages stagesOf(Forest forest) {
    return ForestAccess.modelOf(forest).metadata().stages();
  }

  static byte[] bytesOf(Forest forest) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    forest.save(bytes);
    return bytes.toByteArray();
  }

  static double[] score(Forest forest, Output output, double... rows) {
    try (Scorer scorer = Scorer.builder(forest).output(output).build()) {
      int count = rows.length / forest.featureCount();
      double[] out = new double[count * scorer.outputWidth()];
      scorer.predict(rows, count, out);
      return out;
    }
  }

  /// A tree of one split, whose left leaf is numbered 1 and covers a quarter of the rows.
  static void addStump(Ensemble ensemble, Node.Split split, float left, float right) {
    List<Node> nodes =
        List.of(
            new Node(split, 0),
            new Node(new Node.Leaf(left), 1, 1, 0),
            new Node(new Node.Leaf(right), 2, 3, 0));
    ensemble.addTree(0, 0, 3, 0, nodes::get);
  }

  static void addStump(Ensemble to, Expression tested, double threshold, float left, float right) {
    addStump(
        to,
        new Node.NumericSplit(to.addFeature(tested), threshold, false, false, 1, 2),
        left,
        right);
  }

  Expression number(String name) {
    return math.cast(builder.addColumn(name).value());
  }

  Ensemble trees() {
    return builder.addEnsemble(List.of(0.0), math.precision());
  }

  Forest build(List<Expression> scores) {
    return build(scores, List.of(), REGRESSION);
  }

  Forest build(List<Expression> scores, List<Expression> labels, Objective objective) {
    return ForestAccess.forestOf(builder.build(scores, labels, objective), "the pipeline");
  }
}
