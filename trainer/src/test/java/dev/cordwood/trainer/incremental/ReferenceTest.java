package dev.cordwood.trainer.incremental;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.testkit.PublicTable;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.data.RawRows;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// gaenari's test scenario: ten chunks of one Agrawal function, and twenty of another.
class ReferenceTest {
  private static final List<Dataset> CHUNKS = new ArrayList<>();
  private static final Schema SCHEMA =
      Schema.of(9)
          .withCategories(3, List.of())
          .withCategories(4, List.of())
          .withCategories(5, List.of());

  @TempDir Path folder;

  @BeforeAll
  static void readChunks() {
    List<double[]> all = PublicTable.read("agrawal_weka_30x1000.csv.gz").completeRows(1, 11);
    for (int first = 0; first < all.size(); first += 1000) {
      double[] rows = new double[9000];
      float[] targets = new float[1000];
      for (int row = 0; row < targets.length; row++) {
        System.arraycopy(all.get(first + row), 0, rows, 9 * row, 9);
        targets[row] = (float) all.get(first + row)[9];
      }
      CHUNKS.add(Dataset.of(rows, 9, targets).withSchema(SCHEMA.withClasses(List.of("0", "1"))));
    }
  }

  @Test
  void thePublishedRulesGiveThePublishedCounts() {
    List<Long> correct =
        play(IncrementalSettings.builder().mixedScores(true).judgeOnTrainingRows(true));
    assertThat(correct).startsWith(988L, 9395L, 14018L, 14524L);
    assertThat(correct.get(4)).isCloseTo(21735, within(10L));
    assertThat(correct.get(5)).isCloseTo(24371, within(10L));
  }

  /// No one has published these counts: they pin the manual's table.
  @Test
  void theDefaultRulesRecoverFromTheDriftToo() {
    assertThat(play(IncrementalSettings.builder()))
        .containsExactly(989L, 9410L, 14014L, 14492L, 21658L, 21658L);
  }

  /// The correct rows after chunks 1, 10 and 20, a rebuild, chunk 30 and another rebuild.
  private List<Long> play(IncrementalSettings.Builder settings) {
    List<Long> correct = new ArrayList<>();
    try (IncrementalTree tree = IncrementalTree.create(folder, SCHEMA, "group", settings.build())) {
      for (Dataset rows : CHUNKS) {
        long id = tree.insert(rows).id();
        tree.update();
        if (id == 1 || id % 10 == 0) {
          correct.add(tree.report().correct());
        }
        if (id == 20 || id == 30) {
          tree.rebuild();
          correct.add(tree.report().correct());
        }
      }
      assertThat(tree.verify()).isEqualTo(30_000);
      List<ProjectReport.Chunk> history = tree.report().chunks();
      assertThat(history.subList(10, 20)).allMatch(chunk -> chunk.accuracyOnArrival() < 0.51);
      assertThat(history.subList(20, 30)).allMatch(chunk -> chunk.accuracyOnArrival() > 0.69);
      try (Forest forest = tree.snapshot()) {
        long right = 0;
        for (Dataset chunk : CHUNKS) {
          RawRows rows = (RawRows) chunk;
          float[] labels = rows.score(forest, Output.LABEL);
          for (int row = 0; row < labels.length; row++) {
            String name = forest.classNames().get((int) labels[row]);
            right += Float.parseFloat(name) == rows.labels().targets()[row] ? 1 : 0;
          }
        }
        assertThat(right).isEqualTo(correct.getLast());
      }
    }
    return correct;
  }
}
