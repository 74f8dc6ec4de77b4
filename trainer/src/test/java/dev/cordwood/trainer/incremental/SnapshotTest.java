package dev.cordwood.trainer.incremental;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.LiveScorer;
import dev.cordwood.engine.Output;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.data.RawRows;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SnapshotTest {
  private static final double[] NUMBERS = {
    Double.NEGATIVE_INFINITY,
    -1,
    -0.0,
    0,
    Double.MIN_VALUE,
    1,
    Math.nextUp(1.0),
    2,
    3,
    Double.POSITIVE_INFINITY,
    Double.NaN
  };
  private static final double[] CODES = {-1, -0.0, 1, 1.5, 2, 3, 4, 1e10, Double.NaN};

  @TempDir Path folder;

  @Test
  void snapshotsGoLiveAndScoreAsTheLearnerDoes() {
    Random random = new Random(1);
    try (IncrementalTree tree =
        Drift.create(
            folder, IncrementalSettings.builder().rebuildBelow(1).judgeOnTrainingRows(true))) {
      tree.insert(Drift.chunk(0, 0, 300));
      tree.update();
      try (LiveScorer live =
          LiveScorer.builder()
              .scorer(scorer -> scorer.output(Output.LABEL).warmUp(false))
              .build(tree.snapshot())) {
        for (int concept = 1; concept <= 4; concept++) {
          tree.insert(Drift.chunk(concept, concept, 400 * concept));
          tree.update();
          live.swap(tree.snapshot());
          for (int i = 0; i < 2000; i++) {
            double[] row = Drift.row(random, concept + 2);
            assertThat((int) live.predictOne(row)).isEqualTo(tree.predict(row).label());
          }
        }
      }
      assertThat(tree.report().generationCount()).isGreaterThan(3);
    }
  }

  @Test
  void anyGenerationsUnfoldToTheSameAnswers() {
    Random random = new Random(2);
    double[] rows = new double[2 * NUMBERS.length * CODES.length];
    Arrays.setAll(
        rows, at -> at % 2 == 0 ? NUMBERS[at / 2 / CODES.length] : CODES[at / 2 % CODES.length]);
    RawRows everyRow = (RawRows) Dataset.of(rows, 2, new float[rows.length / 2]);
    for (int trial = 0; trial < 200; trial++) {
      List<GenerationNode> roots =
          IntStream.range(0, 4).mapToObj(own -> node(random, own, 3)).toList();
      ProjectState state = state(Schema.of(2).withCategories(1, List.of()), roots);
      try (Forest forest = new Flattener(state, Flattener.MAX_LEAVES).flatten()) {
        float[] labels = everyRow.score(forest, Output.LABEL);
        for (int row = 0; row < labels.length; row++) {
          assertThat((int) labels[row])
              .isEqualTo(
                  state.trees().answer(Arrays.copyOfRange(rows, 2 * row, 2 * row + 2)).label);
        }
      }
    }
  }

  @Test
  void settledTestsAreLeftOutAndTooManyOthersAreRefused() {
    // Copied blindly, either chain would have 2^40 leaves.
    try (Forest forest = new Flattener(chain(unused -> 0), 2).flatten()) {
      assertThat(forest.treeCount()).isOne();
    }
    assertThatThrownBy(() -> new Flattener(chain(own -> own), Flattener.MAX_LEAVES).flatten())
        .isInstanceOf(DataException.class)
        .hasMessageContaining("40 generations would have more than 1048576 leaves; regrow");
  }

  /// Both leaves of each generation redirect to the next.
  private static ProjectState chain(IntUnaryOperator featureOf) {
    List<GenerationNode> roots = new ArrayList<>();
    for (int own = 0; own < 40; own++) {
      List<GenerationNode> leaves = List.of(leaf(0, (own + 1) % 40), leaf(1, (own + 1) % 40));
      roots.add(new SplitNode(featureOf.applyAsInt(own), 0, new double[0], 0, leaves));
    }
    return state(Schema.of(40), roots);
  }

  private static GenerationNode node(Random random, int generation, int depth) {
    if (depth == 0 || random.nextInt(6) == 0) {
      int redirect = random.nextInt(generation + 1, 6);
      return leaf(random.nextInt(3), redirect < 4 ? redirect : 0);
    }
    double[] codes =
        random.nextBoolean()
            ? new double[0]
            : random
                .ints(0, 5)
                .distinct()
                .limit(random.nextInt(2, 5))
                .sorted()
                .asDoubleStream()
                .toArray();
    int branches = Math.max(2, codes.length);
    return new SplitNode(
        codes.length == 0 ? 0 : 1,
        codes.length == 0 ? NUMBERS[random.nextInt(NUMBERS.length - 2)] + 0.0 : Double.NaN,
        codes,
        random.nextInt(branches),
        Stream.generate(() -> node(random, generation, depth - 1)).limit(branches).toList());
  }

  private static LeafNode leaf(int label, int redirect) {
    LeafNode leaf = new LeafNode(label);
    leaf.redirect = redirect;
    return leaf;
  }

  private static ProjectState state(Schema schema, List<GenerationNode> roots) {
    return new ProjectState(
        "kind",
        IncrementalSettings.builder().build(),
        new Vocabulary(schema.withClasses(List.of("a", "b", "c"))),
        new Generations(roots));
  }
}
