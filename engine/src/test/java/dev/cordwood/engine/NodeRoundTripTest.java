package dev.cordwood.engine;

import static dev.cordwood.engine.Scoring.score;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.testkit.SharedFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// What the public reader says of a forest is enough for the public builder to make it again.
class NodeRoundTripTest {
  private static final int ROWS = 40;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "dumps/lightgbm-linear.json",
        "dumps/lightgbm-forest.json",
        "catboost/depthwise.cbm",
        "onnx/xgboost-categories.onnx"
      })
  void ownModels(String name) {
    try (Forest forest = new LibraryModel(name).load()) {
      assertThat(survives(forest, name)).isTrue();
    }
  }

  /// The engine alone reads no Spark folder.
  @Test
  void publicModels() throws IOException {
    Path corpus = SharedFolder.resolve("corpus");
    List<Path> files =
        Files.readAllLines(corpus.resolve("cases.tsv")).stream()
            .skip(1)
            .map(line -> line.split("\t", -1))
            .map(cells -> corpus.resolve(cells[0]).resolve(cells[2]))
            .filter(Files::isRegularFile)
            .distinct()
            .toList();
    int rebuilt = 0;
    for (Path file : files) {
      try (Forest forest = Forest.load(file)) {
        rebuilt += survives(forest, file.toString()) ? 1 : 0;
      }
    }
    assertThat(rebuilt).isGreaterThan(files.size() * 3 / 4);
  }

  /// False for a forest whose trees read more than a row holds, as with CatBoost's counters.
  private static boolean survives(Forest forest, String name) {
    List<List<Double>> edges = new ArrayList<>();
    for (int feature = 0; feature < forest.featureCount(); feature++) {
      edges.add(new ArrayList<>(List.of(Double.NaN, 0.0, 1.0)));
    }
    ModelBuilder builder =
        new ModelBuilder(forest.featureCount()).baseMargins(forest.baseMargins());
    for (int index = 0; index < forest.treeCount(); index++) {
      Tree tree = forest.tree(index);
      TreeNode root = tree.root();
      if (!collectEdges(root, edges)) {
        return false;
      }
      tree.output()
          .ifPresentOrElse(
              output -> builder.addTree(output, copyOf(root)), () -> builder.addTree(copyOf(root)));
    }
    SplittableRandom random = new SplittableRandom(1);
    double[] rows =
        IntStream.range(0, ROWS * edges.size())
            .mapToObj(cell -> edges.get(cell % edges.size()))
            .mapToDouble(own -> own.get(random.nextInt(own.size())))
            .toArray();
    try (Forest copy = builder.build().withMissingValue(forest.missingValue())) {
      assertThat(all(copy, Output.LEAF, rows)).as(name).isEqualTo(all(forest, Output.LEAF, rows));
      double[] margins = all(forest, Output.MARGIN, rows);
      double size = Arrays.stream(margins).map(Math::abs).filter(Double::isFinite).max().orElse(0);
      assertThat(all(copy, Output.MARGIN, rows))
          .as(name)
          .containsExactly(margins, within(1e-5 * Math.max(1, size)));
      for (Importance kind : Importance.values()) {
        assertThat(copy.importance(kind).map(Arrays::toString))
            .isEqualTo(forest.importance(kind).map(Arrays::toString));
      }
    }
    return true;
  }

  private static double[] all(Forest forest, Output output, double[] rows) {
    return score(
        Scorer.builder(forest).output(output).rounds(forest.roundCount()).kernel("plain"), rows);
  }

  /// Values on both sides of each split.
  private static boolean collectEdges(TreeNode node, List<List<Double>> edges) {
    if (node.isLeaf()) {
      return true;
    }
    if (node.feature() >= edges.size()) {
      return false;
    }
    List<Double> own = edges.get(node.feature());
    if (node.isCategorical()) {
      Arrays.stream(node.categories()).forEach(own::add);
    } else if (Double.isFinite(node.threshold())) {
      own.addAll(List.of(node.threshold(), Math.nextUp(node.threshold())));
    }
    return collectEdges(node.left(), edges) && collectEdges(node.right(), edges);
  }

  private static TreeNode copyOf(TreeNode node) {
    return (node.isLeaf() ? copyOfLeaf(node) : copyOfSplit(node))
        .withId(node.id())
        .withCover(node.cover());
  }

  private static TreeNode copyOfLeaf(TreeNode leaf) {
    return leaf.coefficients().isEmpty()
        ? TreeNode.leaf(leaf.values())
        : TreeNode.linearLeaf(leaf.intercept(), leaf.coefficients(), leaf.values()[0]);
  }

  private static TreeNode copyOfSplit(TreeNode split) {
    TreeNode left = copyOf(split.left());
    TreeNode right = copyOf(split.right());
    TreeNode copy =
        split.isCategorical()
            ? TreeNode.categorySplit(split.feature(), split.categories(), left, right)
            : TreeNode.split(split.feature(), split.threshold(), left, right)
                .withZeroIsMissing(split.zeroIsMissing());
    return copy.withMissingGoesLeft(split.missingGoesLeft()).withGain(split.gain());
  }
}
