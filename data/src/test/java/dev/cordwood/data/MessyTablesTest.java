package dev.cordwood.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.engine.ExportFormat;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.ValueFormat;
import dev.cordwood.table.Field;
import dev.cordwood.table.Table;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// Tables as spreadsheets and business systems export them.
class MessyTablesTest {
  private final List<String> warnings = new ArrayList<>();

  private final List<String> notes = new ArrayList<>();

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"Total,3,30", "Grand Total:,,\"$30.00\"\r\n,,\r\n\r\n", "Summe,3\n"})
  void aLastLineOfTotalsIsLeftOut(String line) {
    try (TrainingTable table = open("id,x,y\n7,1,10\n8,2,20\n" + line)) {
      assertThat(table.sourceRows()).containsExactly(0, 1);
    }
    assertThat(warnings)
        .containsExactly("rows: left out line 4, which looks like a line of totals");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "total,1,1\npartial,2,2\ntotal,3,3",
        "Shell,90,380\nEni,32,130\nTotal,100,260",
        "Shell,1,1\nTotal,2,2\nEni,3,3",
        "Shell,UK,1\nEni,Italy,2\nTotal,France,3",
        "a,1,1\nb,2,2\n\"c\nTotal,1\",3,3"
      })
  void aRowThatOnlyHasTheWordIsKept(String rows) {
    try (TrainingTable table = open("name,x,y\n" + rows)) {
      assertThat(table.sourceRows()).hasSize(3);
    }
    assertThat(warnings).isEmpty();
  }

  @Test
  void aLongTableEndsInTotalsOnlyIfTheyAreFarBeyondItsRows() {
    String rows = table("kind,x,y", i -> "%s,%d,1.5".formatted(i < 250 ? "max" : "sum", i % 7));
    try (TrainingTable table = open(rows)) {
      assertThat(table.sourceRows()).hasSize(300);
    }
    assertThat(warnings).isEmpty();
    try (TrainingTable table = open(rows + "\nTotal,897,450")) {
      assertThat(table.sourceRows()).hasSize(300);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id;x;y\na;1.000,50 €;1\nb;-200,25 €;2\nSumme;800,25 €;",
        "id,x,y\na,1,10\nb,2,20\nEast,3,30\nc,4,40\nWest,4,40\nGrand Total,7,70"
      })
  void amountsAndSubtotalsAddUpToo(String text) {
    try (TrainingTable table = open(text)) {
      assertThat(table.sourceRows()).hasSize((int) text.lines().count() - 2);
    }
  }

  @Test
  void eachPartWithTotalsIsNamed() throws IOException {
    for (String part : List.of("a.csv", "b.csv")) {
      Files.writeString(folder.resolve(part), "x,y\n1,10\n2,20\nTotal,30\n");
    }
    try (TrainingTable table =
        TrainingTable.builder(TableSource.of(folder)).target("y").listener(warnings::add).open()) {
      assertThat(table.dataset().rowCount()).isEqualTo(4);
    }
    assertThat(warnings)
        .satisfiesExactly(
            warning -> assertThat(warning).contains("in a.csv, left out line 4"),
            warning -> assertThat(warning).contains("in b.csv, left out line 4"));
  }

  @Test
  void anOnlyRowIsNoLineOfTotals() {
    try (TrainingTable table = open("kind,x,y\nsum,1,2.5\n")) {
      assertThat(table.sourceRows()).containsExactly(0);
    }
  }

  @Test
  void aLineOfTotalsIsScoredWithAWarning() {
    try (Predictor model = Predictor.of(train("x,y\n1,10\n2,20\n"))) {
      TableScorer.Builder scorer = TableScorer.builder(model).listener(warnings::add);
      assertThat(Samples.scored(scorer, Samples.of("id,x\na,1\nb,2\nTotal,3\n"))).hasSize(4);
    }
    assertThat(warnings).singleElement().asString().contains("line 4 looks like a line of totals");
  }

  @Test
  void spellingsOfYesAndNoAreTwoClasses() {
    String text = "x,y\n" + "1,Yes\n1,Y\n1,YES\n1,true\n0,No\n0,n\n".repeat(10);
    try (Predictor model = Predictor.of(train(text.replace("true", "y")))) {
      assertThat(model.classNames()).containsExactly("No", "Yes");
      TableEvaluator evaluator = TableEvaluator.builder(model).target("y").positive("Y").build();
      assertThat(evaluator.evaluate(Samples.of(text)).metrics()).containsEntry("accuracy", 1.0);
    }
    try (TrainingTable table = builder(text).loss(Loss.softmax()).open()) {
      assertThat(table.schema().classNames()).hasSize(6);
    }
  }

  @Test
  void labelsThatDifferOnlyInCaseGetAWarning() {
    train("plan,y\nBasic,fraud\nbasic,Fraud\nPro,ok\n").close();
    assertThat(warnings)
        .satisfiesExactly(
            warning -> assertThat(warning).contains("the classes 'Fraud' and 'fraud'"),
            warning -> assertThat(warning).contains("column 1, the labels 'Basic' and 'basic'"));
  }

  @Test
  void aModelRefusesAnotherCurrency() {
    Path saved = folder.resolve("m.cord");
    Path exported = folder.resolve("m.onnx");
    try (Forest forest = train("fee,y\n5 €,1\n9 €,2\n")) {
      forest.save(saved);
      forest.export(exported, ExportFormat.ONNX);
    }
    for (Path file : List.of(saved, exported)) {
      try (Predictor model = Predictor.load(file)) {
        assertThat(model.forest().orElseThrow().valueFormat(0))
            .contains(ValueFormat.AMOUNT.withUnit("€"));
        TableScorer.Builder scorer = TableScorer.builder(model);
        assertThat(Samples.scored(scorer, Samples.of("fee\n5 EUR\n€5\n5\n"))).hasSize(4);
        assertThatThrownBy(() -> Samples.scored(scorer, Samples.of("fee\n€5\n$5\n")))
            .hasMessageContaining("line 3, column 1 ('fee'): '$5' is not in '€'");
      }
    }
  }

  @Test
  void leaksAndFreeTextAreNamed() {
    train(
            table(
                "fair,reason,refund,score,note,y",
                i ->
                    "%d,%s,%s,%d,%s,%s"
                        .formatted(
                            i % 7,
                            i % 3 == 0 ? "price" : "",
                            i % 3 == 0 ? i % 11 : "",
                            i % 3 == 0 ? 50 + i % 5 : i % 5,
                            i % 2 == 0 ? "called on day " + i : "",
                            i % 3 == 0 ? "left" : "stayed")))
        .close();
    train(table("net,gross,y", i -> "%d,%d,%d".formatted(i % 13, 119 * (i % 17), 100 * (i % 17))))
        .close();
    assertThat(warnings).singleElement().asString().contains("('note') looks like free text");
    assertThat(notes)
        .filteredOn(note -> note.contains("gives the target away"))
        .extracting(note -> note.substring(0, note.indexOf(" alone")))
        .containsExactly(
            "column 2 ('reason')",
            "column 3 ('refund')",
            "column 4 ('score')",
            "column 2 ('gross')");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a,b\n\"2,146.5\",7.25", "a;b\n2.146,5;7,25", "a\tb\n2 146,5\t7,25"})
  void aNumberWithBothMarksNeedsNoOption(String text) {
    List<double[]> rows = new ArrayList<>();
    try (Table table = Samples.of(text).open()) {
      table.read(
          List.of(Field.number(0), Field.number(1)),
          1,
          1,
          batch -> batch.values().clone(),
          rows::add);
    }
    assertThat(rows.getFirst()).startsWith(2146.5, 7.25);
  }

  @Test
  void errorsGiveTheRemedy() {
    assertThatThrownBy(() -> train("a,a,y\n1,2,3\n"))
        .hasMessageContainingAll("columns 1 and 2 are both named 'a'", "--ignore 1,2");
    assertThatThrownBy(() -> train("a,y\n1,1\n2,2\n-,3\n"))
        .hasMessageContaining("'-' is not a number; write 0 or leave the cell empty");
  }

  private static String table(String header, IntFunction<String> row) {
    return IntStream.range(0, 300)
        .mapToObj(row)
        .collect(Collectors.joining("\n", header + "\n", ""));
  }

  private TrainingTable.Builder builder(String text) {
    return TrainingTable.builder(Samples.of(text))
        .target("y")
        .listener(
            new TableListener() {
              @Override
              public void warn(String warning) {
                warnings.add(warning);
              }

              @Override
              public void note(String note) {
                notes.add(note);
              }
            });
  }

  private TrainingTable open(String text) {
    TrainingTable table = builder(text).open();
    assertThat(table.dataset().rowCount()).isPositive();
    return table;
  }

  private Forest train(String text) {
    try (TrainingTable table = builder(text).open()) {
      return GbdtTrainer.builder()
          .loss(table.loss())
          .rounds(10)
          .minLeafRows(1)
          .build()
          .train(table.dataset());
    }
  }
}
