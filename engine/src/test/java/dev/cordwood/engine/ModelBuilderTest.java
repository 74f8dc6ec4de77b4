package dev.cordwood.engine;

import static dev.cordwood.engine.Scoring.score;
import static dev.cordwood.engine.TreeNode.categorySplit;
import static dev.cordwood.engine.TreeNode.leaf;
import static dev.cordwood.engine.TreeNode.split;
import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.engine.ModelBuilder.LinkFunction;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

class ModelBuilderTest {
  private static final TreeNode STUMP = split(0, 0.1, leaf(-1), leaf(1));

  @Test
  void splitsSendEachKindOfValueItsWay() {
    TreeNode tree =
        categorySplit(
                1,
                new double[] {2, 0},
                split(0, -1, leaf(1), leaf(2)).withMissingGoesLeft(true).withZeroIsMissing(true),
                TreeNode.linearLeaf(10, Map.of(0, 2.0), 3))
            .withMissingGoesLeft(true);
    try (Forest forest =
        new ModelBuilder(2).categories(1, List.of("a", "b", "c")).addTree(tree).build()) {
      assertThat(forest.categoryCode(1, "c")).isEqualTo(2);
      double[] rows = {-1, 2, 5, 0, 0, NaN, NaN, 0, 4, 1, NaN, 1};
      assertThat(score(forest, Output.PREDICTION, rows)).containsExactly(1, 2, 1, 1, 18, 3);
      assertThat(score(forest, Output.LEAF, rows)).containsExactly(3, 4, 3, 3, 2, 2);
    }
  }

  @Test
  void float32InputsAreRoundedAndTheReaderSaysSo() {
    ModelBuilder builder = new ModelBuilder(1).addTree(STUMP);
    try (Forest exact = builder.build();
        Forest rounding = builder.float32Inputs(true).build()) {
      assertThat(score(exact, Output.MARGIN, 0.1, Math.nextUp(0.1))).containsExactly(-1, 1);
      double edge = rounding.tree(0).root().threshold();
      assertThat(edge).isLessThan(0.1);
      assertThat(score(rounding, Output.MARGIN, edge, Math.nextUp(edge))).containsExactly(-1, 1);
    }
  }

  @Test
  void eachLinkGivesItsPredictionsAndTask() {
    double e = Math.E;
    assertPredicts(LinkFunction.EXP, Task.REGRESSION, new double[] {1}, e * e);
    assertPredicts(LinkFunction.SIGMOID, Task.CLASSIFICATION, new double[] {0}, e / (1 + e));
    assertPredicts(LinkFunction.SIGMOID, Task.MULTILABEL, new double[] {-1, 0}, 0.5, 0.5);
    assertPredicts(
        LinkFunction.SOFTMAX, Task.CLASSIFICATION, new double[2], e / (1 + e), 1 / (1 + e));
    assertPredicts(LinkFunction.PROBABILITY, Task.CLASSIFICATION, new double[] {-0.25}, 0.75);
  }

  @Test
  void anAveragedForestOfClassesSurvivesItsFileWithItsNames() {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try (Forest forest =
        new ModelBuilder(1)
            .baseMargins(0, 0)
            .link(LinkFunction.PROBABILITY)
            .averaged(true)
            .addTree(leaf(0.5, 0.5))
            .addTree(1, leaf(1))
            .addTree(0, leaf(0))
            .build()) {
      forest.withClassNames(List.of("no", "yes")).save(file);
    }
    try (Forest forest = Forest.load(file.toByteArray())) {
      assertThat(forest.roundCount()).isEqualTo(2);
      assertThat(forest.tree(0).output()).isEmpty();
      assertThat(forest.tree(1).output()).hasValue(1);
      assertThat(score(forest, Output.PREDICTION, 0)).containsExactly(0.25, 0.75);
      assertThat(score(forest, Output.LABEL, 0)).containsExactly(1);
    }
  }

  @Test
  void coversOfLeavesGiveShapValues() {
    TreeNode tree = split(0, 0, leaf(0).withCover(3), leaf(4).withCover(1));
    try (Forest forest = new ModelBuilder(1).addTree(tree).build()) {
      assertThat(forest.tree(0).root().cover()).isEqualTo(4);
      assertThat(score(forest, Output.SHAP, 1)).containsExactly(new double[] {3, 1}, within(1e-6));
    }
  }

  @Test
  void aVeryDeepTreeNeedsNoStackAndOutlastsItsForest() {
    TreeNode chain = leaf(-1);
    for (int level = 40_000; level > 0; level--) {
      chain = split(0, level, leaf(level), chain);
    }
    TreeNode node;
    try (Forest forest = new ModelBuilder(1).addTree(chain).build()) {
      node = forest.tree(0).root();
    }
    while (node.threshold() < 39_000) {
      node = node.right();
    }
    assertThat(node.left().values()).containsExactly(39_000);
  }

  @Test
  void whatMakesNoSenseIsRefusedWithItsCause() {
    assertRefused(() -> new ModelBuilder(0), "from 1 to");
    assertRefused(() -> new ModelBuilder(1).build(), "needs a tree");
    assertRefused(() -> split(0, NaN, STUMP, STUMP), "cannot be NaN");
    assertRefused(() -> leaf(1e300), "finite in float32");
    assertRefused(() -> one().categories(0, List.of("a", "a")), "all different");
    assertRefused(
        () -> one().addTree(split(1, 0, STUMP, STUMP)).build(),
        "tree 1: feature 1 is out of range for 1 features");
    assertRefused(
        () -> one().addTree(leaf(1, 2)).build(), "tree 1: a leaf does not have one value");
    assertRefused(() -> one().addTree(1, STUMP).build(), "output 1, and baseMargins gave 1");
    assertRefused(() -> one().link(LinkFunction.SOFTMAX).build(), "two or more classes");
    assertRefused(() -> one().averaged(true).baseMargins(1).build(), "must be 0");
    assertRefused(() -> one().averaged(true).baseMargins(0, 0).build(), "no tree for output 1");
    assertRefused(
        () -> {
          TreeNode shared = STUMP;
          for (int level = 0; level < 30; level++) {
            shared = split(0, 0, shared, shared);
          }
        },
        "at most 16,777,216 nodes");
  }

  @Test
  void aNodeSaysWhatItDoesNotHave() {
    assertThatIllegalStateException().isThrownBy(leaf(1)::left).withMessageContaining("is a leaf");
    assertThatIllegalStateException().isThrownBy(STUMP::values).withMessageContaining("is a split");
    assertThatIllegalStateException().isThrownBy(STUMP::categories);
    assertThatIllegalStateException().isThrownBy(leaf(1)::intercept);
  }

  private static ModelBuilder one() {
    return new ModelBuilder(1).addTree(0, STUMP);
  }

  private static void assertPredicts(
      LinkFunction link, Task task, double[] bases, double... predictions) {
    try (Forest forest = one().link(link).baseMargins(bases).build()) {
      assertThat(forest.task()).isEqualTo(task);
      assertThat(score(forest, Output.PREDICTION, 1)).containsExactly(predictions, within(1e-6));
    }
  }

  private static void assertRefused(ThrowingCallable call, String words) {
    assertThatIllegalArgumentException().isThrownBy(call).withMessageContaining(words);
  }
}
