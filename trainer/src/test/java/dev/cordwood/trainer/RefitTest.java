package dev.cordwood.trainer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.ModelBuilder;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.TreeNode;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.metric.Evaluation;
import dev.cordwood.trainer.metric.Metrics;
import dev.cordwood.trainer.soup.Refit;
import dev.cordwood.trainer.soup.Soups;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/// Refits, and soups of forests that share trees.
class RefitTest {
  private static final Refit WHOLE_STEP = Refit.of(Loss.squared()).withLearningRate(1).withL2(0);

  @Test
  void aWholeStepGivesEachLeafItsWeightedMeanAndSparesTheOthers() {
    TreeNode tree = TreeNode.split(0, 0, TreeNode.leaf(1), stump(10, 2, 3));
    Dataset rows = Dataset.of(new double[] {-1, -2, 5}, 1, new float[] {4, 8, -1});
    try (Forest forest = new ModelBuilder(1).baseMargins(100).addTree(tree).build();
        Forest weighted = WHOLE_STEP.fit(forest, rows.withWeights(new float[] {3, 1, 1}));
        Forest offset = WHOLE_STEP.fit(forest, rows.withOffsets(new float[] {1, 1, 2}))) {
      assertThat(margins(weighted, -1, 5, 20)).containsExactly(5, -1, 103);
      assertThat(margins(offset, -1, 5, 20)).containsExactly(5, -3, 103);
    }
  }

  @Test
  void aQuantileLossGivesEachLeafAQuantile() {
    Dataset rows = Dataset.of(new double[] {-1, -1, -1, 1}, 1, new float[] {1, 2, 90, 7});
    try (Forest forest = new ModelBuilder(1).addTree(stump(0, 0, 0)).build();
        Forest medians = Refit.of(Loss.quantile(0.5)).withLearningRate(1).fit(forest, rows)) {
      assertThat(margins(medians, -1, 1)).containsExactly(2, 7);
      assertThatIllegalArgumentException()
          .isThrownBy(() -> Refit.of(Loss.poisson()).fit(forest, rows))
          .withMessageContaining("the poisson loss with 1 outputs cannot refit");
    }
  }

  @Test
  void refitsLearnTheirRowsAndTheirSoupIsNoLarger() {
    Samples unseen = new Samples(2000, 9);
    Refit refit = Refit.of(Loss.logistic());
    try (Forest base =
            Samples.trainer(10)
                .loss(Loss.logistic())
                .build()
                .train(new Samples(400, 1).twoClasses());
        Forest one = refit.fit(base, new Samples(800, 2).twoClasses());
        Forest two = refit.fit(base, new Samples(800, 3).twoClasses());
        Forest soup = Soups.ofForests().weighted(List.of(one, two), 3, 1).model()) {
      assertThat(soup.treeCount()).isEqualTo(base.treeCount());
      assertThat(soup.byteSize()).isEqualTo(base.byteSize());
      float[] expected = unseen.score(one, Output.MARGIN);
      float[] others = unseen.score(two, Output.MARGIN);
      IntStream.range(0, expected.length)
          .forEach(row -> expected[row] = (3 * expected[row] + others[row]) / 4);
      assertThat(unseen.score(soup, Output.MARGIN)).containsExactly(expected, within(1e-5f));
      assertThat(Evaluation.of(soup, unseen.twoClasses()).measure(Metrics.logLoss()))
          .isLessThan(Evaluation.of(base, unseen.twoClasses()).measure(Metrics.logLoss()) - 0.02);
    }
  }

  @Test
  void onlyTreesWithTheSameSplitsAreMerged() {
    try (Forest one = forestOf(stump(0, 2, 4), stump(1, 10, 20), linear(2));
        Forest two =
            forestOf(
                linear(4),
                stump(1, 30, 40),
                stump(0, 6, 8).withMissingGoesLeft(true),
                stump(2, 0, 2));
        Forest soup = Soups.ofForests().uniform(List.of(one, two)).model()) {
      assertThat(soup.treeCount()).isEqualTo(5);
      assertThat(soup.roundCount()).isEqualTo(5);
      double[] values = {-1, 0.5, 1.5, 3, Double.NaN};
      double[] expected = margins(one, values);
      double[] others = margins(two, values);
      IntStream.range(0, values.length).forEach(i -> expected[i] = (expected[i] + others[i]) / 2);
      assertThat(margins(soup, values)).containsExactly(expected);
    }
  }

  @Test
  void aLabelThatOneForestNeverMetIsMissingToIt() {
    TreeNode tree =
        TreeNode.categorySplit(0, new double[] {1}, TreeNode.leaf(2), TreeNode.leaf(20));
    try (Forest one =
            new ModelBuilder(1)
                .categories(0, List.of("a", "b"))
                .addTree(tree.withMissingGoesLeft(true))
                .build();
        Forest two =
            new ModelBuilder(1)
                .categories(0, List.of("c", "a"))
                .addTree(tree.withMissingGoesLeft(false))
                .build();
        Forest soup = Soups.ofForests().weighted(List.of(one, two), 3, 1).model()) {
      assertThat(soup.categories(0)).containsExactly("a", "b", "c");
      assertThat(margins(soup, 0, 1, 2, Double.NaN)).containsExactly(15.5, 6.5, 6.5, 6.5);
    }
  }

  @Test
  void aLongerRandomForestHasNoMoreSay() {
    Dataset zeros = Dataset.of(new double[3], 1, new float[] {0, 1, 2});
    GbdtTrainer.Builder trainer = GbdtTrainer.randomForest().loss(Loss.softmax()).threads(1);
    try (Forest brief = trainer.rounds(2).build().train(zeros);
        Forest lengthy = trainer.rounds(40).build().train(zeros);
        Forest soup = Soups.ofForests().uniform(List.of(brief, lengthy)).model()) {
      double[] expected = margins(brief, 0);
      double[] others = margins(lengthy, 0);
      IntStream.range(0, 3).forEach(i -> expected[i] = (expected[i] / 2 + others[i] / 40) / 2);
      assertThat(margins(soup, 0)).containsExactly(expected, within(1e-6));
    }
  }

  private static TreeNode stump(double threshold, double left, double right) {
    return TreeNode.split(0, threshold, TreeNode.leaf(left), TreeNode.leaf(right))
        .withMissingGoesLeft(false);
  }

  private static TreeNode linear(double slope) {
    return TreeNode.linearLeaf(slope, Map.of(0, slope), slope);
  }

  private static Forest forestOf(TreeNode... trees) {
    ModelBuilder builder = new ModelBuilder(1);
    List.of(trees).forEach(builder::addTree);
    return builder.build();
  }

  private static double[] margins(Forest forest, double... values) {
    try (Scorer scorer = Scorer.builder(forest).output(Output.MARGIN).build()) {
      double[] margins = new double[values.length * scorer.outputWidth()];
      scorer.predict(values, values.length, margins);
      return margins;
    }
  }
}
