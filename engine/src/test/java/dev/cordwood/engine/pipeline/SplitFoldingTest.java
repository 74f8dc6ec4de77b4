package dev.cordwood.engine.pipeline;

import static dev.cordwood.engine.pipeline.TestPipeline.addStump;
import static dev.cordwood.engine.pipeline.TestPipeline.bytesOf;
import static dev.cordwood.engine.pipeline.TestPipeline.score;
import static dev.cordwood.engine.pipeline.TestPipeline.stagesOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.expression.Calculator;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.Operation;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.PipelineStep;
import dev.cordwood.engine.model.PipelineStep.Place;
import dev.cordwood.engine.model.TreeNodes;
import dev.cordwood.engine.pipeline.RandomSteps.Feature;
import dev.cordwood.kernels.layout.Precision;
import dev.cordwood.testkit.Depth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SplitFoldingTest {
  private static final int VERSION_AT = 8;
  private static final double NAN = Double.NaN;
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  @ParameterizedTest
  @EnumSource
  void everyValueGoesTheWayThatItWentThroughTheSteps(Precision precision) {
    for (int seed = 0; seed < Depth.cases(150); seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      TestPipeline pipeline = new TestPipeline(precision);
      RandomSteps steps = new RandomSteps(random, pipeline.math);
      List<InputColumn> columns =
          List.of(pipeline.builder.addColumn("x"), pipeline.builder.addColumn("label"));
      List.of("a", "b", "c").forEach(columns.getLast()::code);
      Ensemble trees = pipeline.trees();
      List<Predicate<double[]>> goesLeft = new ArrayList<>();
      for (int tree = 0; tree < 40; tree++) {
        goesLeft.add(addRandomStump(trees, randomFeature(steps, columns), steps));
      }

      try (Forest built = pipeline.build(trees.margins());
          Forest forest = Forest.load(bytesOf(built))) {
        double[] rows = probes(forest, random);
        double[] expected = new double[rows.length / 2 * goesLeft.size()];
        for (int i = 0; i < expected.length; i++) {
          int row = i / goesLeft.size();
          double[] values = Arrays.copyOfRange(rows, 2 * row, 2 * row + 2);
          expected[i] = goesLeft.get(i % goesLeft.size()).test(values) ? 1 : 2;
        }
        int wrong = Arrays.mismatch(score(forest, Output.LEAF, rows), expected);
        assertThat(wrong)
            .as("seed %d, x = %s", seed, rows[Math.max(0, wrong) / 40 * 2])
            .isNegative();
      }
    }
  }

  @Test
  void anImputerScalerAndEncoderLeaveAPlainForest() {
    TestPipeline pipeline = new TestPipeline(Precision.FLOAT32);
    Calculator math = pipeline.math;
    Expression age = pipeline.number("age");
    InputColumn plan = pipeline.builder.addColumn("plan");
    pipeline.builder.beginStep("Imputer");
    Expression filled = math.orElse(age, math.constant(30));
    pipeline.builder.beginStep("Scaler");
    Expression scaled =
        math.multiply(math.subtract(filled, math.constant(40)), math.constant(-0.5));
    pipeline.builder.beginStep("OneHotEncoder");
    plan.code("basic");
    Expression isPro = math.equal(plan.value(), math.constant(plan.code("pro")));
    pipeline.builder.beginStep("Trees");
    Ensemble trees = pipeline.trees();
    addStump(trees, scaled, 1, 10, 20);
    addStump(trees, isPro, 0.5, 1, 2);

    try (Forest forest = pipeline.build(trees.margins())) {
      assertThat(forest.tree(0).toText()).startsWith("age <= 37.999996 (missing: yes)");
      assertThat(forest.tree(1).toText()).startsWith("plan in {pro} (missing: no)");
      assertThat(bytesOf(forest)[VERSION_AT]).isEqualTo((byte) 1);
      assertThat(stagesOf(forest).steps())
          .containsExactly(
              new PipelineStep("Imputer", Place.FOLDED, 1),
              new PipelineStep("Scaler", Place.FOLDED, 1),
              new PipelineStep("OneHotEncoder", Place.FOLDED, 1),
              new PipelineStep("Trees", Place.TREES, 1));
      assertThat(score(forest, Output.SHAP, 38, 1)).containsExactly(-7.5, 0.25, 19.25);
    }
  }

  @Test
  void aScalerAfterAMixIsFoldedOntoIt() {
    TestPipeline pipeline = new TestPipeline(Precision.FLOAT32);
    List<Expression> inputs = List.of(pipeline.number("x"), pipeline.number("y"));
    pipeline.builder.beginStep("PCA");
    Expression component = pipeline.math.apply(Operation.DOT, inputs, 1, -1);
    pipeline.builder.beginStep("Scaler");
    Expression scaled = pipeline.math.divide(component, pipeline.math.constant(4));
    pipeline.builder.beginStep("Trees");
    Ensemble trees = pipeline.trees();
    addStump(trees, scaled, 1, 0, 8);

    try (Forest forest = pipeline.build(trees.margins())) {
      assertThat(stagesOf(forest).derived()).containsExactly(component);
      assertThat(stagesOf(forest).steps().stream().map(PipelineStep::place))
          .containsExactly(Place.BEFORE_TREES, Place.FOLDED, Place.TREES);
      assertThat(forest.tree(0).toText()).startsWith("derived value 0 of (x, y) <= 4.0");
      assertThat(bytesOf(forest)[VERSION_AT]).isEqualTo((byte) 2);
      assertThat(score(forest, Output.SHAP, 5, 1)).containsExactly(-3, -3, 6);
    }
  }

  @Test
  void anUnseenLabelIsNotImputedAsAMissingOneIs() {
    TestPipeline pipeline = new TestPipeline(Precision.FLOAT32);
    InputColumn plan = pipeline.builder.addColumn("plan");
    Expression usual = pipeline.math.constant(plan.code("basic"));
    Ensemble trees = pipeline.trees();
    addStump(
        trees, pipeline.math.equal(pipeline.math.orElse(plan.value(), usual), usual), 0.5, 0, 1);

    try (Forest built = pipeline.build(trees.margins());
        Forest forest = Forest.load(bytesOf(built));
        Scorer scorer = Scorer.builder(forest).build()) {
      assertThat(scorer.predictOne(forest.newRow())).isEqualTo(1);
      assertThat(scorer.predictOne(forest.newRow().set("plan", "basic"))).isEqualTo(1);
      assertThat(scorer.predictOne(forest.newRow().set("plan", "new"))).isEqualTo(0);
      assertThat(forest.isUnseenLabel(0, "new")).isTrue();
      assertThat(bytesOf(forest)[VERSION_AT]).isEqualTo((byte) 2);
    }
  }

  @Test
  void whatWouldTakeTooLongToFoldIsComputedForEachRow() {
    TestPipeline pipeline = new TestPipeline(Precision.FLOAT32);
    Expression x = pipeline.number("x");
    double[] bounds = DoubleStream.iterate(0, bound -> bound + 1).limit(600_000).toArray();
    double[] values = DoubleStream.iterate(0, value -> 1 - value).limit(600_001).toArray();
    Ensemble trees = pipeline.trees();
    addStump(trees, pipeline.math.bucket(x, bounds, values), 0.5, 3, 4);

    try (Forest forest = pipeline.build(trees.margins())) {
      assertThat(score(forest, Output.PREDICTION, -1, 0.5, 1.5, 599_998.5))
          .containsExactly(3, 4, 3, 4);
    }
  }

  private static Feature randomFeature(RandomSteps steps, List<InputColumn> columns) {
    SplittableRandom random = steps.random();
    Feature feature = steps.of(columns.get(random.nextInt(4) / 3));
    for (int depth = random.nextInt(5); depth > 0; depth--) {
      feature =
          random.nextInt(12) == 0
              ? steps.mix(feature, steps.of(columns.get(random.nextInt(2))))
              : steps.step(feature);
    }
    return feature;
  }

  private static Predicate<double[]> addRandomStump(
      Ensemble trees, Feature feature, RandomSteps steps) {
    SplittableRandom random = steps.random();
    double met = feature.plain().applyAsDouble(new double[] {steps.number(), random.nextInt(3)});
    double point = Double.isFinite(met) ? met : 0.25;
    boolean isSet = random.nextInt(4) == 0;
    boolean missingGoesLeft = random.nextBoolean();
    int column = trees.addFeature(feature.expression());
    addStump(
        trees,
        isSet
            ? new Node.CategorySplit(column, new double[] {point, 1}, missingGoesLeft, 1, 2)
            : new Node.NumericSplit(column, point, missingGoesLeft, false, 1, 2),
        0,
        0);
    return row -> {
      double value = feature.plain().applyAsDouble(row);
      if (Double.isNaN(value)) {
        return missingGoesLeft;
      }
      return isSet ? value == point || value == 1 : value <= point;
    };
  }

  /// Rows at and beside every folded threshold and member, with seen, unseen and missing labels.
  private static double[] probes(Forest forest, SplittableRandom random) {
    DoubleStream.Builder points = DoubleStream.builder();
    DoubleStream.of(NAN, INFINITY, -INFINITY, 0, 1, -1, 2, 0.5, 1e30, -1e300).forEach(points);
    random.doubles(30, -4, 4).forEach(points);
    for (int tree = 0; tree < forest.treeCount(); tree++) {
      switch (new TreeNodes(ForestAccess.modelOf(forest).packed(), tree).node(0).body()) {
        case Node.NumericSplit split -> points.add(split.threshold());
        case Node.CategorySplit split -> Arrays.stream(split.members()).forEach(points);
        default -> throw new AssertionError("a stump has no split");
      }
    }
    double[] labels = {0, 1, 2, forest.categoryCode(1, "new"), NAN};
    return points
        .build()
        .flatMap(
            x ->
                DoubleStream.of(
                    x,
                    Math.nextUp(x),
                    Math.nextDown(x),
                    Math.nextUp((float) x),
                    Math.nextDown((float) x)))
        .flatMap(x -> DoubleStream.of(x, labels[random.nextInt(labels.length)]))
        .toArray();
  }
}
