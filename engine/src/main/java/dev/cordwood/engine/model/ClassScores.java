package dev.cordwood.engine.model;

import dev.cordwood.engine.expression.Calculator;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.ExpressionGraph;
import dev.cordwood.engine.expression.Operation;
import dev.cordwood.engine.expression.Routine;
import dev.cordwood.kernels.layout.Precision;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/// What a classifier that Cordwood trains makes of its margins after the trees, as [Stages].
public enum ClassScores {
  /// The margins as they are.
  MARGINS,
  /// Their softmax.
  SOFTMAX,
  /// Each one's share of their sum, for the votes of a random forest.
  SHARES;

  static final String ISOTONIC = "isotonic calibration";

  /// Lets a row that gets no vote at all have equal shares.
  private static final double LEAST_VOTE = 1e-9;

  /// A function that is linear between its knots, and constant beyond them.
  ///
  /// @param scores ascending and distinct
  /// @param probabilities one for each, above 0 and below 1
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Curve(double[] scores, double[] probabilities) {}

  /// These scores of so many margins.
  public Stages stages(int count) {
    return this == MARGINS
        ? Stages.NONE
        : afterTrees("normalisation", scores(new ExpressionGraph().in(Precision.FLOAT64), count));
  }

  /// Each score through its curve, and then through the inverse of `link`. That is the sigmoid, or
  /// the softmax, which makes a row's probabilities add up to 1.
  public Stages calibrated(List<Curve> curves, Link link) {
    Calculator math = new ExpressionGraph().in(Precision.FLOAT64);
    List<Expression> scores = scores(math, curves.size());
    List<Expression> results = new ArrayList<>();
    for (int i = 0; i < scores.size(); i++) {
      Expression chance = along(curves.get(i), scores.get(i), math);
      Expression odds =
          link == Link.SOFTMAX
              ? chance
              : math.divide(chance, math.subtract(math.constant(1), chance));
      results.add(math.apply(Operation.LOG, odds));
    }
    return afterTrees(ISOTONIC, results);
  }

  /// The row-major scores of row-major margins, for stages that read nothing else of a row.
  public static double[] apply(Stages stages, float[] margins, int outputs) {
    if (stages.scores().isEmpty()) {
      return IntStream.range(0, margins.length).mapToDouble(i -> margins[i]).toArray();
    }
    Routine routine = new Routine(stages.scores());
    int width = routine.resultCount();
    double[] scores = new double[margins.length / outputs * width];
    double[] cells = new double[routine.registerCount()];
    for (int row = 0; row < margins.length / outputs; row++) {
      for (int i = 0; i < routine.arguments().size(); i++) {
        cells[i] = margins[row * outputs + routine.arguments().get(i).index()];
      }
      routine.run(cells, 1);
      for (int i = 0; i < width; i++) {
        scores[row * width + i] = cells[routine.resultRegister(i)];
      }
    }
    return scores;
  }

  private List<Expression> scores(Calculator math, int count) {
    List<Expression> margins =
        IntStream.range(0, count)
            .mapToObj(i -> math.apply(Operation.MARGIN, List.of(), i))
            .toList();
    return switch (this) {
      case MARGINS -> margins;
      case SOFTMAX -> math.link(Link.SOFTMAX, margins);
      case SHARES -> {
        List<Expression> votes =
            margins.stream().map(margin -> math.add(margin, math.constant(LEAST_VOTE))).toList();
        Expression total = math.sum(votes);
        yield votes.stream().map(vote -> math.divide(vote, total)).toList();
      }
    };
  }

  private static Expression along(Curve curve, Expression score, Calculator math) {
    double[] knots = curve.scores();
    // Each piece starts at the knot before it, and the first, which has none, is flat.
    double[] starts = new double[knots.length + 1];
    double[] heights = new double[starts.length];
    double[] slopes = new double[starts.length];
    for (int piece = 0; piece < starts.length; piece++) {
      int knot = Math.max(0, piece - 1);
      starts[piece] = knots[knot];
      heights[piece] = curve.probabilities()[knot];
      if (piece > 0 && piece < knots.length) {
        double rise = curve.probabilities()[piece] - heights[piece];
        slopes[piece] = Math.min(Double.MAX_VALUE, rise / (knots[piece] - starts[piece]));
      }
    }
    Expression run = math.subtract(score, math.bucket(score, knots, starts));
    return math.add(
        math.bucket(score, knots, heights), math.multiply(math.bucket(score, knots, slopes), run));
  }

  private static Stages afterTrees(String name, List<Expression> scores) {
    PipelineStep step = new PipelineStep(name, PipelineStep.Place.AFTER_TREES, 1);
    return new Stages(List.of(), List.of(), scores, List.of(), List.of(step));
  }
}
