package dev.cordwood.engine.exporter.onnx;

import static dev.cordwood.engine.exporter.onnx.TensorType.FLOAT;
import static dev.cordwood.engine.exporter.onnx.TensorType.INT64;

import dev.cordwood.engine.exporter.Export;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.model.Aggregate;
import dev.cordwood.engine.model.DecisionRule;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.engine.model.Pairing;
import java.util.List;

/// The steps from the margins to a graph's outputs. As with other converters, a classifier gives
/// its label first, and then a probability for every class, even if there are only two.
final class OutputWriter {
  private final Export export;
  private final Metadata metadata;
  private final Objective objective;
  private final GraphWriter graph;
  private final int scoreCount;

  OutputWriter(Export export, GraphWriter graph) {
    this.export = export;
    this.metadata = export.metadata;
    this.objective = export.objective;
    this.graph = graph;
    this.scoreCount = metadata.scoreCount();
  }

  /// The link, if it is one that only the ensemble itself can apply.
  String postTransform() {
    String transform =
        switch (objective.link()) {
          case PROBIT -> "PROBIT";
          case SOFTMAX_OF_NONZERO -> "SOFTMAX_ZERO";
          default -> "NONE";
        };
    if (!transform.equals("NONE") && !metadata.stages().scores().isEmpty()) {
      throw export.lacks("the transform " + transform + " after a pipeline's steps");
    }
    return transform;
  }

  void write(String margins, ExpressionWriter afterTrees) {
    List<Expression> stage = metadata.stages().scores();
    String scores = stage.isEmpty() ? margins : afterTrees.matrixOf(stage, FLOAT);
    String entering = scaled(paired(scores));
    String predictions = linked(entering);
    int width = objective.pairing() == Pairing.NONE ? objective.link().width(scoreCount) : 2;
    String shown = predictions;
    if (metadata.predictsProbabilities() && metadata.classCount() == 2 && width == 1) {
      shown = graph.concat(List.of(graph.apply("Sub", number(1), predictions), predictions));
      width = 2;
    }
    if (!metadata.stages().labels().isEmpty()) {
      List<Expression> labels = metadata.stages().labels();
      writeLabels(afterTrees.matrixOf(labels, INT64), labels.size());
    } else if (objective.decision() != DecisionRule.REGRESSION) {
      writeLabels(scores, entering, predictions, shown);
    }
    String name = metadata.predictsProbabilities() ? "probabilities" : "predictions";
    graph.output(name, shown, FLOAT, width);
  }

  /// `shown` has the predictions, with those of the first of two classes before them.
  private void writeLabels(String scores, String entering, String predictions, String shown) {
    double threshold = objective.threshold();
    Link link = objective.link();
    if (objective.decision() == DecisionRule.MULTICLASS) {
      if (scoreCount == 2 && threshold != 0.5) {
        String chances = link == Link.ARGMAX ? softmax(entering) : predictions;
        writeLabels(above(graph.columns(chances, 1, 2), threshold), 1);
      } else {
        // Other links may round different scores to one prediction.
        writeLabels(largest(link == Link.SOFTMAX ? predictions : entering), 1);
      }
    } else if (threshold == 0.5
        && metadata.classCount() == 2
        && metadata.predictsProbabilities()
        && objective.pairing() != Pairing.ZERO) {
      writeLabels(largest(shown), 1);
    } else if (objective.decision() == DecisionRule.BINARY_LOGIT) {
      double bar = Math.log(threshold / (1 - threshold)) / objective.scale();
      writeLabels(above(scores, bar), scoreCount);
    } else {
      String chances = objective.pairing() == Pairing.NONE ? predictions : scores;
      writeLabels(above(chances, threshold), scoreCount);
    }
  }

  /// Gives a row's one class by its name, which is an integer if all are.
  private void writeLabels(String positions, int width) {
    if (width > 1) {
      graph.output("label", positions, INT64, width);
      return;
    }
    String position = graph.apply("Reshape", positions, graph.integers(-1));
    List<String> classes = objective.classes();
    if (classes.isEmpty()) {
      graph.output("label", position, INT64);
    } else if (classes.stream().allMatch(name -> name.matches("0|-?[1-9]\\d{0,17}"))) {
      String names = graph.integers(classes.stream().mapToLong(Long::parseLong).toArray());
      graph.output("label", graph.apply("Gather", names, position), INT64);
    } else {
      graph.output(
          "label", graph.apply("Gather", graph.texts(classes), position), TensorType.STRING);
    }
  }

  private String paired(String score) {
    return switch (objective.pairing()) {
      case NONE -> score;
      case COMPLEMENT -> graph.concat(List.of(graph.apply("Sub", number(1), score), score));
      case NEGATION -> graph.concat(List.of(graph.apply("Neg", score), score));
      case ZERO -> graph.concat(List.of(score, graph.apply("Mul", score, number(0))));
    };
  }

  /// Dividing the sum, and not each leaf, keeps tied votes tied.
  private String scaled(String sums) {
    String mean =
        objective.aggregate() == Aggregate.AVERAGE
            ? graph.apply("Div", sums, number(Math.max(1, export.model.defaultRounds())))
            : sums;
    return objective.scale() == 1 ? mean : graph.apply("Mul", mean, number(objective.scale()));
  }

  private String linked(String x) {
    return switch (objective.link()) {
      case IDENTITY, PROBIT, SOFTMAX_OF_NONZERO -> x;
      // ONNX Runtime's own sigmoid is too rough for small probabilities.
      case SIGMOID -> {
        String odds = graph.apply("Exp", graph.apply("Neg", x));
        yield graph.apply("Div", number(1), graph.apply("Add", number(1), odds));
      }
      case SOFTMAX -> softmax(x);
      case EXP -> graph.apply("Exp", x);
      case SOFTPLUS -> graph.apply("Softplus", x);
      case SIGNED_SQUARE -> graph.apply("Mul", x, graph.apply("Abs", x));
      case STEP -> graph.cast(graph.apply("Greater", x, number(0)), FLOAT);
      case ARGMAX -> graph.cast(largest(x), FLOAT);
      case SORT ->
          graph.node("TopK", x, graph.integers(scoreCount)).with("largest", 0).addFirstOfTwo();
      case MEAN_AND_VARIANCE -> afterFirst(x, graph.apply("Exp", graph.apply("Add", x, x)));
      case CUMULATIVE_SOFTPLUS -> {
        String gaps = graph.apply("Add", graph.apply("Softplus", x), number(Link.MIN_GAP));
        yield graph.apply("CumSum", afterFirst(x, gaps), graph.integers(1));
      }
    };
  }

  /// The first column of one matrix, and the other columns of another.
  private String afterFirst(String first, String others) {
    return scoreCount == 1
        ? first
        : graph.concat(List.of(graph.columns(first, 0, 1), graph.columns(others, 1, scoreCount)));
  }

  private String softmax(String x) {
    return graph.apply("Softmax", x);
  }

  private String largest(String matrix) {
    return graph.node("ArgMax", matrix).with("axis", 1).add();
  }

  private String above(String matrix, double bar) {
    return graph.cast(graph.apply("Greater", matrix, number(bar)), INT64);
  }

  private String number(double value) {
    return graph.constant(FLOAT, value);
  }
}
