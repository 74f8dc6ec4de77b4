package dev.cordwood.trainer.incremental;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.data.RawRows;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.zip.GZIPInputStream;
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
  static void readChunks() throws IOException {
    String shared = System.getenv("CORDWOOD_SHARED");
    assumeTrue(shared != null, "CORDWOOD_SHARED is not set");
    Path file = Path.of(shared, "data", "agrawal_weka_30x1000.csv.gz");
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
      Iterator<String> lines = new String(in.readAllBytes(), UTF_8).lines().skip(1).iterator();
      while (lines.hasNext()) {
        double[] rows = new double[9000];
        float[] targets = new float[1000];
        for (int row = 0; row < targets.length; row++) {
          double[] cells =
              Arrays.stream(lines.next().split(",", -1)).mapToDouble(Double::parseDouble).toArray();
          System.arraycopy(cells, 1, rows, 9 * row, 9);
          targets[row] = (float) cells[10];
        }
        CHUNKS.add(Dataset.of(rows, 9, targets).withSchema(SCHEMA.withClasses(List.of("0", "1"))));
      }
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
