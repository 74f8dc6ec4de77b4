package dev.cordwood.suite;

import static dev.cordwood.suite.Bits.assertSame;
import static dev.cordwood.suite.Bits.doubles;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.device.Device;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Matrix;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.ScoringCase;
import dev.cordwood.engine.model.Aggregate;
import dev.cordwood.engine.model.DecisionRule;
import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.ForestBuilder;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.kernels.layout.Arithmetic;
import dev.cordwood.kernels.layout.CategoryRule;
import dev.cordwood.kernels.layout.Precision;
import dev.cordwood.kernels.offload.Accelerator;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/// A device must link margins with the CPU's bits. The forests add nothing, so that the rows'
/// offsets are the margins.
@ParameterizedClass
@MethodSource("dev.cordwood.suite.BackEnds#devices")
class ScoringLinkTest {
  private static final int ROWS = 1500;
  private static final int HEADER_BYTES = 8;
  private static final Set<Link> ON_DEVICE =
      EnumSet.of(Link.IDENTITY, Link.SIGMOID, Link.EXP, Link.SOFTMAX, Link.ARGMAX);
  private static final double[] EDGES = {
    0, -0.0, 1e-30, -1e-9, 17, 37, 88.7, -88.7, -89, -95, -104, 89, 700, 710, -700, -746, 3e38,
    -3e38
  };

  private final Device device;
  private final Accelerator accelerator;

  ScoringLinkTest(Device device) {
    this.device = device;
    this.accelerator = BackEnds.accelerator(device);
  }

  @ParameterizedTest
  @EnumSource
  void everyLink(Link link) {
    for (Precision sums : Precision.values()) {
      Objective objective = new Objective("none", DecisionRule.REGRESSION, link);
      int outputs = link == Link.MEAN_AND_VARIANCE ? 2 : 3;
      long bytes = assertAgrees(objective, sums, outputs, Output.PREDICTION, margins(outputs));
      long rowBytes = ON_DEVICE.contains(link) ? 4L * link.width(outputs) : 8L * outputs;
      assertThat(bytes).isEqualTo(HEADER_BYTES + ROWS * rowBytes);
    }
  }

  @ParameterizedTest
  @EnumSource
  void scaledMargins(Precision sums) {
    Objective objective = new Objective("none", DecisionRule.BINARY, Link.SIGMOID).withScale(0.7);
    assertThat(assertAgrees(objective, sums, 1, Output.PREDICTION, margins(1)))
        .isEqualTo(HEADER_BYTES + 4L * ROWS);
  }

  @Test
  void averagedMargins() {
    ForestBuilder builder = ScoringTest.builder(1, Aggregate.AVERAGE);
    for (int round = 0; round < 3; round++) {
      Node leaf = new Node(new Node.Leaf(1 << round), 0);
      builder.addTree(0, round, 1, 0, unused -> leaf);
    }
    try (Forest forest = ScoringCase.forestOf(builder);
        Scorer scorer = Scorer.builder(forest).device(device).build()) {
      assertSame(Bits.score(scorer, new double[1], 1), new double[] {7.0 / 3});
    }
  }

  @ParameterizedTest
  @EnumSource
  void labels(Precision sums) {
    for (Objective objective :
        List.of(
            new Objective("none", DecisionRule.BINARY, Link.SIGMOID).withClasses(List.of(), 0.3),
            new Objective("none", DecisionRule.BINARY_LOGIT, Link.IDENTITY),
            new Objective("none", DecisionRule.MULTICLASS, Link.SOFTMAX))) {
      int outputs = objective.decision() == DecisionRule.MULTICLASS ? 3 : 1;
      assertThat(assertAgrees(objective, sums, outputs, Output.LABEL, margins(outputs)))
          .isEqualTo(HEADER_BYTES + 4L * ROWS);
    }
  }

  /// The `exp` of each odd row is within a few ulps of halfway between two floats.
  @Test
  void theHostLinksRowsThatAreInDoubt() {
    double[] margins =
        IntStream.range(0, ROWS)
            .mapToDouble(row -> row % 2 == 0 ? row / 100.0 : Math.log(1 + row * 0x1p-24))
            .toArray();
    Objective objective = new Objective("none", DecisionRule.REGRESSION, Link.EXP);
    assertThat(assertAgrees(objective, Precision.FLOAT64, 1, Output.PREDICTION, margins))
        .isEqualTo(2 * HEADER_BYTES + (4L + 8) * ROWS);
  }

  private static double[] margins(int outputs) {
    Random random = new Random(outputs);
    return DoubleStream.generate(
            () ->
                random.nextInt(5) == 0
                    ? EDGES[random.nextInt(EDGES.length)]
                    : random.nextGaussian() * (random.nextBoolean() ? 2 : 40))
        .limit((long) ROWS * outputs)
        .toArray();
  }

  /// Compares results as doubles and as floats, and gives the bytes that came back for the floats.
  private long assertAgrees(
      Objective objective, Precision sums, int outputs, Output output, double[] margins) {
    ForestBuilder builder =
        new ForestBuilder(
            new Metadata(
                "test",
                Features.numbered(1, false),
                objective,
                new Arithmetic(Precision.FLOAT32, sums, CategoryRule.EXACT),
                Collections.nCopies(outputs, 0.0),
                0,
                Map.of()));
    builder.addTree(0, 0, 1, 0, unused -> new Node(new Node.Leaf(0), 0));
    Matrix rows = Matrix.rowMajor(new float[ROWS], ROWS).withOffsets(margins);
    try (Forest forest = ScoringCase.forestOf(builder);
        Scorer scorer = Scorer.builder(forest).output(output).device(device).build();
        Scorer cpu = Scorer.builder(forest).output(output).device(Device.CPU).build()) {
      double[] expected = new double[ROWS * cpu.outputWidth()];
      double[] wide = new double[expected.length];
      float[] narrow = new float[expected.length];
      cpu.predict(rows, expected);
      scorer.predict(rows, wide);
      assertSame(wide, expected);
      Accelerator.Traffic before = accelerator.traffic();
      scorer.predict(rows, narrow);
      assertSame(doubles(narrow), doubles(Bits.floats(expected)));
      return accelerator.traffic().since(before).toHost();
    }
  }
}
