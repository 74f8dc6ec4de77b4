package dev.cordwood.engine.pipeline;

import static dev.cordwood.engine.pipeline.TestPipeline.addStump;
import static dev.cordwood.engine.pipeline.TestPipeline.bytesOf;
import static dev.cordwood.engine.pipeline.TestPipeline.score;
import static dev.cordwood.engine.pipeline.TestPipeline.stagesOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.Task;
import dev.cordwood.engine.expression.Calculator;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.Operation;
import dev.cordwood.engine.model.DecisionRule;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.kernels.layout.Precision;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MarginFoldingTest {
  private static final Objective TWO_CLASSES =
      new Objective("test", DecisionRule.MULTICLASS, Link.IDENTITY)
          .withClasses(List.of("no", "yes"), 0.5);

  private final TestPipeline pipeline = new TestPipeline(Precision.FLOAT32);
  private final Calculator math = pipeline.math;
  private final Expression x = pipeline.number("x");

  @Test
  void aWeightedSumOfEnsemblesIsOneForest() {
    Expression sum =
        math.subtract(math.multiply(math.constant(3), twoTrees(1, 2)), twoTrees(10, 20));
    Expression result = math.add(math.divide(sum, math.constant(2)), math.constant(100));

    try (Forest forest = pipeline.build(List.of(result))) {
      assertThat(stagesOf(forest).isEmpty()).isTrue();
      assertThat(forest.outputCount()).isEqualTo(1);
      assertThat(score(forest, Output.MARGIN, -1, 0.5, 2)).containsExactly(100, 96.5, 89.5);
    }
  }

  @Test
  void aFunctionOfOneTreeGoesIntoItsLeaves() {
    Expression roots =
        math.add(
            math.apply(Operation.SQRT, oneTree(0, 4, 9)),
            math.apply(Operation.SQRT, oneTree(1, 16, 25)));

    try (Forest forest = pipeline.build(List.of(math.multiply(roots, roots)))) {
      assertThat(stagesOf(forest).scores().getFirst().operation()).isEqualTo(Operation.MULTIPLY);
      assertThat(score(forest, Output.MARGIN, -1, 0.5, 2)).containsExactly(6, 7, 8);
      assertThat(score(forest, Output.PREDICTION, -1, 0.5, 2)).containsExactly(36, 49, 64);
      assertThat(forest.takesOffsets()).isFalse();
    }
  }

  @Test
  void votesBecomeVectorLeaves() {
    List<Expression> choices = List.of(oneTree(0, 0, 1), oneTree(1, 0, 1), oneTree(2, 1, 0));
    List<Expression> votes = List.of(votesFor(0, choices), votesFor(1, choices));

    try (Forest forest = pipeline.build(votes, List.of(), TWO_CLASSES)) {
      assertThat(stagesOf(forest).isEmpty()).isTrue();
      assertThat(forest.treeCount()).isEqualTo(3);
      assertThat(score(forest, Output.PREDICTION, -1, 1.5)).containsExactly(2, 1, 0, 3);
      assertThat(score(forest, Output.LABEL, -1, 1.5)).containsExactly(0, 1);
    }
  }

  @Test
  void calibrationGivesClassesThatTheMarginsDoNotNumber() {
    Expression yes =
        math.bucket(twoTrees(1, 2), new double[] {1, 3}, new double[] {0.125, 0.25, 0.75});
    List<Expression> both = List.of(math.subtract(math.constant(1), yes), yes);

    try (Forest built = pipeline.build(both, List.of(), TWO_CLASSES);
        Forest forest = Forest.load(bytesOf(built));
        Scorer wary = Scorer.builder(forest).output(Output.LABEL).threshold(0.2).build()) {
      assertThat(forest.outputCount()).isEqualTo(1);
      assertThat(forest.task()).isEqualTo(Task.CLASSIFICATION);
      assertThat(forest.classCount()).isEqualTo(2);
      assertThat(score(forest, Output.PREDICTION, 0.5, 2)).containsExactly(0.75, 0.25, 0.25, 0.75);
      assertThat(score(forest, Output.LABEL, 0.5, 2)).containsExactly(0, 1);
      assertThat(wary.predictOne(new float[] {0.5f})).isEqualTo(1);
      assertThat(bytesOf(forest)).isEqualTo(bytesOf(built));
    }
  }

  @Test
  void labelsMayBeComputedApartAndStepsMayReadTheRow() {
    Expression score = math.add(twoTrees(1, 2), x);
    Objective binary = new Objective("test", DecisionRule.BINARY_LOGIT, Link.IDENTITY);

    try (Forest forest =
        pipeline.build(List.of(score), List.of(math.less(math.constant(2), score)), binary)) {
      assertThat(score(forest, Output.PREDICTION, 0.5, 2)).containsExactly(1.5, 5);
      assertThat(score(forest, Output.LABEL, 0.5, 2)).containsExactly(0, 1);
    }
  }

  @Test
  void aMissingLeafGivesAMissingResultInBatchesAndAlone() {
    double[] rows = new double[1000];
    rows[999] = 2;

    try (Forest forest = pipeline.build(List.of(twoTrees(1, Float.NaN)))) {
      assertThat(score(forest, Output.PREDICTION, rows)).startsWith(0, 0).endsWith(0, Double.NaN);
      assertThat(score(forest, Output.PREDICTION, 2)[0]).isNaN();
      assertThat(score(forest, Output.PREDICTION, 0.5)).containsExactly(1);
    }
  }

  @Test
  void treesThatTestOtherTreesAreRefusedByName() {
    Expression first = twoTrees(1, 2);
    pipeline.builder.beginStep("final estimator");
    Ensemble second = pipeline.trees();
    addStump(second, first, 1, 0, 1);

    assertThatThrownBy(() -> pipeline.build(second.margins()))
        .hasMessageContaining("'final estimator' tests the results of other trees");
  }

  @Test
  void aLongFunctionOfALargeTreeIsRefusedBeforeItIsFolded() {
    Ensemble large = pipeline.trees();
    large.addFeature(x);
    large.addTree(
        0,
        0,
        200_001,
        0,
        id ->
            new Node(
                id < 100_000
                    ? new Node.NumericSplit(0, id, false, false, 2 * id + 1, 2 * id + 2)
                    : new Node.Leaf(id),
                id));
    Expression result =
        Stream.iterate(large.margins().getFirst(), y -> math.apply(Operation.SIN, y))
            .skip(10_000)
            .findFirst()
            .orElseThrow();

    assertThatThrownBy(() -> pipeline.build(List.of(result)))
        .hasMessageContaining("more than 1000000000 operations");
  }

  @Test
  void theTreesOfManyClassesEachAddToTheirOwn() {
    int classes = 20_000;
    Ensemble trees =
        pipeline.builder.addEnsemble(Collections.nCopies(classes, 0.0), Precision.FLOAT32);
    trees.addFeature(x);
    for (int i = 0; i < 3 * classes; i++) {
      Node leaf = new Node(new Node.Leaf(i % classes), 0);
      trees.addTree(i % classes, i / classes, 1, 0, unused -> leaf);
    }

    try (Forest forest = pipeline.build(trees.margins())) {
      assertThat(score(forest, Output.MARGIN, 0)).startsWith(0, 3, 6).endsWith(59_997);
    }
  }

  @Test
  void aResultWithoutTreesIsRefused() {
    assertThatThrownBy(() -> pipeline.build(List.of(x))).hasMessageContaining("no trees");
  }

  private Expression votesFor(int label, List<Expression> choices) {
    return math.sum(choices.stream().map(each -> math.equal(each, math.constant(label))).toList());
  }

  private Expression oneTree(double threshold, float left, float right) {
    Ensemble tree = pipeline.trees();
    addStump(tree, x, threshold, left, right);
    return tree.margins().getFirst();
  }

  /// Adds `first` above 0, and `second` too above 1.
  private Expression twoTrees(float first, float second) {
    Ensemble trees = pipeline.trees();
    addStump(trees, x, 0, 0, first);
    addStump(trees, x, 1, 0, second);
    return trees.margins().getFirst();
  }
}
