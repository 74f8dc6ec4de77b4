package dev.cordwood.trainer.incremental;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoredRowsTest {
  private static final Schema SCHEMA =
      Schema.of(List.of("size", "colour"))
          .withCategories(1, List.of("red", "blue"))
          .withClasses(List.of("no", "yes"));
  private static final Dataset ROWS =
      Dataset.of(new double[] {1, 0, 2, 1, 8, 1, 9, Double.NaN}, 2, new float[] {0, 0, 1, 1})
          .withSchema(SCHEMA);

  @TempDir Path folder;

  @Test
  void idsOutliveTheRemovalOfEarlierChunks() {
    IncrementalSettings settings = IncrementalSettings.builder().retention(5, 4).build();
    try (IncrementalTree tree = IncrementalTree.create(folder, SCHEMA, "sold", settings)) {
      tree.insert(ROWS);
      tree.insert(ROWS);
      assertThat(rowsOf(tree)).hasSize(8).allMatch(row -> row.prediction().isEmpty());
      assertThat(tree.update().removed()).hasSize(1);
      assertThat(rowsOf(tree)).extracting(StoredRow::id).containsExactly(5L, 6L, 7L, 8L);
      assertThat(rowsOf(tree).getFirst().values()).containsExactly(1, 0);
    }
  }

  @Test
  void theRowsOfAStoreOfTheFirstVersionAgreeWithItsReport() throws IOException {
    try (InputStream archived = StoreTest.class.getResourceAsStream("version-1.db")) {
      Files.copy(archived, folder.resolve("project.db"));
    }
    byte[] before = Files.readAllBytes(folder.resolve("project.db"));
    try (IncrementalTree tree = IncrementalTree.open(folder)) {
      assertThat(rowsOf(tree))
          .hasSize(128)
          .allMatch(row -> row.prediction().orElseThrow().equals(tree.predict(row.values())));
      for (ProjectReport.Chunk chunk : tree.report().chunks()) {
        if (chunk.status() == ProjectReport.Chunk.Status.LEARNED) {
          assertThat(tree.frequencies(chunk::equals, StoredRow::isMisclassified).rowCount())
              .isEqualTo(chunk.rowCount() - chunk.correct());
        }
      }
      assertThatThrownBy(() -> tree.forEachRow(unused -> tree.update()))
          .hasMessageContaining("a pass over its rows");
    }
    assertThat(folder.resolve("project.db")).hasBinaryContent(before);
  }

  @Test
  void frequenciesAreSumsOfWeights() {
    ClassFrequencies sums = ClassFrequencies.of(ROWS.withWeights(new float[] {1, 2, 4, 0.5f}));
    assertThat(sums.rowCount()).isEqualTo(4);
    assertThat(sums.totalWeight()).isEqualTo(7.5);
    assertThat(sums.weightByClass()).containsExactly(3, 4.5);
    assertThat(sums.majorityClass()).hasValue(1);
    assertThat(sums.histogram(1).values())
        .containsExactly(new double[] {1, 0}, new double[] {2, 4});
    assertThat(sums.missingWeights(1)).containsExactly(0, 0.5);
    assertThatThrownBy(() -> sums.histogram(0)).hasMessageContaining("'size' is numeric");
  }

  private static List<StoredRow> rowsOf(IncrementalTree tree) {
    List<StoredRow> rows = new ArrayList<>();
    tree.forEachRow(rows::add);
    return rows;
  }
}
