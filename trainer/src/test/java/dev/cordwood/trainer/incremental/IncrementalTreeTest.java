package dev.cordwood.trainer.incremental;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.SplitMeasure;
import dev.cordwood.trainer.incremental.IncrementalTree.Prediction;
import dev.cordwood.trainer.incremental.ProjectReport.Chunk;
import dev.cordwood.trainer.incremental.ProjectReport.Rebuild;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IncrementalTreeTest {
  private static final Schema COLOUR = Schema.of(List.of("colour")).withCategories(0, List.of());

  @TempDir Path folder;

  @Test
  void updatesCountRowsAndKeepLabels() {
    try (IncrementalTree tree = colours(IncrementalSettings.builder())) {
      tree.insert(rows("red yes", "red yes", "red yes", "blue no", "blue no"));
      assertThatThrownBy(() -> tree.predict(new double[] {0})).hasMessageContaining("no tree yet");
      assertThat(tree.update().learned().getFirst().correctOnArrival()).isEmpty();
      tree.insert(rows("blue yes", "blue yes", "blue yes", "green no", "amber maybe"));
      assertThat(tree.predict(new double[] {2})).isEqualTo(new Prediction(0, 3, 3));
      assertThat(tree.update().learned())
          .containsExactly(new Chunk(2, "", Chunk.Status.LEARNED, 5, OptionalLong.of(0), 2));
    }
    try (IncrementalTree tree = IncrementalTree.open(folder)) {
      assertThat(tree.schema().categories(0)).containsExactly("red", "blue", "green", "amber");
      assertThat(tree.schema().classNames()).containsExactly("yes", "no", "maybe");
      assertThat(tree.predict(new double[] {1})).isEqualTo(new Prediction(1, 2, 5));
      assertThat(tree.predict(new double[] {3})).isEqualTo(new Prediction(2, 1, 1));
      assertThat(tree.predict(new double[] {Double.NaN}).label()).isZero();
      assertThat(tree.report().weakLeafCount()).isOne();
      assertThat(tree.report().toJson())
          .contains("\"confusion\":[[3,3,0],[0,3,0],[0,0,1]]", "\"accuracy\":0.7,");
      assertThat(tree.verify()).isEqualTo(10);
    }
  }

  @Test
  void aProjectWithTheMostClassesHasAReport() {
    try (IncrementalTree tree =
        IncrementalTree.create(folder, Schema.of(1), "y", IncrementalSettings.builder().build())) {
      tree.insert(Dataset.of(new double[] {1, 2, 8, 9}, 1, new float[] {0, 0, 1023, 1023}));
      tree.update();
      assertThat(tree.report().confusionMatrix().weight(1023, 1023)).isEqualTo(2);
    }
  }

  @Test
  void aCodeWithoutABranchIsAnsweredByTheLastRedirectingLeaf() {
    try (IncrementalTree tree = colours(IncrementalSettings.builder().judgeOnTrainingRows(true))) {
      tree.insert(rows("red yes", "red yes"));
      tree.update();
      tree.insert(rows("blue no", "blue no", "blue no"));
      tree.update();
      assertThat(tree.rebuild()).isEqualTo(new Rebuild(2, Rebuild.Outcome.KEPT, 1, 5, 2, 5));
      assertThat(tree.predict(new double[] {9})).isEqualTo(new Prediction(0, 2, 5));
      assertThat(tree.predict(new double[] {Double.NaN})).isEqualTo(new Prediction(1, 3, 3));
      assertThat(tree.rebuild().outcome()).isEqualTo(Rebuild.Outcome.NO_WEAK_LEAVES);
    }
  }

  @ParameterizedTest
  @CsvSource({"false, NO_BETTER, 1", "true, KEPT, 2"})
  void onlyHeldOutRowsShowThatARebuildLearnsNoise(
      boolean onTrainingRows, Rebuild.Outcome outcome, int generations) {
    Random random = new Random(1);
    IncrementalSettings settings =
        IncrementalSettings.builder().judgeOnTrainingRows(onTrainingRows).build();
    try (IncrementalTree tree = IncrementalTree.create(folder, Schema.of(3), "coin", settings)) {
      for (int rowCount : new int[] {1, 300}) {
        float[] coins = new float[rowCount];
        IntStream.range(0, rowCount).forEach(row -> coins[row] = random.nextInt(2));
        tree.insert(Dataset.of(random.doubles(3L * rowCount).toArray(), 3, coins));
        tree.update();
      }
      long before = tree.report().correct();
      Rebuild rebuild = tree.rebuild();
      assertThat(rebuild.outcome()).isEqualTo(outcome);
      assertThat(tree.report().generationCount()).isEqualTo(generations);
      assertThat(tree.report().correct() > before).isEqualTo(onTrainingRows);
      assertThat(tree.report().rebuilds()).containsExactly(rebuild);
      assertThat(tree.verify()).isEqualTo(301);
    }
  }

  @Test
  void fallingAccuracySetsOffRebuildsAndOldChunksGo() {
    try (IncrementalTree tree = Drift.create(folder, IncrementalSettings.builder())) {
      tree.configure(settings -> settings.rebuildBelow(0.85).retention(1500, 900));
      List<Chunk> removed = new ArrayList<>();
      for (int chunk = 1; chunk <= 12; chunk++) {
        tree.insert(Drift.chunk(chunk, chunk <= 3 ? 0 : 1, 500));
        removed.addAll(tree.update().removed());
        assertThat(tree.verify()).isEqualTo(chunk == 1 ? 500 : 1000 + 500 * (chunk % 2));
      }
      ProjectReport report = tree.report();
      assertThat(removed).hasSize(10).isEqualTo(report.chunks().subList(0, 10));
      assertThat(report.rebuilds().getFirst().afterChunk()).isEqualTo(4);
      assertThat(report.chunks().get(3).accuracyOnArrival()).isLessThan(0.5);
      // Rebuilds mend only leaves that are right 80% of the time or less.
      assertThat(report.chunks().getLast().accuracyOnArrival()).isGreaterThan(0.8);
      assertThat(report.generationCount()).isGreaterThan(1);

      assertThat(tree.regrow().rowCount()).isEqualTo(1000);
      assertThat(tree.report().generationCount()).isOne();
      assertThat(tree.verify()).isEqualTo(1000);
      tree.insert(Drift.chunk(13, 1, 500));
      assertThat(tree.update().learned().getFirst().accuracyOnArrival()).isGreaterThan(0.9);
    }
  }

  @Test
  void aRefusedChunkLeavesNoTrace() {
    try (IncrementalTree tree = colours(IncrementalSettings.builder())) {
      tree.insert("monday", sink -> sink.accept(rows("red yes")));
      String before = tree.report().toJson();
      Dataset stray = Dataset.of(new double[] {0, 5}, 1, new float[] {0, 0});
      assertThatThrownBy(() -> tree.insert("", List.of(rows("blue no"), stray)::forEach))
          .isInstanceOf(DataException.class)
          .hasMessage("row 2: feature 'colour' is 5, and takes whole numbers from 0 to 1");
      assertThatThrownBy(
              () -> tree.insert("", sink -> assertThatThrownBy(() -> sink.accept(stray))))
          .hasMessageContaining("a batch was refused");
      assertThatThrownBy(() -> tree.insert("monday", sink -> sink.accept(rows("blue no"))))
          .hasMessage("'monday' is stored already, as chunk 1");
      assertThatThrownBy(() -> tree.insert(rows("blue no").withWeights(new float[] {0})))
          .hasMessageContaining("no row with any weight");
      assertThatThrownBy(() -> tree.insert(Drift.chunk(1, 0, 5)))
          .hasMessageContaining("4 features");
      assertThatThrownBy(() -> tree.insert("", unused -> tree.update()))
          .hasMessageContaining("middle of an insertion");
      tree.refresh();
      assertThat(tree.schema().categories(0)).containsExactly("red");
      assertThat(tree.report().toJson()).isEqualTo(before);
      assertThat(tree.verify()).isOne();
    }
  }

  @Test
  void labelsCannotFollowBareCodes() {
    try (IncrementalTree tree = colours(IncrementalSettings.builder())) {
      tree.insert(Dataset.of(new double[] {90210}, 1, new float[] {0}));
      assertThatThrownBy(() -> tree.insert(rows("red yes"))).hasMessageContaining("bare codes");
    }
  }

  @Test
  void everySettingIsStored() {
    IncrementalSettings.Builder settings =
        IncrementalSettings.builder()
            .splitMeasure(SplitMeasure.GINI)
            .minLeafWeight(3)
            .maxDepth(4)
            .pruneRatio(1.5)
            .weakAccuracy(0.6)
            .weakRows(7)
            .rebuildBelow(0.9)
            .retention(20, 10)
            .mixedScores(true)
            .judgeOnTrainingRows(true);
    try (IncrementalTree first = colours(settings);
        IncrementalTree second = IncrementalTree.open(folder)) {
      second.configure(changed -> changed.weakRows(8));
      first.refresh();
      assertThat(first.settings()).isEqualTo(settings.weakRows(8).build());
    }
  }

  private IncrementalTree colours(IncrementalSettings.Builder settings) {
    return IncrementalTree.create(folder, COLOUR, "sold", settings.build());
  }

  /// Each is a colour and a class. Their codes are alphabetical, unlike the project's.
  private static Dataset rows(String... rows) {
    List<String[]> cells = Arrays.stream(rows).map(row -> row.split(" ", -1)).toList();
    List<String> colours = cells.stream().map(row -> row[0]).distinct().sorted().toList();
    List<String> classes = cells.stream().map(row -> row[1]).distinct().sorted().toList();
    float[] targets = new float[rows.length];
    IntStream.range(0, rows.length).forEach(i -> targets[i] = classes.indexOf(cells.get(i)[1]));
    return Dataset.of(
            cells.stream().mapToDouble(row -> colours.indexOf(row[0])).toArray(), 1, targets)
        .withSchema(COLOUR.withCategories(0, colours).withClasses(classes));
  }
}
