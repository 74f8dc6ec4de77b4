package dev.cordwood.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.ValueFormat;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// What reaches the trainer from a table.
class TrainingBatchesTest {
  @TempDir Path folder;

  @Test
  void rowsFromMemoryAreThoseOfASecondRead() {
    String text =
        lines(
            "shop,day,y",
            9000,
            row ->
                "%s,2024-01-%02d,%s"
                    .formatted(
                        row % 50 == 0 ? "NA" : " ".repeat(row % 2) + "s" + (row * 7919 % 3000),
                        1 + row % 28,
                        List.of("None", "low", "high").get(row * 7919 % 3000 % 3)));
    try (TrainingTable table =
        TrainingTable.builder(Samples.of(text)).target("y").threads(3).open()) {
      assertThat(table.schema().categories(0)).hasSize(3000 - 3000 / 50);
      GbdtTrainer trainer =
          GbdtTrainer.builder().loss(table.loss()).minLeafRows(1).rounds(2).build();
      assertThat(trees(trainer, table.dataset())).isEqualTo(trees(trainer, table.dataset()));
    }
  }

  @Test
  void sourceRowsSkipWhatWasLeftOut() {
    String text = "x,w,y\n1,1,a\n,,\n2,1,\n3,,b\n4,2,b\n";
    try (TrainingTable table =
        TrainingTable.builder(Samples.of(text))
            .target("y")
            .weight("w")
            .skipIncomplete(true)
            .listener(unused -> {})
            .open()) {
      assertThat(table.sourceRows()).containsExactly(0, 4);
      assertThat(table.dataset().rowCount()).isEqualTo(2);
      assertThat(table.dataset().rowCount()).isEqualTo(2);
    }
  }

  @Test
  void eachColumnHasItsOwnFormat() {
    String text =
        """
        a;b;c;d;e;y
        1.200 EUR;$1,200;01/02/2024;5%;$1;1
        3,50 EUR;$3.50;2024-01-02;0;1 EUR;2
        ;;;7%;;3
        """;
    List<String> warnings = new ArrayList<>();
    try (TrainingTable table =
        TrainingTable.builder(Samples.of(text)).target("y").listener(warnings::add).open()) {
      assertThat(table.schema().valueFormats())
          .isEqualTo(
              Map.of(
                  0,
                  ValueFormat.AMOUNT_DECIMAL_COMMA.withUnit("EUR"),
                  1,
                  ValueFormat.AMOUNT_DECIMAL_POINT.withUnit("$"),
                  3,
                  ValueFormat.AMOUNT.withUnit("%")));
      assertThat(warnings)
          .satisfiesExactly(
              warning -> assertThat(warning).contains("column 3", "--date-order"),
              warning -> assertThat(warning).contains("column 5", "different units"));
    }
  }

  @Test
  void aPartitionOfDatesIsOrdered() throws IOException {
    for (int day = 1; day <= 3; day++) {
      Path part = Files.createDirectory(folder.resolve("day=2024-01-0" + day));
      Files.writeString(part.resolve("p.csv"), "x,y\n" + ("0," + day + "\n").repeat(30));
    }
    try (TrainingTable table = TrainingTable.builder(TableSource.of(folder)).target("y").open();
        Forest forest = GbdtTrainer.builder().build().train(table.dataset());
        Scorer scorer = Scorer.builder(forest).build()) {
      assertThat(scorer.predictOne(forest.newRow().set("day", "2025-01-01")))
          .isCloseTo(3, within(0.01f));
    }
  }

  @Test
  void libsvmEntriesMayBeUnorderedRepeatedOrIgnored() {
    String sparse =
        lines(
            "# rows",
            200,
            row -> "%d 3:9 2:%d 0:7 3:%d".formatted(row % 5 + row % 3, row % 5, row % 3));
    String plain =
        lines("# rows", 200, row -> "%d 1:%d 2:%d".formatted(row % 5 + row % 3, row % 5, row % 3));
    GbdtTrainer trainer = GbdtTrainer.builder().rounds(3).build();
    try (TrainingTable first =
            TrainingTable.builder(Samples.of(sparse))
                .target("label")
                .matcher(ColumnMatcher.standard().ignore("1"))
                .open();
        TrainingTable second = TrainingTable.builder(Samples.of(plain)).target("label").open()) {
      assertThat(trees(trainer, first.dataset())).isEqualTo(trees(trainer, second.dataset()));
    }
  }

  private static String lines(String header, int count, IntFunction<String> line) {
    return IntStream.range(0, count)
        .mapToObj(line)
        .collect(Collectors.joining("\n", header + "\n", "\n"));
  }

  private static List<String> trees(GbdtTrainer trainer, Dataset rows) {
    try (Forest forest = trainer.train(rows)) {
      assertThat(forest.tree(0).depth()).isPositive();
      return IntStream.range(0, forest.treeCount())
          .mapToObj(tree -> forest.tree(tree).toText())
          .toList();
    }
  }
}
