package dev.cordwood.engine;

import static dev.cordwood.engine.Scoring.score;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.engine.model.ForestBuilder;
import dev.cordwood.engine.model.Node;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// The tests in `parity` compare with XGBoost's and LightGBM's values; these use the definition.
@Tag("every-width")
class ShapTest {
  private static final int WIDTH = 5;

  private final SplittableRandom random = new SplittableRandom(1);

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5, 9})
  void equalsTheAverageOverAllCoalitions(int depth) {
    List<Node> nodes = new ArrayList<>();
    int root = grow(nodes, depth);
    ForestBuilder builder = new ForestBuilder(TestModels.metadata(WIDTH, 1));
    builder.addTree(0, 0, nodes.size(), root, nodes::get);
    double[] rows =
        random.doubles(600L * WIDTH).map(x -> x < 0.1 ? Double.NaN : (float) x).toArray();
    try (Forest forest = new Forest(builder.build(), "shap")) {
      double[] values = score(forest, Output.SHAP, rows);
      for (int row = 0; row < 600; row += 37) {
        double[] x = Arrays.copyOfRange(rows, row * WIDTH, (row + 1) * WIDTH);
        double[] got = Arrays.copyOfRange(values, row * (WIDTH + 1), (row + 1) * (WIDTH + 1));
        assertThat(got).containsExactly(shapley(nodes, root, x), within(1e-12));
        assertThat(score(forest, Output.SHAP, x)).as("the same bits alone").containsExactly(got);
      }
    }
  }

  @Test
  void modelsThatCannotBeExplainedSayWhy() {
    String linear =
        "leaf_value=1 2\nis_linear=1\nleaf_const=1 2\nnum_features=1 0\nleaf_features=2\nleaf_coeff=0.5";
    Map.of(
            TestModels.LIGHTGBM,
            "training weight",
            Scoring.edit(TestModels.LIGHTGBM, "leaf_value=1 2", linear),
            "linear leaves")
        .forEach(
            (model, words) -> {
              try (Forest forest = Forest.load(model.getBytes(UTF_8))) {
                assertThatThrownBy(() -> Scorer.builder(forest).output(Output.SHAP).build())
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContaining(words);
              }
            });
  }

  /// Some leaves have no training weight, as in CatBoost's trees.
  private int grow(List<Node> nodes, int depth) {
    if (depth == 0 || (nodes.size() > 2 && random.nextInt(6) == 0)) {
      nodes.add(
          new Node(
              new Node.Leaf((float) random.nextGaussian()), nodes.size(), random.nextInt(6), 0));
    } else {
      int left = grow(nodes, depth - 1);
      int right = grow(nodes, depth - 1);
      Node.Split split =
          new Node.NumericSplit(
              random.nextInt(WIDTH),
              (float) random.nextDouble(),
              random.nextBoolean(),
              false,
              left,
              right);
      nodes.add(
          new Node(split, nodes.size(), nodes.get(left).cover() + nodes.get(right).cover(), 0));
    }
    return nodes.size() - 1;
  }

  private static double[] shapley(List<Node> nodes, int root, double[] x) {
    double[] values = new double[WIDTH + 1];
    values[WIDTH] = expected(nodes, root, x, 0);
    for (int feature = 0; feature < WIDTH; feature++) {
      for (int known = 0; known < 1 << WIDTH; known++) {
        int size = Integer.bitCount(known);
        if ((known >> feature & 1) == 0) {
          double gain =
              expected(nodes, root, x, known | 1 << feature) - expected(nodes, root, x, known);
          values[feature] +=
              gain * factorial(size) * factorial(WIDTH - size - 1) / factorial(WIDTH);
        }
      }
    }
    return values;
  }

  private static double expected(List<Node> nodes, int id, double[] x, int known) {
    Node node = nodes.get(id);
    if (!(node.body() instanceof Node.NumericSplit split)) {
      return ((Node.Leaf) node.body()).value();
    }
    if ((known >> split.column() & 1) == 1) {
      double value = x[split.column()];
      boolean left = Double.isNaN(value) ? split.missingGoesLeft() : value <= split.threshold();
      return expected(nodes, left ? split.left() : split.right(), x, known);
    }
    return node.cover() == 0
        ? 0
        : IntStream.of(split.left(), split.right())
                .mapToDouble(child -> nodes.get(child).cover() * expected(nodes, child, x, known))
                .sum()
            / node.cover();
  }

  private static double factorial(int n) {
    return n == 0 ? 1 : n * factorial(n - 1);
  }
}
