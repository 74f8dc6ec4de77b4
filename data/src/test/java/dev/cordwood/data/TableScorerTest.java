package dev.cordwood.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.table.Field;
import dev.cordwood.table.Table;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TableScorerTest {
  private static final String SHUFFLED =
      "usage_gb,id,support_calls,monthly_fee,months\n23.8,a,1,100.76,57\n0,b,,73.48,25\n";
  private static final double[] FIRST = {57, 100.76, 1, 23.8};
  private static final double[] SECOND = {25, 73.48, Double.NaN, 0};

  private final Forest forest = Forest.load(Samples.CHURN);
  private final Predictor model = Predictor.of(forest);

  @TempDir Path folder;

  @AfterEach
  void close() {
    forest.close();
  }

  @Test
  void matchesColumnsByNameAndKeepsOthers() {
    assertThat(Samples.scored(TableScorer.builder(model).keep("id"), Samples.of(SHUFFLED)))
        .containsExactly(
            "id,prediction",
            "a," + answer(FIRST, Output.PREDICTION),
            "b," + answer(SECOND, Output.PREDICTION));
  }

  @Test
  void aFilesEndingChoosesItsFormat() throws IOException {
    TableScorer scorer =
        TableScorer.builder(model)
            .keep("months", "monthly_fee", "support_calls", "usage_gb")
            .build();
    List<Float> expected =
        List.of(answer(FIRST, Output.PREDICTION), answer(SECOND, Output.PREDICTION));
    for (String name : List.of("a.parquet", "a.csv.gz", "a.csv")) {
      Path file = folder.resolve(name);
      assertThat(scorer.score(Samples.of(SHUFFLED), file)).isEqualTo(2);
      assertThat(Samples.numbers(Samples.scored(TableScorer.builder(model), TableSource.of(file))))
          .isEqualTo(expected);
    }
    assertThat(Files.readAllBytes(folder.resolve("a.parquet"))).startsWith('P', 'A', 'R', '1');
    assertThat(Files.readAllBytes(folder.resolve("a.csv.gz"))).startsWith(0x1f, 0x8b);
  }

  @Test
  void aFailureLeavesTheEarlierFileAndNoOther() throws IOException {
    Path file = Files.writeString(folder.resolve("scores.csv"), SHUFFLED);
    TableScorer scorer = TableScorer.builder(model).build();

    assertThatThrownBy(() -> scorer.score(Samples.of("x,y\n1,2\n"), file))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("rows has none of the model's columns");
    assertThatThrownBy(() -> scorer.score(TableSource.of(file), file))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("would replace the input");
    assertThatThrownBy(() -> scorer.score(Samples.of(SHUFFLED), folder.resolve("none/scores.csv")))
        .isInstanceOf(UncheckedIOException.class)
        .hasMessageStartingWith("cannot write");
    assertThat(file).hasContent(SHUFFLED);
    assertThat(folder.toFile().list()).containsExactly("scores.csv");
  }

  @Test
  void reachesWhatTheModelsFileLacks() {
    Predictor amended =
        Predictor.of(
            forest
                .withMissingValue(-999)
                .withFeatureNames(List.of("a", "b", "c", "d"))
                .withClassNames(List.of("stays", "leaves")));
    String rows = "d;c;b;a;shift\n0;-999;73,48;25;50\n0;-999;73,48;25;-50\n";

    assertThat(Samples.numbers(Samples.scored(TableScorer.builder(amended), Samples.of(rows))))
        .containsOnly(answer(SECOND, Output.PREDICTION));
    assertThat(
            Samples.scored(
                TableScorer.builder(amended).offset("shift").output(Output.LABEL),
                Samples.of(rows)))
        .containsExactly("label", "leaves", "stays");
  }

  @Test
  void aListenerHearsOfWarningsAndProgress() throws IOException {
    List<String> heard = new ArrayList<>();
    TableListener listener =
        new TableListener() {
          @Override
          public void warn(String warning) {
            heard.add(warning);
          }

          @Override
          public void progress(long rowCount, OptionalDouble share) {
            heard.add(rowCount + " rows, " + share.orElseThrow());
          }
        };
    Path file = Files.writeString(folder.resolve("rows.csv"), SHUFFLED + ",,,,\n");

    assertThat(Samples.scored(TableScorer.builder(model).listener(listener), TableSource.of(file)))
        .hasSize(4);
    assertThat(heard)
        .hasSize(2)
        .startsWith("3 rows, 1.0")
        .last()
        .asString()
        .contains(file.toString());
  }

  @Test
  void aMatcherGivesTheRowsThatAPredictorTakes() {
    List<float[]> results = new ArrayList<>();
    try (Table table = Samples.of("w,x,y,id,z\n57,100.76,1,a,23.8\n").open()) {
      List<Field> fields =
          ColumnMatcher.standard()
              .byPosition(true)
              .ignore("id")
              .match(model, table, TableListener.logging());
      table.read(
          fields,
          10,
          1,
          batch -> model.predict(batch.values(), batch.rowCount(), Output.MARGIN),
          results::add);
    }
    assertThat(results).containsExactly(new float[] {answer(FIRST, Output.MARGIN)});
  }

  private float answer(double[] row, Output output) {
    try (Scorer scorer = Scorer.builder(forest).output(output).build()) {
      return scorer.predictOne(row);
    }
  }
}
